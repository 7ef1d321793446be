"""A small Scheme that knows nothing of shells. docs/architecture.md gives a reading order."""
