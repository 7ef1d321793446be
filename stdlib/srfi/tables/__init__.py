"""Hash tables and comparators: SRFI 69, 125 and 128."""
