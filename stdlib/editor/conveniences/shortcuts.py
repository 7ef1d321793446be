"""Lines that mean something else at the prompt, where a script would only fail or wait."""

from __future__ import annotations

from stdlib.editor.state.settings import settings_of
from stdlib.editor.syntax.reading import read
from stdlib.editor.syntax.words import folder_named, literal_value, top_level_commands
from stdlib.shell.jobs.programs import find_program
from stdlib.shell.shell import Shell
from stdlib.shell.system.status import USAGE, CommandError


def can_run(shell: Shell, name: str) -> bool:
    return name in shell.commands.names() or bool(find_program(name, shell.scope.text("PATH")))


def lone_command(text: str) -> list[str]:
    """The words of a line that is one command, with no redirection or assignment. Any other line has none."""
    command, *others = top_level_commands(text)
    words = command.plain_words()
    is_lone = len(words) == len(command.words) and [other.operator for other in others if other] in (
        [],
        [";"],
    )
    return words if is_lone and not (others and others[0].words) and not read(text, False).error else []


def meant_by(shell: Shell, text: str) -> str:
    """A folder's name alone moves there, and `it` alone shows the last value. A command of that name wins."""
    words, features = lone_command(text), settings_of(shell).features
    if "last" in text and has_unfed_last(text):
        refuse_waiting(shell)
    if len(words) != 1 or not (name := literal_value(shell, words[0])) or can_run(shell, name):
        return text
    if "auto-cd" in features and folder_named(shell, words[0]):
        return f"cd {'./' * name.startswith('-')}{words[0]}"
    return "(begin it)" if words == ["it"] and "it" in shell.lisp.visible_names() else text


def has_unfed_last(text: str) -> bool:
    """Whether a pipeline starts with `last`, and nothing is redirected into that."""
    is_command = any(
        kind == "command" and text[start:end] == "last" for start, end, kind in read(text, False).tokens
    )
    return is_command and any(
        command.operator in ("", ";", "\n", "&&", "||")
        and (words := command.plain_words())[:1] == ["last"]
        and "--help" not in words
        and not command.has_input()
        for command in top_level_commands(text)
    )


def refuse_waiting(shell: Shell) -> None:
    """Who types `last` alone wants the list of logins, and our stage would wait for rows from the keyboard."""
    commands, stdin = shell.commands, shell.scope.streams.get(0)
    handler = commands.find("last") if "last" not in commands.aliases else None
    if handler and "`command last`" in (handler.doc or "") and stdin and stdin.is_terminal():
        hint = "for the system's list of logins, write command last"
        raise CommandError("last: expected rows from a pipe, as in dir | last 3", USAGE, hint=hint)
