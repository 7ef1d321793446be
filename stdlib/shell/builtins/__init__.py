"""The builtin commands. Each file is loaded when one of its commands is first used."""
