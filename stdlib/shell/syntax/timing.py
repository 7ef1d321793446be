"""The syntax of `time JOB`, and what `(time expression)` is built on."""

from __future__ import annotations

from lisp.expand.core import Const
from lisp.expand.exports import Exports
from shellsyntax.timing import POSIX_FORMAT
from stdlib.parameters import current_error
from stdlib.ports import flush_output
from stdlib.shell.jobs.timing import Stopwatch
from stdlib.shell.syntax.plans import Braces

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair, Value
    from stdlib.shell.shell import Shell

exports = Exports()


@exports.special("sh-time")
def timed(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-time job ["-p"])
    The form of `time job`: a job that runs JOB, and then says on stderr how long that took."""
    job, *options = expander.operands(form, env, 1, 2)
    if options not in ([], [POSIX_FORMAT]):
        raise expander.malformed(form, env)
    return Braces("sh-time", expander.span, [expander.expand(job, env), *map(Const, options)])


@exports.procedure("%stopwatch")
def stopwatch() -> Value:
    """A stopwatch that has just been started."""
    return Stopwatch()


@exports.procedure("%report-time", needs="shell")
def report_time(shell: Shell, stopwatch: Value) -> None:
    """Write what STOPWATCH shows to the current error port."""
    flush_output()
    current_error().write(stopwatch.report(shell))
