"""Running program text: scripts, typed lines and aliases, and explaining their errors."""
