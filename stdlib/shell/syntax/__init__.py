"""What the forms that the shell reader emits mean, and the control forms."""
