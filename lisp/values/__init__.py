"""What a program's values and errors are in Python."""
