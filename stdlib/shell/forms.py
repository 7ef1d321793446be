"""The syntax of jobs: what the forms that the reader emits expand to."""

from __future__ import annotations

from lisp.core import Const, Native, Service
from lisp.environment import Alias
from lisp.errors import expected, procedure_of, text_of
from lisp.exports import Exports, label
from lisp.values import Pair, Symbol, symbol
from stdlib.shell.jobs.command import Assignment, Command
from stdlib.shell.jobs.compound import And, Background, List, Not, Or, Pipeline, Subshell
from stdlib.shell.jobs.job import Job
from stdlib.shell.redirections import COPIES, OPERATORS, Redirection
from stdlib.shell.words import Word, lisp_name, to_word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.core import Node
    from lisp.environment import Environment
    from lisp.expander import Expander
    from lisp.exports import Expansion
    from lisp.source import Span
    from lisp.values import Procedure, Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.status import Status
    from stdlib.shell.words import LispName

exports = Exports()
NEVER_RUN = ("this job is built but never run", "run it with (sh-run {...}), or test it with sh-if")
SETTERS = frozenset({"set", "read", "export", "readonly", "printf", "global", "parent", "builtin", "command"})
ITEMS = (Word, Assignment, Redirection)
PIPES = {"|": "|", "|&": "|&", "&|": "|&", "2|": "2|"}


def building(expander: Expander, builder: Procedure, operands: list[Node]) -> Native:
    node = Native(builder, [Const(expander.span), *operands], expander.span)
    node.complaint = NEVER_RUN
    return node


def placed(builder: Procedure) -> Expansion:
    """A constructor is a procedure, but a call of one also gives the job its place in the source."""
    return lambda expander, form, env: building(
        expander, builder, expander.expand_each(expander.operands(form, env), env)
    )


def job_of(value: Value) -> Job:
    if not isinstance(value, Job):
        raise expected("a job", value)
    return value


def operator_of(value: Value) -> str:
    return value.name if type(value) is Symbol else text_of(value)


@exports.special("sh-do")
def do(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-do job)
    Run JOB as a top-level command. The reader puts this around each one."""
    job = expander.expand(expander.operands(form, env, 1, 1)[0], env)
    return Native(run_command, [Service("shell"), job], expander.span)


def run_command(shell: Shell, job: Value) -> Status:
    with shell.signals.shield():
        if shell.task and shell.task.is_one_command:
            shell.task.job, shell.task.is_one_command = job_of(job), False
        return shell.run(job_of(job))


# Simple commands


def make_command(span: Span | None, *items: Value) -> Command:
    for item in items:
        if type(item) is not str and not isinstance(item, ITEMS):
            return Command(span, *[item if isinstance(item, ITEMS) else to_word(item) for item in items])
    return Command(span, *items)


def make_setter(span: Span | None, count: int, *operands: Value) -> Command:
    command = make_command(span, *operands[count:])
    command.lisp_names = operands[:count]
    return command


def expand_command(expander: Expander, form: Pair, env: Environment) -> Node:
    items = expander.operands(form, env)
    operands = expander.expand_each(items, env)
    words = [item for item in items if type(item) is str]
    if not words or words[0] not in SETTERS:
        return building(expander, make_command, operands)
    context = form.car.environment if type(form.car) is Alias else env  # A macro's names are its own.
    names = [lisp_name(expander, symbol(name), context) for name in names_in(items) if name != words[0]]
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
    return Native(make_assignment, [*operands, Const(expander.span)], expander.span)


def make_assignment(name: LispName, value: Value, span: Span | None) -> Assignment:
    return Assignment(name, to_word(value), span)


@exports.special("sh-io")
def io(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-io descriptor operator word)
    A redirection, as an item of sh-cmd or sh-redirect. DESCRIPTOR is #f for the usual one."""
    operands = expander.expand_each(expander.operands(form, env, 3, 3), env)
    return Native(make_redirection, [*operands, Const(expander.span)], expander.span)


def make_redirection(number: Value, operator: Value, target: Value, span: Span | None = None) -> Redirection:
    name = operator_of(operator)
    if name not in OPERATORS:
        raise expected(f"one of {' '.join(OPERATORS)}", operator)
    if number is not False and type(number) is not int:
        number = to_word(number)
        if not hasattr(number, "evaluate"):
            raise expected("a descriptor number", number)
    return Redirection(
        number, name, target if type(target) is int and name in COPIES else to_word(target), span
    )


def redirect(span: Span | None, job: Value, *parts: Value) -> Job:
    rest, added = list(parts), []
    while rest:
        if type(rest[0]) is Redirection:
            added.append(rest.pop(0))
            continue
        number = rest.pop(0) if type(rest[0]) is int or callable(rest[0]) else False
        if len(rest) < 2:
            raise expected("an operator and a target", rest[0] if rest else number)
        added.append(make_redirection(number, rest.pop(0), rest.pop(0), span))
    target = job_of(job)
    target.redirections = [*target.redirections, *added]
    return target


