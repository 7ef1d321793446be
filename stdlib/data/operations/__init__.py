"""Rows in, rows out. Each operation takes a batch only when one is asked of it."""
