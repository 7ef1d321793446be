"""What the prompt does with a line that a script would not."""
