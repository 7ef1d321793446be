"""Expands words for Lisp, with no command to run."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected
from lisp.values.data import new_string
from stdlib.shell.braces.templates import list_of_words, with_lexicals
from stdlib.shell.jobs.command import Assignment
from stdlib.shell.jobs.redirections import Redirection
from stdlib.shell.words.base import Joined, as_text, expand_value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.words.base import Word

exports = Exports()


def words_of(job: Value) -> list[str | Word]:
    if not hasattr(job, "words"):
        raise expected("a simple command", job)
    return [
        Joined(item.span, f"{item.name.name}=", item.value) if isinstance(item, Assignment) else item
        for item in job.items
        if not isinstance(item, Redirection)
    ]


@exports.procedure("shell-glob", needs="shell")
def shell_glob(shell: Shell, job: Value) -> Value:
    """The list of strings that the words of JOB expand to, as in (shell-glob {*.c}). It may be empty."""
    return list_of_words(shell, words_of(job), job.lexicals)


@exports.procedure("shell-string", needs="shell")
def shell_string(shell: Shell, job: Value) -> Value:
    """The words of JOB as one string, without globbing, as in (shell-string {$HOME/x})."""
    words = words_of(job)
    texts = with_lexicals(
        shell, job.lexicals, lambda _: [as_text(expand_value(word, shell), shell) for word in words]
    )
    return new_string(" ".join(texts))
