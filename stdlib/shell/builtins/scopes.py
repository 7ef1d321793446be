"""Builtins that act on a scope other than their own: `global`, `parent` and `exec`."""

from __future__ import annotations

from lisp.values.errors import Exit
from stdlib.shell.builtins.arguments import parse_options
from stdlib.shell.jobs import programs
from stdlib.shell.state.commands import Builtins
from stdlib.shell.state.scope import Scope
from stdlib.shell.system.spawning import changed_level
from stdlib.shell.system.status import SUCCESS, USAGE, CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status
    from stdlib.shell.system.streams import Stream

builtins = Builtins()


def run_builtin(shell: Shell, words: list[Value], or_defined: bool = False) -> Status:
    name = words[0] if words and type(words[0]) is str else ""
    builtin = shell.commands.builtin(name) or (shell.commands.find(name) if or_defined else None)
    if builtin is None:
        raise CommandError(
            f"{words[0]} is not a builtin" if words else "expected a builtin", 1 if words else USAGE
        )
    return builtin.run(shell, builtin.accept(words[1:]))


def run_at(shell: Shell, target: Scope, words: list[Value]) -> Status:
    """Run a builtin as if it stood in `target`, with the descriptors that it has here."""
    here, visitor = shell.scope, Scope(target, shell.scope.job, encloses=False)
    if words[:1] == ["exec"] and len(words) == 1:
        return keep_redirections(shell, target)
    visitor.streams, options, arguments = here.streams, target.options, target.arguments
    shell.working_directory.move(visitor.directory, coming_back=here.directory is not target.directory)
    with shell.visit(visitor):
        try:
            return run_builtin(shell, words, or_defined=True)
        finally:
            for scope in reversed(here.up_to(target)[:-1]):
                assert scope.parent
                scope.options = scope.options - (options - target.options) | (target.options - options)
                scope.directory = scope.directory if scope.owns_directory else scope.parent.directory
                scope.arguments = scope.parent.arguments if scope.arguments is arguments else scope.arguments


@builtins.command("builtin", takes_assignments=True)
def builtin(shell: Shell, arguments: list[Value]) -> Status | None:
    """builtin NAME [ARG ...]
    Run the builtin NAME, even if an alias or another command has that name."""
    return run_builtin(shell, arguments) if arguments else None


@builtins.command("global", takes_assignments=True)
def global_(shell: Shell, arguments: list[Value]) -> Status:
    """global BUILTIN [ARG ...]
    Run a builtin, or a command defined in Lisp, on the shell itself, and not on the enclosing scope."""
    return run_at(shell, shell.root, arguments)


@builtins.command("parent", takes_assignments=True)
def parent(shell: Shell, arguments: list[Value]) -> Status:
    """parent BUILTIN [ARG ...]
    Run a builtin, or a command defined in Lisp, on the scope around the enclosing one."""
    inner = shell.scope.enclosing()
    return run_at(
        shell, inner.parent.enclosing() if inner.parent and inner is not shell.root else inner, arguments
    )


@builtins.command("exec")
def exec_(shell: Shell, arguments: list[str]) -> Status:
    """exec [-c] [-a NAME] [PROGRAM [ARG ...]]
    Replace the shell with PROGRAM: under another NAME with -a, and with no variables with -c.
    With no program, keep this command's redirections for the rest of the enclosing scope."""
    options, words = parse_options(arguments, "ca:")
    if not words:
        return keep_redirections(shell, shell.scope.enclosing())
    try:
        program = programs.program_for(shell, words)
        program.arguments = [options.get("a") or words[0], *words[1:]]
        if "c" in options:
            program.environment = {}
        elif level := program.environment.get("SHLVL"):  # The program takes our place, and is not inside us.
            program.environment = program.environment | {"SHLVL": changed_level(level, -1)}
        shell.lisp.save_cache()
        programs.become(shell, program)
    except CommandError as error:
        if shell.session.interactive:
            raise
        raise Exit(shell.complain(error, shell.scope.job).exit_code) from None


def keep_redirections(shell: Shell, target: Scope) -> Status:
    here = shell.scope
    shell.streams.settle()
    changes = {number: here.streams.get(number) for number in changed_descriptors(here)}
    copies = {
        number: stream and stream.copy()
        for number, stream in changes.items()
        if not (stream and is_process_substitution(number, stream))
    }
    chain = here.up_to(target)[1:]
    replaced = [
        keep(shell, number, copy, copy is not changes[number], chain) for number, copy in copies.items()
    ]
    in_use = [stream for scope in here.up_to(shell.root)[1:] for stream in scope.streams.values()]
    for former in replaced:
        if former and former not in in_use:
            former.close()
    return SUCCESS


def is_process_substitution(number: int, stream: Stream) -> bool:
    return stream.is_pipe_end and stream.descriptor == number


def changed_descriptors(scope: Scope) -> list[int]:
    outer = scope.parent.streams if scope.parent else {}
    return [
        number for number in {*scope.streams, *outer} if scope.streams.get(number) is not outer.get(number)
    ]


def keep(shell: Shell, number: int, kept: Stream | None, is_new: bool, chain: list[Scope]) -> Stream | None:
    """Change a descriptor along `chain`, but not beyond a scope that has redirected it itself. Give what it was."""
    last = next(
        (index for index, scope in enumerate(chain) if number in changed_descriptors(scope)), len(chain)
    )
    chain = chain[: last + 1]
    former = chain[-1].streams.get(number)
    chain[-1].owned = [owned for owned in chain[-1].owned if owned in shell.streams.open]
    if kept and is_new:
        chain[-1].own(kept)
    for scope in chain:
        scope.connect(number, kept)
    return former
