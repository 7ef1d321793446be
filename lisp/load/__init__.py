"""The top level, libraries and the cache."""
