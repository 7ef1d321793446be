"""The interactive shell. Each folder uses only those above it:

state/        settings, hooks, and running the user's code aside
syntax/       what the reader makes of unfinished text
history/      the history file, and searching it
prompt/       the text of the prompts
completion/   what Tab offers
terminal/     keys in, escape codes out
line/         the line editor
inspection/   printing and describing values, tracing and reloading
libraries/    other programs, joined to the prompt in Scheme

`startup.py` reads the init file, and `session.py` is the loop that reads and runs.
"""

PROVIDES = {
    "procedures.py": """sh-set-prompt! sh-set-right-prompt! sh-styled sh-add-hook! sh-remove-hook! sh-bind-key!
        sh-line sh-line-cursor sh-line-set! sh-line-insert! sh-line-accept! sh-set-completer! sh-history
        sh-quote""",
}

LIBRARIES = {f"consh {name}": f"libraries/{name}.sld" for name in ("direnv", "fzf", "zoxide")}

BUILTINS = {"history/builtins.py": "history"}
