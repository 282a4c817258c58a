"""A config checked and turned into jobs."""
