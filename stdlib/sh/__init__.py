"""Living beside sh: its set-up files, and logging in."""

BUILTINS = {"source_sh.py": "source-sh", "source_bash.py": "source-bash"}
