"""The design problems that a network can learn, one a module."""
