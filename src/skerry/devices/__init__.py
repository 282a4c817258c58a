"""The physics of one thing at a time."""
