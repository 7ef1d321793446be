"""What one run of a job sees: its variables, directory, descriptors, options and arguments.

Variables are looked up through the parents. The rest is copied from the parent, since it is read
by every command and seldom changed, and a change is passed down to the scopes that are running.
"""

from __future__ import annotations

import os

from lisp.values.errors import LispError
from stdlib.shell.state.variables import UNSET, Variable, joined
from stdlib.shell.system.directories import Directory
from stdlib.shell.system.status import RUNNING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell
    from stdlib.shell.state.variables import Text
    from stdlib.shell.system.directories import WorkingDirectory
    from stdlib.shell.system.streams import Stream, Table


ALWAYS_EXPORTED = frozenset({"PWD", "OLDPWD"})


def read_only(name: str) -> LispError:
    return LispError(f"{name} is read-only")


class Scope:
    __slots__ = (
        *("parent", "job", "encloses", "depth", "variables", "directory", "streams", "options", "arguments"),
        *("owned", "owns_directory", "owns_arguments", "can_return", "piped", "exports"),
    )
    directory: Directory
    streams: Table  # Never changed, only replaced.
    options: frozenset[str]
    arguments: list[str]
    depth: int

    def __init__(self, parent: Scope | None, job: Job, encloses: bool) -> None:
        self.parent = parent
        self.job = job
        self.encloses = encloses
        self.variables = job.variables.copy() if job.variables else {}
        self.owned: list[Stream] = []  # To be closed when the scope ends.
        self.owns_directory = self.owns_arguments = self.can_return = self.piped = False
        self.exports: dict[str, str] | None = None  # Remembered only by the outermost scope.
        if parent is not None:
            self.depth = parent.depth + 1
            self.directory = parent.directory
            self.streams = parent.streams
            self.options = parent.options
            self.arguments = parent.arguments
        if job.directory:
            self.directory, self.owns_directory = Directory(job.directory), True

    def enclosing(self) -> Scope:
        """The scope that `cd`, `set` and assignments change."""
        scope = self
        while not scope.encloses and scope.parent:
            scope = scope.parent
        return scope

    def held_job(self, shell: Shell) -> Job:
        """Its job, for Lisp to hold or to change. Until Lisp asks, a shared one will do."""
        if self.job.is_shared:
            self.job = job = self.job.instance(shell)
            job.scope, job.status = self, RUNNING
        return self.job

    def up_to(self, outer: Scope) -> list[Scope]:
        """This scope and those around it, as far as `outer`. Only `outer`, if this is not inside it."""
        chain = [self]
        while chain[-1] is not outer:
            if chain[-1].parent is None:
                return [outer]
            chain.append(chain[-1].parent)
        return chain

    def variable(self, name: str) -> Variable:
        scope = self
        while name not in scope.variables:
            if scope.parent is None:
                return UNSET
            scope = scope.parent
        return scope.variables[name]

    def lookup(self, name: str) -> Text | None:
        scope = self
        while name not in scope.variables:
            if scope.parent is None:
                return None
            scope = scope.parent
        return scope.variables[name].value

    def text(self, name: str) -> str | None:
        value = self.variable(name).value
        return None if value is None else joined(value)

    def put(self, name: str, variable: Variable) -> None:
        if self.exports is not None and (variable.exported or name in self.exports):
            self.exports = None
        self.variables[name] = variable

    def set(self, name: str, value: Text) -> None:
        """As `assign`, but quick where it only replaces the value of a private variable."""
        scope = self
        while name not in scope.variables:
            if scope.encloses or scope.parent is None:
                return self.assign(name, value)
            scope = scope.parent
        former = scope.variables[name]
        if former.exported or former.readonly or former is UNSET or "allexport" in self.options:
            return self.assign(name, value)
        scope.variables[name] = Variable(value)
        return None

    def set_each(self, names: Sequence[str], values: list[str]) -> None:
        """As `set`, but quick where one scope holds them all. It uses up `values`, and then sets ""."""
        scope = self
        while not (scope.variables or scope.encloses) and scope.parent:
            scope = scope.parent
        variables, exports_all = scope.variables, "allexport" in self.options
        for name in names:
            value, former = values.pop(0) if values else "", variables.get(name, UNSET)
            if exports_all or former is UNSET or former.exported or former.readonly:
                self.set(name, value)
            else:
                variables[name] = Variable(value)

    def assign(
        self, name: str, value: Text | None, exported: bool | None = None, readonly: bool = False
    ) -> None:
        """Set a variable in the enclosing scope, unless a nearer one has its own.

        With None for `value` or `exported`, that stays as it was.
        """
        former = self.variable(name)
        if value is not None and former.readonly:
            raise read_only(name)
        if exported is None:
            exported = former.exported or "allexport" in self.options
        variable = Variable(
            former.value if value is None else value,
            exported or name in ALWAYS_EXPORTED,
            readonly or former.readonly,
        )
        self.holder(name).put(name, variable)

    def holder(self, name: str) -> Scope:
        holder = self
        while name not in holder.variables and not holder.encloses and holder.parent:
            holder = holder.parent
        return holder

    def replace(self, name: str, variable: Variable) -> None:
        if self.variable(name).readonly:
            raise read_only(name)
        self.holder(name).put(name, variable)

    def extend(self, name: str, start: Variable, words: Sequence[str]) -> None:
        """Set a variable to the list of the elements of `start` and then `words`."""
        self.replace(name, start.extended(words, self.variable(name).exported or "allexport" in self.options))

    def unset(self, name: str) -> None:
        self.replace(name, UNSET)

    def all_variables(self) -> dict[str, Variable]:
        return (self.parent.all_variables() if self.parent else {}) | self.variables

    def environment(self) -> dict[str, str]:
        """The exported variables. The caller must not change the result."""
        if self.exports is not None:
            return self.exports
        environment = self.parent.environment() if self.parent else {}
        if self.variables:
            environment = environment.copy()
            for name, variable in self.variables.items():
                if variable.exported and variable.value is not None:
                    environment[name] = joined(variable.value)
                else:
                    environment.pop(name, None)
        if self.parent is None:
            self.exports = environment
        return environment

    def set_options(self, options: frozenset[str]) -> None:
        for scope in self.up_to(self.enclosing()):
            scope.options = options

    def set_arguments(self, arguments: list[str], enclosed: bool = True) -> None:
        """Change $1 onward, out to the scope that has its own. If `enclosed`, the enclosing scope gets its own."""
        scope = self
        while True:
            scope.arguments = [scope.arguments[0], *arguments]
            scope.owns_arguments |= enclosed and scope.encloses
            if scope.owns_arguments or not scope.parent:
                return
            scope = scope.parent

    def change_directory(self, target: Scope, path: str, working_directory: WorkingDirectory) -> None:
        """Move `target` to an absolute path, and with it the scopes from here to there that follow it."""
        former, directory = target.directory, Directory(path)
        followers = [target]
        for scope in reversed(self.up_to(target)[:-1]):
            if scope.owns_directory:
                break
            followers.append(scope)
        if followers[-1] is self:
            working_directory.move(directory, coming_back=not target.owns_directory)
        if target.owns_directory:
            former.release()
        target.owns_directory = True
        for scope in followers:
            scope.directory = directory
        target.put("OLDPWD", Variable(former.path, exported=True))
        target.put("PWD", Variable(path, exported=True))

    def own(self, stream: Stream) -> Stream:
        self.owned.append(stream)
        return stream

    def connect(self, number: int, stream: Stream | None) -> None:
        self.streams = streams = self.streams.copy()
        if stream:
            streams[number] = stream
        else:
            streams.pop(number, None)

    def close(self) -> None:
        while self.owned:
            try:
                self.owned.pop().close()
            except BaseException:
                self.close()
                raise


def outermost_scope(
    job: Job, environment: dict[str, str], directory: Directory, streams: list[Stream]
) -> Scope:
    root = Scope(None, job, encloses=True)
    root.variables = {name: Variable(value, exported=True) for name, value in environment.items()}
    root.variables["PWD"] = Variable(directory.path, exported=True)
    root.variables.setdefault("PPID", Variable(str(os.getppid())))
    root.variables.setdefault("IFS", Variable(" \t\n"))
    root.directory, root.owns_directory = directory, True
    root.streams = {stream.descriptor: stream for stream in streams}
    root.arguments, root.owns_arguments = ["consh"], True
    root.options, root.depth = frozenset(), 0
    return root


def starting_environment() -> dict[str, str]:
    """Our parent's, without the LC_CTYPE that Python adds in the C locale."""
    environment = {name: value for name, value in os.environ.items() if name}
    if "LC_CTYPE" in environment:
        try:
            with open("/proc/self/environ", "rb") as file:
                given = [entry for entry in file.read().split(b"\0") if entry.startswith(b"LC_CTYPE=")]
        except OSError:
            return environment
        del environment["LC_CTYPE"]
        if given:
            environment["LC_CTYPE"] = os.fsdecode(given[0].partition(b"=")[2])
    return environment