def expand_redirect(expander: Expander, form: Pair, env: Environment) -> Node:
    operands = expander.expand_each(expander.operands(form, env, 1), env)
    node = building(expander, redirect, operands)
    node.complaint = getattr(operands[0], "complaint", None)
    return node


@exports.procedure("sh-redirect", expansion=expand_redirect)
def sh_redirect(job: Value, *redirections: Value) -> Job:
    """(sh-redirect job [descriptor] operator target ...)
    Add redirections to JOB, and return it. The operator is a symbol such as '> or '>&."""
    return redirect(None, job, *redirections)


# Compound jobs


def make_and(span: Span | None, *jobs: Value) -> Job:
    return And(span, *[job_of(job) for job in jobs])


def make_or(span: Span | None, *jobs: Value) -> Job:
    return Or(span, *[job_of(job) for job in jobs])


def make_not(span: Span | None, *jobs: Value) -> Job:
    return Not(span, only(jobs))


def make_background(span: Span | None, *jobs: Value) -> Job:
    return Background(span, only(jobs))


def make_group(span: Span | None, *jobs: Value) -> Job:
    job = only(jobs)
    if isinstance(job, And | Or | Not):
        job.is_scope = True
        return job
    return List(span, job)


def only(jobs: tuple[Value, ...]) -> Job:
    if len(jobs) != 1:
        raise expected("one job", list(jobs))
    return job_of(jobs[0])


def in_sequence(parts: tuple[Value, ...]) -> list[Job]:
    jobs: list[Job] = []
    for part in parts:
        if jobs and part in ("&", symbol("&")):
            jobs[-1] = Background(jobs[-1].span, jobs[-1])
        elif part not in (";", symbol(";")):
            jobs.append(job_of(part))
    return jobs


def make_list(span: Span | None, *parts: Value) -> Job:
    return List(span, *in_sequence(parts))


def make_subshell(span: Span | None, *parts: Value) -> Job:
    return Subshell(span, *in_sequence(parts))


def make_pipeline(span: Span | None, *parts: Value) -> Job:
    items: list[Job | str] = []
    for index, part in enumerate(parts):
        between_stages = 0 < index < len(parts) - 1 and isinstance(items[-1], Job)
        pipe = PIPES.get(operator_of(part)) if between_stages and type(part) in (str, Symbol) else None
        items.append(pipe or job_of(part))
    return Pipeline(span, *items) if items else And(span)


def export_constructor(name: str, builder: Procedure, doc: str) -> None:
    def construct(*jobs: Value) -> Value:
        return builder(None, *jobs)

    construct.__doc__ = doc
    exports.procedure(name, expansion=placed(label(builder, name, hidden=1)))(construct)


for _name, _builder, _doc in (
    ("sh-and", make_and, "A job that runs JOBS until one fails: a && b."),
    ("sh-or", make_or, "A job that runs JOBS until one succeeds: a || b."),
    ("sh-not", make_not, "(sh-not job)\nA job that succeeds if JOB fails: ! a."),
    (
        "sh-list",
        make_list,
        "A job that runs JOBS in turn, as a scope: {a; b}. '& puts the one before it in the background.",
    ),
    ("sh-subshell", make_subshell, "Like sh-list, but nothing that JOBS do reaches the caller: [a; b]."),
    (
        "sh-pipe",
        make_pipeline,
        'A pipeline: a | b. Between two jobs, "|&" pipes both streams and "2|" only stderr.',
    ),
    ("sh-background", make_background, "(sh-background job)\nA job that starts JOB and does not wait: a &."),
    ("sh-group", make_group, "(sh-group job)\nJOB as a scope for cd and assignments: {a && b}."),
):
    export_constructor(_name, _builder, _doc)


# Lisp as a job


def make_expression(span: Span | None, kind: str, code: Value) -> Job:
    from stdlib.shell.jobs import lisp

    job: Job = getattr(lisp, kind)(span, code)
    return job


def export_expression(name: str, kind: str, doc: str) -> None:
    def expand(expander: Expander, form: Pair, env: Environment) -> Node:
        word = Pair()
        word.car, word.cdr = expander.rename("sh-lisp"), form.cdr
        return building(expander, make_expression, [Const(kind), expander.expand(word, env)])

    expand.__doc__ = f"({name} expression)\n{doc}"
    exports.special(name)(expand)


export_expression(
    "sh-lisp-job", "LispJob", "A job that evaluates EXPRESSION, whose value is its status: $(f x)."
)
export_expression("sh-value", "LoneExpression", "EXPRESSION as a command with no other word: a && (f x).")
export_expression(
    "sh-value-command", "BracketedExpression", "Like sh-value, but strings are a command: {(f x)}."
)


@exports.procedure("sh-expr")
def sh_expr(procedure: Value) -> Job:
    """A Lisp job that calls PROCEDURE, which takes nothing or the job. Its value is the job's status."""
    return make_expression(None, "LispJob", to_word(procedure_of(procedure)))
