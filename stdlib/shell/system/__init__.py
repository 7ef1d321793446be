"""The system calls. Each kernel resource has one module that owns it."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal as signal
else:
    import _signal as signal  # noqa: F401 - `signal` itself imports `enum`, which is slow
