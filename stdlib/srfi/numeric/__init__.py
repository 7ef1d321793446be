"""Bits and random numbers: SRFI 27, 60 and 151."""
