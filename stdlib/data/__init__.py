"""Structured pipelines."""
