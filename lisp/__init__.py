"""A small Scheme that knows nothing of shells. docs/architecture.md gives a reading order."""

import time

STARTED = time.time_ns()  # A file of ours that is newer than this may not be the one that is running.
