"""A network that answers a design problem at once (Sharma et al. 2025, chapter 3)."""
