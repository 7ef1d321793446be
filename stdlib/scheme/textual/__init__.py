"""Characters, strings and regular expressions."""
