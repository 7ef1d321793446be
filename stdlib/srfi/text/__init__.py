"""Formatting, strings and sets of characters: SRFI 13, 14, 28 and 48."""
