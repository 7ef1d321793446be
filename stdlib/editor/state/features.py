"""What the prompt does unasked. `sh-set-feature!` turns each off."""

FEATURES = (
    # Typing
    "fuzzy-completion",
    "manual-pages",
    "suggestions",
    "signatures",
    "cursor-shape",
    "substring-history",
    "history-expansion",
    # The standard prompt
    "git",
    "virtualenv",
    "host",
    "jobs",
    "duration",
    # What the terminal is told
    "title",
    "directory-report",
    "prompt-marks",
    # Running a line
    "colors",
    "auto-cd",
    "spelling",
    "bash-offer",
    "sh-warnings",
    "it",
    "short-values",
)
