"""The `inputs` of a config: fetched, read or made, then cleaned."""
