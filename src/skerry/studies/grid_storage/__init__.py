"""Which batteries trade cost against losses in an AC/DC grid (Sharma et al. 2025, chapter 1)."""
