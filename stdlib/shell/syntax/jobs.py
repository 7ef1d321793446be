"""The syntax of jobs: what the forms that the reader emits expand to."""

from __future__ import annotations

from lisp.expand.core import Const, Marked, Native, Service
from lisp.expand.environment import Alias, Local
from lisp.expand.exports import Exports
from lisp.load.interpreter import PROGRAM
from lisp.runtime.uses import TAKEN
from lisp.values.data import Pair, symbol
from stdlib.shell.braces.forms import redirect_meant, run_command
from stdlib.shell.braces.running import offer
from stdlib.shell.jobs.building import COMPOUNDS
from stdlib.shell.jobs.command import make_command
from stdlib.shell.syntax.plans import Braces, Planned, lisp_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.expand.exports import Expansion
    from lisp.values.data import Value
    from stdlib.shell.braces.running import Answer
    from stdlib.shell.shell import Shell

exports = Exports()


# The commands whose arguments may name a variable that they set or export.
SETTERS = {"set", "read", "export", "readonly", "printf", "getopts", "global", "parent", "builtin", "command"}


def placed(name: str) -> Expansion:
    """A constructor is a procedure, but a call of one also gives the job its place in the source."""
    return lambda expander, form, env: Braces(
        name, expander.span, expander.expand_each(expander.operands(form, env), env)
    )


@exports.special("sh-do")
def do(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-do job)
    Run JOB as a top-level command. The reader puts this around each one."""
    job = expander.expand(expander.operands(form, env, 1, 1)[0], env)
    return Native(run_command, [Service("shell"), job], expander.span)


# Simple commands


def expand_command(expander: Expander, form: Pair, env: Environment) -> Node:
    items = expander.operands(form, env)
    command = Braces("sh-cmd", expander.span, expander.expand_each(items, env))
    context = form.car.environment if type(form.car) is Alias else env  # A macro's names are its own.
    name = next((item for item in items if type(item) is str), None)
    named = [symbol(other) for other in sorted(names_in(items) - {name})] if name in SETTERS else []
    names = [
        lisp_name(expander, each, context)
        for each in named
        if type(expander.own_variable(each, context)) is Local
    ]
    if context.module.name == PROGRAM and not names:
        return command
    return Braces("%written-in", expander.span, [command, Const(context.module.name), *names])


def names_in(items: list[Value]) -> set[str]:
    """The variables that the arguments of a command such as `read` or `export` may name."""
    heads = [item.cdr.car if type(item) is Pair and type(item.cdr) is Pair else item for item in items]
    texts = [getattr(head, "name", head) for head in heads]
    return {name for text in texts if type(text) is str and (name := text.partition("=")[0]).isidentifier()}


@exports.procedure("sh-cmd", needs="shell", expansion=expand_command)
def sh_cmd(shell: Shell, *words: Value) -> Answer:
    """A simple command. A word that is a procedure is called each time that the command starts."""
    command = make_command(None, *words)
    command.module = None
    return offer(shell, command)


@exports.special("sh-assign")
def assign(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-assign name word)
    NAME=WORD, as an item of sh-cmd."""
    name, word = expander.operands(form, env, 2, 2)
    operands = [lisp_name(expander, expander.identifier(name), env), expander.expand(word, env)]
    return Planned("sh-assign", expander.span, operands)


@exports.special("sh-io")
def io(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-io descriptor operator word)
    A redirection, as an item of sh-cmd or sh-redirect. DESCRIPTOR is #f for the usual one."""
    operands = expander.expand_each(expander.operands(form, env, 3, 3), env)
    return Planned("sh-io", expander.span, operands)


def expand_redirect(expander: Expander, form: Pair, env: Environment) -> Node:
    job, *others = expander.expand_each(expander.operands(form, env, 1), env)
    if isinstance(job, Braces):
        return Braces("sh-redirect", expander.span, [job, *others])
    operands = [Const(expander.span), Service("shell"), Marked(job, ("redirected", *TAKEN)), *others]
    return Native(redirect_meant, operands, expander.span)


@exports.procedure("sh-redirect", needs="shell", expansion=expand_redirect)
def sh_redirect(shell: Shell, job: Value, *redirections: Value) -> Answer:
    """(sh-redirect job [descriptor] operator target ...)
    Add redirections to JOB, and return it. The operator is a symbol such as '> or '>&.
    For #t and #f, which are running, they apply at once, as with `global exec` and `exec`, and it gives void."""
    return redirect_meant(None, shell, job, *redirections)


# Compound jobs


def export_constructor(name: str, doc: str) -> None:
    def construct(shell: Shell, *jobs: Value) -> Answer:
        return offer(shell, COMPOUNDS[name](None, *jobs))

    construct.__doc__ = doc
    exports.procedure(name, needs="shell", expansion=placed(name))(construct)


for _name, _doc in {
    "sh-and": "A job that runs JOBS until one fails: a && b.",
    "sh-or": "A job that runs JOBS until one succeeds: a || b.",
    "sh-not": "(sh-not job)\nA job that succeeds if JOB fails: ! a.",
    "sh-list": "A job that runs JOBS in turn, as a scope: {a; b}. '& puts the one before it in the background.",
    "sh-subshell": "Like sh-list, but nothing that JOBS do reaches the caller: [a; b].",
    "sh-pipe": 'A pipeline: a | b. Between two jobs, "|&" pipes both streams and "2|" only stderr.',
    "sh-background": "(sh-background job)\nA job that starts JOB and does not wait: a &.",
    "sh-prefix": "(sh-prefix job assignment ...)\nJOB with variables exported to it alone: A=1 {a; b}.",
    "sh-group": "(sh-group job)\nJOB as a scope for cd and assignments: {a && b}.",
}.items():
    export_constructor(_name, _doc)
