"""Limits on a job: of time, of tries, and of one at a time."""
