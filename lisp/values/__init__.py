"""What a program's values, errors and ports are in Python."""
