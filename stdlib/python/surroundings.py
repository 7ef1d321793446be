"""Shows Python code the job's variables, and passes on its changes to them and to the directory."""

from __future__ import annotations

import os

from stdlib.descriptors import hold_high

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell


class Surroundings:
    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.shown = dict(os.environ)  # What `os.environ` held when Python code was last entered.
        self.touched: set[str] = set()  # The variables that Python code has set or unset since.
        self.departure: int | None = None  # The directory that Python code has left, held open.

    def show(self) -> None:
        exported = self.shell.scope.environment()
        if exported is not self.shown and exported != self.shown:
            for name in self.shown.keys() - exported.keys() - {""}:
                os.environ.pop(name, None)
            for name, value in exported.items() - self.shown.items():
                if "=" in name or "\0" in name + value:  # No environment can hold it.
                    os.environ.pop(name, None)
                else:
                    os.environ[name] = value
        self.shown = exported

    def note_departure(self) -> None:
        if self.departure is None:
            self.departure = hold_high(os.open(".", getattr(os, "O_PATH", os.O_RDONLY)))

    def adopt_changes(self) -> None:
        """Do as `cd`, `export` and `unset` would have done."""
        names, self.touched = self.touched, set()
        changes = {name: os.environ.get(name) for name in names}
        if changes:
            self.shown = dict(os.environ)
        if self.departure is not None:
            departure, self.departure = self.departure, None
            self.follow(departure)
        for name, value in changes.items():
            if value == self.shell.scope.environment().get(name):
                continue
            if value is None:
                self.shell.scope.unset(name)
            else:
                self.shell.assign(name, value, exported=True)

    def follow(self, departure: int) -> None:
        """The shell has to make the move itself, to be able to come back."""
        try:
            if os.path.samestat(os.fstat(departure), os.stat(".")):
                return
            arrival = os.getcwd()
        except FileNotFoundError:  # Python code has deleted the directory that it went to.
            return
        finally:
            os.chdir(departure)
            os.close(departure)
        self.shell.change_directory(self.shell.scope.enclosing(), arrival)
