"""`help`, as a command and as a procedure."""

from __future__ import annotations

from textwrap import fill, shorten

from lisp.expand.environment import Global, Local, is_identifier
from lisp.expand.expander import form_of
from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, text_of
from lisp.values.data import MISSING, Symbol, is_string
from lisp.values.errors import ArgumentError
from lisp.values.labels import procedure_name
from stdlib.parameters import current_output
from stdlib.shell.builtins.arguments import parse_options
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system.status import USAGE, CommandError
from stdlib.shell.toplevel.documentation import search, topics_named, value_topic
from stdlib.shell.toplevel.messages import is_program, suggestion

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair, Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.toplevel.documentation import Topic

builtins = Builtins()
exports = Exports()

WIDTH = 100
INTRODUCTION = """\
consh is a shell whose programming language is Scheme.

  ls *.c | wc -l > count            commands are as in sh
  echo (* 6 7)                      ( ) is Lisp, and { } inside it is a command again
  [cd src; make]                    [ ] is a subshell
  (sh-for f #{*.c} {wc -l $f})      control flow is Lisp: sh-if sh-cond sh-case sh-for sh-while sh-until

  help NAME                         explains a builtin, command, macro or procedure
  help -k WORD                      searches all of them
  (help string->list)               is the same from Lisp, where > needs no quotes
"""


def overview(shell: Shell) -> str:
    commands = shell.commands
    groups = {"Builtins": {*commands.builtin_homes}, "Commands": {*commands.library_homes, *commands.defined}}
    lists = [f"{title}: {' '.join(sorted(names))}" for title, names in groups.items() if names]
    return INTRODUCTION + "".join(
        f"\n{fill(text, WIDTH, subsequent_indent='  ', break_on_hyphens=False)}\n" for text in lists
    )


def pages(topics: list[Topic]) -> str:
    return "\n".join(topic.page() for topic in topics)


def listing(topics: list[Topic]) -> str:
    """A line for each, with Lisp names in parentheses."""
    names = [f"({topic.name})" if topic.usage.startswith("(") else topic.name for topic in topics]
    column = min(max(map(len, names), default=0), WIDTH // 3)
    return "".join(
        f"{name:<{column}}  {shorten(topic.summary(), WIDTH - column - 2, placeholder='...')}".rstrip() + "\n"
        for name, topic in zip(names, topics, strict=True)
    )


def advice(shell: Shell, name: str) -> str | None:
    if name.endswith("-"):
        return "> redirects, so a name such as 'string->list' needs quotes"
    if is_program(shell, name):
        return f"{name} is a program: try man {name}"
    return suggestion(name, shell.commands.names() | shell.lisp.visible_names())


@builtins.command("help", contained=True)
def help_command(shell: Shell, arguments: list[str]) -> int:
    """help [NAME ...] | help -k WORD ...
    Explain builtins, commands, macros and procedures, your own among them.
    -k lists those whose help mentions every WORD, and so does a NAME that has no help."""
    is_lisp_name = bool(arguments and topics_named(shell, arguments[0]))  # Such as ->string.
    options, words = ({}, arguments) if is_lisp_name else parse_options(arguments, "k")
    if "k" not in options:
        if not words:
            shell.write(overview(shell))
        return max(
            [explain(shell, name, "\n" if index else "") for index, name in enumerate(words)], default=0
        )
    if not words:
        raise CommandError("-k needs a word to look for", USAGE)
    if not (found := search(shell, words)):
        raise CommandError(f"nothing mentions {' and '.join(words)}")
    shell.write(listing(found))
    return 0


def explain(shell: Shell, name: str, gap: str) -> int:
    if topics := topics_named(shell, name):
        shell.write(gap + pages(topics))
        return 0
    hint = advice(shell, name)
    found = search(shell, [name]) if name and not name.endswith("-") else []
    message = f"help: nothing is called {name or 'that'}" + (", but these mention it" if found else "")
    status = shell.complain(CommandError(message, hint=hint), shell.scope.job)
    shell.write(listing(found))
    return status.exit_code


def quote_macro_names(expander: Expander, form: Pair, env: Environment) -> Node:
    """A macro has no value, so (help sh-for) passes its name."""
    operands = [
        operand.name
        if is_identifier(operand) and not isinstance(env.lookup(operand), Global | Local)
        else operand
        for operand in expander.operands(form, env)
    ]
    call = form_of(expander.rename("apply"), form.car, form_of(expander.rename("list"), *operands))
    return expander.expand(call, env)


def word_of(value: Value) -> str:
    if not (is_string(value) or type(value) is Symbol):
        raise expected("a symbol or a string", value)
    return value.name if type(value) is Symbol else text_of(value)


@exports.procedure("help", needs="shell", expansion=quote_macro_names)
def help_procedure(shell: Shell, subject: Value = MISSING) -> None:
    """Explain SUBJECT: a procedure, a macro, or any name as a symbol or a string."""
    if subject is MISSING:
        text = overview(shell)
    elif callable(subject):
        text = value_topic(procedure_name(subject) or "procedure", subject).page()
    else:
        name = word_of(subject)
        text = pages(topics_named(shell, name)) or listing(search(shell, [name]))
        if not text:
            raise ArgumentError(f"nothing is called {name}", hint=advice(shell, name))
    current_output().write(text)


@exports.procedure("apropos", needs="shell")
def apropos(shell: Shell, word: Value, *words: Value) -> None:
    """List the commands, macros and procedures whose help mentions all the words, as `help -k` does."""
    current_output().write(listing(search(shell, [word_of(each) for each in (word, *words)])))
