"""Test suites: SRFI 64."""
