"""`pp` and `describe`, and what `trace` is built on."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lisp.expand.environment import Global
from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected
from lisp.runtime.calls import then
from lisp.runtime.uses import RETURNED, uses
from lisp.text.printer import abbreviated, displayed
from lisp.text.report import place, visible
from lisp.values.data import (
    MISSING,
    NIL,
    NUMBER_TYPES,
    Char,
    Keyword,
    Opaque,
    Pair,
    Record,
    Symbol,
    Values,
    is_string,
    make_list,
    split_list,
    symbol,
)
from lisp.values.errors import LispError
from lisp.values.labels import procedure_name
from stdlib.editor.inspection.pretty import pretty
from stdlib.editor.terminal.size import terminal_size
from stdlib.parameters import current_output
from stdlib.ports import OutputPort
from stdlib.scheme.control import give_instead
from stdlib.shell.jobs.job import Job
from stdlib.shell.shell import Shell
from stdlib.shell.toplevel.documentation import topics_named, value_topic

if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()

SIMPLE_KINDS = {bool: "a boolean", Symbol: "a symbol", Keyword: "a keyword", type(None): "the void value"}
NUMBER_KINDS = {int: "an exact integer", float: "an inexact real number"}


@exports.procedure("pp", needs="shell")
def pretty_print(shell: Shell, value: Value, port: Value = MISSING) -> None:
    """Write all of VALUE, broken into lines where it is too wide, and then a newline."""
    if port is not MISSING and not isinstance(port, OutputPort):
        raise expected("an output port", port)
    (current_output() if port is MISSING else port).write(pretty(value, terminal_size(shell).columns))


@exports.procedure("describe", needs="shell")
def describe(shell: Shell, value: Value) -> None:
    """Say what VALUE is: its kind and size, the fields of a record, or the help of a procedure.
    For a symbol, say what it names too."""
    lines = description(value)
    if type(value) is Symbol:
        for topic in topics_named(shell, value.name):
            if topic.kind == "variable":
                lines += [f"It names a variable: {description(shell.lisp.value_of(value.name))[0]}"]
            else:
                lines += [f"It names this {topic.kind}:", *topic.page().splitlines()]
    current_output().write("".join(visible(line) + "\n" for line in lines))


def description(value: Value) -> list[str]:
    lines = [f"{abbreviated(value)} is {kind_of(value)}"]
    if type(value) is Record:
        fields = zip(value.kind.field_names, value.fields, strict=True)
        lines += [f"  {name}: {abbreviated(field)}" for name, field in fields]
    elif isinstance(value, LispError) and value.span:
        lines += [f"  raised at {place(value.span)}"]
    elif callable(value):
        lines += value_topic(procedure_name(value) or "procedure", value).page().splitlines()
    return lines


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def kind_of(value: Value) -> str:
    kind = type(value)
    if kind in SIMPLE_KINDS:
        return SIMPLE_KINDS[kind]
    if kind in NUMBER_TYPES:
        return NUMBER_KINDS.get(kind) or (
            "an exact fraction" if hasattr(value, "denominator") else "a complex number"
        )
    if kind is Char:
        return f"a character, U+{ord(value.text):04X}"
    if is_string(value):
        return f"a string of {counted(len(displayed(value)), 'character')}"
    if kind is list or kind is bytearray:
        name, unit = ("vector", "element") if kind is list else ("bytevector", "byte")
        return f"a {name} of {counted(len(value), unit)}"
    if kind is Pair or value is NIL:
        return kind_of_list(value)
    if kind is Record:
        return f"a record of type {value.kind.name.strip('<>')}"
    if isinstance(value, LispError):
        return "an error object"
    if callable(value):
        return "a procedure"
    return kind_of_opaque(value) if isinstance(value, Opaque) else f"a Python object of type {kind.__name__}"


def kind_of_list(value: Value) -> str:
    items, end = split_list(value)
    if end is NIL:
        return f"a list of {counted(len(items), 'element')}" if items else "the empty list"
    return "a circular list" if type(end) is Pair else "a pair" if len(items) == 1 else "an improper list"


def kind_of_opaque(value: Opaque) -> str:
    """Most print as #<kind ...>. A job and a status print as they are written."""
    if isinstance(value, Job):
        return "a job"
    text = repr(value)
    name = text.strip("#<>").split()[0] if text.startswith("#<") else type(value).__name__.lower()
    return f"an object of type {name}"


@exports.procedure("%watched", tail_calls=True)
def watched(thunk: Value, watcher: Value) -> Value:
    """The values of THUNK, which WATCHER sees first. Braces at the end of THUNK do what our own caller wants."""
    return then((thunk, None), show_to, watcher)


@uses(RETURNED)
def show_to(value: Value, watcher: Value) -> Value:
    return then((watcher, None, *(value.items if type(value) is Values else [value])), give_instead, value)


@exports.procedure("%variables-holding", needs="shell")
def variables_holding(shell: Shell, procedure: Value) -> Value:
    """The program's names for PROCEDURE, or only its own if it has that. A symbol stands for its own value."""
    lisp = shell.lisp
    if type(procedure) is Symbol:
        return make_list([procedure] if callable(lisp.value_of(procedure.name)) else [])
    used = [
        name.name
        for name, binding in lisp.program.table.items()
        if type(name) is Symbol and isinstance(binding, Global)
    ]
    names = [name for name in used if callable(procedure) and lisp.value_of(name) is procedure]
    own = [name for name in names if name == procedure_name(procedure)]
    return make_list([symbol(name) for name in own or names])
