"""What there is to say about a name, taken from the docstring beside its definition."""

from __future__ import annotations

import inspect
import re
from dataclasses import dataclass
from itertools import takewhile
from textwrap import indent

from lisp.expand.environment import Global
from lisp.values.data import MISSING, Opaque, symbol
from lisp.values.labels import VARIADIC, parse_label

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.state.commands import Handler


@dataclass(frozen=True)
class Topic:
    name: str
    kind: str
    usage: str
    text: str

    def page(self) -> str:
        return f"{self.usage}\n{indent(self.text or f'This {self.kind} has no help text.', '    ')}\n"

    def summary(self) -> str:
        """The first sentence."""
        words = " ".join(self.text.partition("\n  ")[0].split())
        return words.partition(". ")[0].removesuffix(".")


def signature(shell: Shell, name: str) -> str | None:
    """How to call the procedure or macro `name`, or else the command, in one line."""
    topic = lisp_topic(shell, name)
    if topic is None or topic.kind == "variable":
        topic = next(iter(command_topics(shell, name)), None)
    return topic.usage.partition("\n")[0] if topic else None


def topics_named(shell: Shell, name: str) -> list[Topic]:
    topic = lisp_topic(shell, name)
    return command_topics(shell, name) + ([topic] if topic else [])


def search(shell: Shell, words: list[str]) -> list[Topic]:
    """The topics in which each of `words` starts a word. Those that have them in their names come first."""
    patterns = [re.compile(r"\b" * word[:1].isalpha() + re.escape(word), re.IGNORECASE) for word in words]
    found = [
        topic
        for name in sorted(shell.commands.names() | shell.lisp.visible_names())
        for topic in topics_named(shell, name)
        if all(pattern.search(f"{name} {topic.page()}") for pattern in patterns)
    ]
    return sorted(found, key=lambda topic: sum(not pattern.search(topic.name) for pattern in patterns))


def command_topics(shell: Shell, name: str) -> list[Topic]:
    return [command_topic(name, handler) for handler in shell.commands.meanings(name)]


def command_topic(name: str, handler: Handler) -> Topic:
    usage, _, text = (handler.doc or name).partition("\n")
    return Topic(name, handler.kind, usage, inspect.cleandoc("\n" + text))


def lisp_topic(shell: Shell, name: str) -> Topic | None:
    if name.startswith("%"):
        return None
    binding = shell.lisp.program.lookup(symbol(name))
    if not isinstance(binding, Global):
        usage, text = split_usage(getattr(binding, "doc", None))
        return Topic(name, "macro", usage or name, text)
    variable = binding.origin or binding
    value = shell.lisp.namespace.get(variable.key, MISSING)
    if value is MISSING:
        return None
    return value_topic(name, value, getattr(variable.primitive or variable, "doc", None))


def value_topic(name: str, value: Value, doc: str | None = None) -> Topic:
    if not callable(value):
        return Topic(name, "variable", name, inspect.cleandoc(doc or ""))
    # The docstring of a parameter or a continuation would be that of the class that implements it.
    usage, text = split_usage(doc or (None if isinstance(value, Opaque) else value.__doc__))
    label = parse_label(getattr(value, "__qualname__", ""))
    if usage and label and f"({name} " not in usage:  # It has more than one name.
        usage = usage.replace(f"({label[0]} ", f"({name} ")
    return Topic(name, "procedure", usage or f"({' '.join([name, *parameters_of(value)])})", text)


def split_usage(doc: str | None) -> tuple[str, str]:
    """The lines such as `(name a [b])` that a docstring opens with, and the rest of it."""
    lines = inspect.cleandoc(doc or "").splitlines()
    usage = list(takewhile(lambda line: line.startswith("(") and line.endswith(")"), lines))
    return "\n".join(usage), "\n".join(lines[len(usage) :]).strip("\n")


def parameters_of(procedure: Value) -> list[str]:
    label = parse_label(getattr(procedure, "__qualname__", ""))
    if label is None:
        return python_parameters(getattr(procedure, "python_callable", procedure))
    code = procedure.__code__
    # The compiler puts a number after each name, and a bound procedure has been given what it needs.
    names = [name.rpartition(" ")[0] or lisp_spelling(name) for name in code.co_varnames]
    fixed, required = names[inspect.ismethod(procedure) : code.co_argcount], label[1]
    rest = [names[code.co_argcount + code.co_kwonlyargcount], "..."] if code.co_flags & VARIADIC else []
    return [*fixed[:required], *[f"[{name}]" for name in fixed[required:]], *rest]


def python_parameters(procedure: Value) -> list[str]:
    if isinstance(procedure, Opaque):
        return []
    try:
        parameters = inspect.signature(procedure).parameters.values()
    except (TypeError, ValueError):  # Many that are written in C do not tell.
        return ["..."]
    return [python_parameter(parameter) for parameter in parameters]


def python_parameter(parameter: inspect.Parameter) -> str:
    name = lisp_spelling(parameter.name)
    forms: dict[object, str] = {
        parameter.VAR_POSITIONAL: f"{name} ...",
        parameter.KEYWORD_ONLY: f"#:{name} value",
        parameter.VAR_KEYWORD: "#:name value ...",
    }
    text = forms.get(parameter.kind, name)
    return text if parameter.default is parameter.empty else f"[{text}]"


def lisp_spelling(name: str) -> str:
    return name.strip("_").replace("_", "-") or name
