"""The interactive shell: its line editor, completion, history, prompts and hooks."""

PROVIDES = {
    "procedures.py": """sh-set-prompt! sh-set-right-prompt! sh-styled sh-add-hook! sh-remove-hook! sh-bind-key!
        sh-line sh-line-cursor sh-line-set! sh-line-insert! sh-line-accept! sh-set-completer! sh-history
        sh-quote""",
}

LIBRARIES = {"consh direnv": "direnv.sld", "consh fzf": "fzf.sld", "consh zoxide": "zoxide.sld"}

BUILTINS = {"builtins.py": "history"}
