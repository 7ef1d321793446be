"""The variables and directory of a job."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, text_of
from lisp.values.data import MISSING, NIL, Pair, Symbol, cons, make_list, symbol, values
from lisp.values.errors import ArgumentError
from stdlib.shell.jobs.lisp import LoneExpression
from stdlib.shell.procedures.arguments import job_meant, scope_of
from stdlib.shell.state.variables import UNSET, Variable, joined
from stdlib.shell.system.directories import resolve
from stdlib.shell.words.expressions import value_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell
    from stdlib.shell.state.scope import Scope
    from stdlib.shell.state.variables import Text

exports = Exports()
EXPORT, PRIVATE, ALL = symbol("export"), symbol("private"), symbol("all")


def name_of(value: Value) -> str:
    name = value.name if type(value) is Symbol else text_of(value)
    if not name or "=" in name or "\0" in name:
        raise expected("a variable name", value)
    return name


def variable_of(shell: Shell, job: Value, name: Value) -> Variable:
    return scope_of(shell, job_meant(shell, job)).variable(name_of(name))


def lisp_value(value: Text) -> Value:
    return value if isinstance(value, str) else make_list(value)


def is_exported(visibility: Value) -> bool:
    if visibility is not EXPORT and visibility is not PRIVATE:
        raise expected("'export or 'private", visibility)
    return visibility is EXPORT


def job_to_change(shell: Shell, value: Value) -> Job:
    """A lone expression or a command's body stands in its caller's scope, so that is what #f means there."""
    scope = shell.scope
    if value is False and (scope.can_return or isinstance(scope.job, LoneExpression)):
        return scope.enclosing().held_job(shell)
    return job_meant(shell, value)


def give(shell: Shell, job: Job, name: str, variable: Variable) -> None:
    """What a program gives to a job lasts through its later runs."""
    scope = scope_of(shell, job)
    if scope.variable(name).readonly and variable.value is not scope.lookup(name):
        raise ArgumentError(f"{name} is read-only")
    scope.put(name, variable)
    if job is not shell.root.job:
        job.variables = (job.variables or {}) | {name: variable}


@exports.procedure("sh-env-ref", needs="shell")
def env_ref(shell: Shell, job: Value, name: Value, default: Value = "") -> Value:
    """The variable NAME as JOB sees it: a string, or a list of them. If it is unset, DEFAULT or else ""."""
    value = variable_of(shell, job, name).value
    return default if value is None else lisp_value(value)


@exports.procedure("sh-env-set!", needs="shell")
def env_set(shell: Shell, job: Value, name: Value, value: Value, visibility: Value = MISSING) -> None:
    """Give JOB its own variable NAME. VISIBILITY is 'export or 'private, and stays as it was unless given."""
    exported = variable_of(shell, job, name).exported if visibility is MISSING else is_exported(visibility)
    words = value_words(value, shell, None)
    is_list = type(value) is Pair or value is NIL or len(words) != 1
    give(shell, job_to_change(shell, job), name_of(name), Variable(words if is_list else words[0], exported))


@exports.procedure("sh-env-delete!", needs="shell")
def env_delete(shell: Shell, job: Value, name: Value) -> None:
    """Make the variable NAME unset for JOB."""
    give(shell, job_to_change(shell, job), name_of(name), UNSET)


@exports.procedure("sh-env-visibility-ref", needs="shell")
def visibility_ref(shell: Shell, job: Value, name: Value) -> Value:
    """Two values: the variable NAME as JOB sees it, and 'export or 'private. Both are #f if it is unset."""
    variable = variable_of(shell, job, name)
    if variable.value is None:
        return values(False, False)
    return values(lisp_value(variable.value), EXPORT if variable.exported else PRIVATE)


@exports.procedure("sh-env-visibility-set!", needs="shell")
def visibility_set(shell: Shell, job: Value, name: Value, visibility: Value) -> None:
    """Make the variable NAME 'export or 'private for JOB, and keep its value."""
    former = variable_of(shell, job, name)
    give(
        shell,
        job_to_change(shell, job),
        name_of(name),
        Variable(former.value, is_exported(visibility), former.readonly),
    )


@exports.procedure("sh-env-copy", needs="shell")
def env_copy(shell: Shell, job: Value, which: Value = ALL) -> Value:
    """A new hash table of the variables that JOB sees. WHICH is 'all, unless it is 'export or 'private."""
    variables = scope_of(shell, job_meant(shell, job)).all_variables()
    entries = [
        cons(name, lisp_value(variable.value))
        for name, variable in variables.items()
        if variable.value is not None and (which is ALL or variable.exported == is_exported(which))
    ]
    return shell.call(shell.lisp.standard.value("alist->hash-table"), make_list(entries))


@exports.procedure("get-environment-variable", needs="shell")
def get_environment_variable(shell: Shell, name: Value) -> Value:
    """The exported variable NAME of the current job, or #f."""
    variable = shell.scope.variable(text_of(name))
    return variable.exported and variable.value is not None and joined(variable.value)


@exports.procedure("get-environment-variables", needs="shell")
def get_environment_variables(shell: Shell) -> Value:
    """The exported variables of the current job, as a list of (name . value)."""
    return make_list([cons(name, value) for name, value in shell.scope.environment().items()])


def directory_of(scope: Scope) -> str:
    while not scope.owns_directory and scope.parent:  # Once it has ended, its own copy is not kept up.
        scope = scope.parent
    return scope.directory.path


@exports.procedure("sh-cwd", needs="shell")
def cwd(shell: Shell, job: Value = False) -> str:
    """The directory of JOB, or of the current job."""
    return directory_of(scope_of(shell, job_meant(shell, job)))


@exports.procedure("sh-cd", needs="shell")
def cd(shell: Shell, job: Value, directory: Value = MISSING) -> None:
    """(sh-cd [job] directory)
    Give JOB a directory of its own. With no job, move the enclosing scope, as cd does."""
    with shell.signals.shield():
        if directory is MISSING:
            path = resolve(shell.scope.directory.path, text_of(job), is_here=True)
            shell.change_directory(shell.scope.enclosing(), path)
            return
        job = job_to_change(shell, job)
        scope = scope_of(shell, job)
        path = resolve(directory_of(scope), text_of(directory))
        shell.change_directory(scope, path)
        if job is not shell.root.job:
            job.directory = path
            give(shell, job, "PWD", scope.variable("PWD"))
