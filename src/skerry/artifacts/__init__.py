"""Results on disk: atomic, versioned, and readable without Skerry."""
