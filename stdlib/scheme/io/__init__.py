"""Ports, files and paths."""
