"""Sorting: SRFI 95."""
