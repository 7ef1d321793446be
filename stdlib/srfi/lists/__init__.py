"""Lists: SRFI 1."""
