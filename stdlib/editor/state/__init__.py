"""What the user has made of the interactive shell, and the safe way to run their code."""
