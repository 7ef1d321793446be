"""What Python does when it ends, which it would never get to do, since the shell ends by `os._exit`."""

from __future__ import annotations

import atexit
import gc
import io
import os
import threading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.python.bridge import Bridge

FILE_TYPES = (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom)


class Shutdown:
    def __init__(self, bridge: Bridge) -> None:
        self.bridge = bridge
        self.hooks = bridge.shell.session.exit_hooks
        self.hooks.insert(0, self.finish)
        self.has_files = False  # Python code has opened a file for writing.
        self.may_hold_output = False
        os.register_at_fork(before=self.flush_before_fork)

    def note_entry(self) -> None:
        self.may_hold_output = True
        # This is a child, and those were the parent's.
        if self.hooks is not self.bridge.shell.session.exit_hooks:
            atexit._clear()
            self.hooks = self.bridge.shell.session.exit_hooks
            self.hooks.insert(0, self.finish)

    def flush_before_fork(self) -> None:
        """Otherwise both processes would write what the files hold."""
        if self.may_hold_output and not self.bridge.is_inside:
            self.may_hold_output = False
            self.flush_files()

    def finish(self) -> None:
        try:
            with self.bridge.shell.signals.expose():
                self.bridge.run(vars(threading)["_shutdown"])
                self.bridge.run(atexit._run_exitfuncs)
        finally:
            self.flush_files()

    def flush_files(self) -> None:
        for file in gc.get_objects() if self.has_files else ():
            if issubclass(type(file), FILE_TYPES):
                try:
                    file.flush()
                except OSError as error:
                    self.bridge.shell.tell(f"consh: cannot write to {file.name}: {error.strerror}\n")
                except ValueError:  # It is closed.
                    pass
