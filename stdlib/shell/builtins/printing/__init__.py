"""`echo` and `printf`."""
