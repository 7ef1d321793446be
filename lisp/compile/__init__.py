"""Core forms to Python code."""
