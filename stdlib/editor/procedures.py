"""The procedures by which users make the prompt their own."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, integer_of, procedure_of, text_of
from lisp.text.printer import displayed
from lisp.values.data import cons, make_list, symbol
from lisp.values.errors import ArgumentError
from shellsyntax import quote
from stdlib.editor.history.store import history_of
from stdlib.editor.prompt.styles import Styled, ansi_fragments, fragments_of, parse_style
from stdlib.editor.state.features import FEATURES
from stdlib.editor.state.keynames import key_sequence
from stdlib.editor.state.settings import HOOKS, INIT_FILE, EditedLine, Hook, settings_of
from stdlib.shell.shell import Shell

if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


def checked_prompt(prompt: Value) -> Value:
    if prompt is not False and not callable(prompt):
        fragments_of(prompt)
    return prompt


@exports.procedure("sh-set-prompt!", needs="shell")
def set_prompt(shell: Shell, prompt: Value) -> None:
    """Use PROMPT, a procedure of no arguments that gives a string, sh-styled text or a list of those.
    It may also be such text itself, or #f for the standard prompt."""
    settings_of(shell).prompt = checked_prompt(prompt)


@exports.procedure("sh-set-right-prompt!", needs="shell")
def set_right_prompt(shell: Shell, prompt: Value) -> None:
    """Like sh-set-prompt!, for text at the right end of the input line. #f removes it."""
    settings_of(shell).right_prompt = checked_prompt(prompt)


@exports.procedure("sh-styled")
def styled(style: Value, *texts: Value) -> Styled:
    """(sh-styled style text ...)
    Text for a prompt. STYLE is words such as "bold red on-black" or "#ff8800 underline".
    The style "ansi" obeys the colors, links and titles in the text, for a prompt that another program has made."""
    fragments = fragments_of(make_list(texts))
    if displayed(style) == "ansi":
        return Styled(ansi_fragments("".join(text for _, text in fragments)))
    outer = parse_style(displayed(style))
    return Styled([(f"{outer} {inner}", text) for inner, text in fragments])


def hook_named(shell: Shell, name: Value) -> list[Hook]:
    if displayed(name) not in HOOKS:
        raise ArgumentError("there is no hook called", name, hint=f"there are {', '.join(HOOKS)}")
    return settings_of(shell).hooks[displayed(name)]


@exports.procedure("sh-add-hook!", needs="shell")
def add_hook(shell: Shell, hook: Value, procedure: Value) -> None:
    """Have an interactive shell call PROCEDURE at HOOK. The hooks, with their arguments, are
    'before-command (text), 'after-command (text status seconds), 'before-prompt () and
    'change-directory (directory)."""
    hooks, loading = hook_named(shell, hook), shell.lisp.libraries.loading
    owner = next(reversed(loading), INIT_FILE if settings_of(shell).is_reading_init_file else None)
    if procedure_of(procedure) not in [known.procedure for known in hooks]:
        hooks.append(Hook(procedure, owner))


@exports.procedure("sh-remove-hook!", needs="shell")
def remove_hook(shell: Shell, hook: Value, procedure: Value = None) -> None:
    """Undo sh-add-hook! for PROCEDURE, or for all the procedures of HOOK."""
    hooks = hook_named(shell, hook)
    hooks[:] = [known for known in hooks if procedure is not None and known.procedure != procedure]


@exports.procedure("sh-set-feature!", needs="shell")
def set_feature(shell: Shell, feature: Value, is_on: Value) -> None:
    """(sh-set-feature! feature on?)
    Turn off, or on again, something that the prompt does unasked, such as 'auto-cd, 'git or 'title.
    (sh-features) lists them."""
    name, features = displayed(feature), settings_of(shell).features
    if name not in FEATURES:
        raise ArgumentError("there is no feature called", feature, hint=f"there are {', '.join(FEATURES)}")
    if type(is_on) is not bool:
        raise expected("#t or #f", is_on)
    (features.add if is_on else features.discard)(name)


@exports.procedure("sh-features", needs="shell")
def list_features(shell: Shell) -> Value:
    """An association list of the features of the prompt, each with whether it is on. See sh-set-feature!."""
    return make_list([cons(symbol(name), name in settings_of(shell).features) for name in FEATURES])


@exports.procedure("sh-bind-key!", needs="shell")
def bind_key(shell: Shell, keys: Value, procedure: Value) -> None:
    """Call PROCEDURE, with no arguments, when KEYS are pressed: "ctrl-t", "alt-c", "f5" or "ctrl-x e".
    It has the terminal to itself, and can use sh-line and sh-line-set!. #f removes the binding."""
    sequence, bound = key_sequence(text_of(keys)), settings_of(shell).keys
    if procedure is False:
        bound.pop(sequence, None)
    else:
        bound[sequence] = procedure_of(procedure)


@exports.procedure("sh-set-completer!", needs="shell")
def set_completer(shell: Shell, command: Value, procedure: Value) -> None:
    """Have Tab ask PROCEDURE for the arguments of COMMAND. It takes the list of the earlier words and the
    start of the current one, and gives a list of strings or of (string . description) pairs, or #f to
    leave it to the shell. With #f for PROCEDURE, the completer is removed."""
    completers = settings_of(shell).completers
    if procedure is False:
        completers.pop(text_of(command), None)
    else:
        completers[text_of(command)] = procedure_of(procedure)


def edited_line(shell: Shell) -> EditedLine:
    if (line := settings_of(shell).line) is None:
        raise ArgumentError("only a key binding has a line to edit", hint="see sh-bind-key!")
    return line


@exports.procedure("sh-line", needs="shell")
def line_text(shell: Shell) -> str:
    """In a key binding, the text that has been typed."""
    return edited_line(shell).text


@exports.procedure("sh-line-cursor", needs="shell")
def line_cursor(shell: Shell) -> int:
    """In a key binding, the index of the cursor in (sh-line)."""
    return edited_line(shell).cursor


@exports.procedure("sh-line-set!", needs="shell")
def set_line(shell: Shell, text: Value, cursor: Value = None) -> None:
    """In a key binding, replace what has been typed. The cursor goes to the index CURSOR, or to the end."""
    line, text = edited_line(shell), text_of(text)
    if cursor is not None and not 0 <= integer_of(cursor) <= len(text):
        raise expected(f"an index from 0 to {len(text)}", cursor)
    line.text, line.cursor = text, len(text) if cursor is None else cursor


@exports.procedure("sh-line-insert!", needs="shell")
def insert_in_line(shell: Shell, text: Value) -> None:
    """In a key binding, insert TEXT at the cursor."""
    line, text = edited_line(shell), text_of(text)
    line.text, line.cursor = (
        line.text[: line.cursor] + text + line.text[line.cursor :],
        line.cursor + len(text),
    )


@exports.procedure("sh-line-accept!", needs="shell")
def accept_line(shell: Shell) -> None:
    """In a key binding, have the line run once the binding returns."""
    edited_line(shell).is_accepted = True


@exports.procedure("sh-history", needs="shell")
def history_texts(shell: Shell) -> Value:
    """The list of the commands that the prompt can recall, each once, newest first."""
    return make_list(list(history_of(shell).containing("")))


@exports.procedure("sh-quote")
def quote_word(text: Value) -> str:
    """Shell text that reads as the one literal word TEXT."""
    return quote(text_of(text))
