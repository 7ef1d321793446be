"""The syntax of jobs: what the forms that the reader emits expand to."""

from __future__ import annotations

from lisp.expand.core import Const, Lambda, LocalRef, Native, Service
from lisp.expand.environment import Alias
from lisp.expand.exports import Exports
from lisp.values.data import Pair, symbol
from stdlib.shell.jobs.building import (
    CONSTRUCTORS,
    job_of,
    make_assignment,
    make_command,
    make_redirection,
    make_setter,
    redirect,
)
from stdlib.shell.jobs.job import Job
from stdlib.shell.words import LispName

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment, Identifier
    from lisp.expand.expander import Expander
    from lisp.expand.exports import Expansion
    from lisp.values.data import Procedure, Value
    from lisp.values.source import Span
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status

exports = Exports()
NEVER_RUN = ("this job is built but never run", "run it with (sh-run {...}), or test it with sh-if")
SETTERS = frozenset({"set", "read", "export", "readonly", "printf", "global", "parent", "builtin", "command"})


def lisp_name(expander: Expander, identifier: Identifier, env: Environment) -> Node:
    """A node that makes the LispName for `identifier`, as it is bound in `env`."""
    variable = expander.own_variable(identifier, env)
    place = (
        Const(variable) if isinstance(variable, str) else Lambda([], False, LocalRef(variable, expander.span))
    )
    return Native(LispName, [Const(identifier.name), place])


def building(expander: Expander, builder: Procedure, operands: list[Node]) -> Native:
    node = Native(builder, [Const(expander.span), *operands], expander.span)
    node.complaint = NEVER_RUN
    return node


def placed(builder: Procedure) -> Expansion:
    """A constructor is a procedure, but a call of one also gives the job its place in the source."""
    return lambda expander, form, env: building(
        expander, builder, expander.expand_each(expander.operands(form, env), env)
    )


@exports.special("sh-do")
def do(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-do job)
    Run JOB as a top-level command. The reader puts this around each one."""
    job = expander.expand(expander.operands(form, env, 1, 1)[0], env)
    return Native(run_command, [Service("shell"), job], expander.span)


def run_command(shell: Shell, job: Value) -> Status:
    with shell.signals.shield():
        return shell.run_top_level(job_of(job))


# Simple commands


def expand_command(expander: Expander, form: Pair, env: Environment) -> Node:
    items = expander.operands(form, env)
    operands = expander.expand_each(items, env)
    name = next((item for item in items if type(item) is str), None)
    if name not in SETTERS:
        return building(expander, make_command, operands)
    context = form.car.environment if type(form.car) is Alias else env  # A macro's names are its own.
    names = [lisp_name(expander, symbol(other), context) for other in sorted(names_in(items) - {name})]
    return building(expander, make_setter, [Const(len(names)), *names, *operands])


def names_in(items: list[Value]) -> set[str]:
    """The variables that the arguments of a command such as `read` or `export` may name."""
    heads = [item.cdr.car if type(item) is Pair and type(item.cdr) is Pair else item for item in items]
    texts = [getattr(head, "name", head) for head in heads]
    return {name for text in texts if type(text) is str and (name := text.partition("=")[0]).isidentifier()}


@exports.procedure("sh-cmd", expansion=expand_command)
def sh_cmd(*words: Value) -> Job:
    """A simple command. A word that is a procedure is called each time that the command starts."""
    return make_command(None, *words)


@exports.special("sh-assign")
def assign(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-assign name word)
    NAME=WORD, as an item of sh-cmd."""
    name, word = expander.operands(form, env, 2, 2)
    operands = [lisp_name(expander, expander.identifier(name), env), expander.expand(word, env)]
    return Native(make_assignment, [Const(expander.span), *operands], expander.span)


@exports.special("sh-io")
def io(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-io descriptor operator word)
    A redirection, as an item of sh-cmd or sh-redirect. DESCRIPTOR is #f for the usual one."""
    operands = expander.expand_each(expander.operands(form, env, 3, 3), env)
    return Native(make_redirection, [Const(expander.span), *operands], expander.span)


def expand_redirect(expander: Expander, form: Pair, env: Environment) -> Node:
    operands = expander.expand_each(expander.operands(form, env, 1), env)
    node = building(expander, redirect_meant, [Service("shell"), *operands])
    node.complaint = getattr(operands[0], "complaint", None)
    return node


def redirect_meant(span: Span | None, shell: Shell, job: Value, *redirections: Value) -> Job | None:
    if isinstance(job, Job) and type(job) is not Job:
        return redirect(span, job, *redirections)
    from stdlib.shell.procedures.arguments import job_meant

    target = job_meant(shell, job)
    if target is not shell.root.job and job is not False:
        return redirect(span, target, *redirections)
    keeper = make_command(span, "global" if target is shell.root.job else "builtin", "exec")
    with shell.signals.shield():
        shell.run(redirect(span, keeper, *redirections))
    return None


@exports.procedure("sh-redirect", needs="shell", expansion=expand_redirect)
def sh_redirect(shell: Shell, job: Value, *redirections: Value) -> Job | None:
    """(sh-redirect job [descriptor] operator target ...)
    Add redirections to JOB, and return it. The operator is a symbol such as '> or '>&.
    For #t and #f, which are running, they apply at once, as with `global exec` and `exec`, and it gives void."""
    return redirect_meant(None, shell, job, *redirections)


# Compound jobs


def export_constructor(name: str, doc: str) -> None:
    builder = CONSTRUCTORS[name]

    def construct(*jobs: Value) -> Value:
        return builder(None, *jobs)

    construct.__doc__ = doc
    exports.procedure(name, expansion=placed(builder))(construct)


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
