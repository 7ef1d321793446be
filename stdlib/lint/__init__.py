"""`consh --check`: finds mistakes in a script, and runs none of it."""
