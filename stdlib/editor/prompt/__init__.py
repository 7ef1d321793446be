"""The text of the prompts: styles, the standard prompt and the user's."""
