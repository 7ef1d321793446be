"""What can be told from text that is still being typed. Nothing here expands or runs it."""
