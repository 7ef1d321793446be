"""The line editor, on prompt_toolkit. `editor` holds its parts together."""
