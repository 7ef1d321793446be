"""The interactive shell. Each folder uses only those above it:

state/        settings, hooks, and running the user's code aside
syntax/       what the reader makes of unfinished text
history/      the history file, and searching it
prompt/       the text of the prompts
completion/   what Tab offers
terminal/     keys in, escape codes out
line/         the line editor
inspection/   printing and describing values, tracing and reloading
conveniences/ what the prompt does with a line that a script would not
libraries/    other programs, joined to the prompt in Scheme

`startup.py` reads the init file, `session.py` is the loop, and `evaluation.py` runs each line.
"""

PROVIDES = {
    "procedures.py": """sh-set-prompt! sh-set-right-prompt! sh-styled sh-add-hook! sh-remove-hook! sh-bind-key!
        sh-line sh-line-cursor sh-line-set! sh-line-insert! sh-line-accept! sh-set-completer! sh-history
        sh-quote sh-set-feature! sh-features""",
    "inspection/procedures.py": "pp describe %watched %variables-holding",
    "inspection/reloading.py": "reload",
    "inspection/tracing.sld": "trace untrace",
}

LIBRARIES = {
    f"consh {name}": f"libraries/{name}.sld" for name in ("atuin", "direnv", "fzf", "starship", "zoxide")
}

ADDED = {
    "names": "sh-set-feature! sh-features pp describe reload trace untrace",
    "libraries": "consh/atuin consh/starship",
}

BUILTINS = {"history/builtins.py": "history"}
