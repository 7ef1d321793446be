"""A small Scheme that knows nothing of shells. Each folder uses only those before it:

values, text, runtime, expand, compile, load
"""

import time

STARTED = time.time_ns()  # A file of ours that is newer than this may not be the one that is running.

PROVIDES = {
    "expand/forms.py": """quote if lambda set! begin define define-syntax let-syntax letrec-syntax import
        define-library else => _ ... unquote unquote-splicing %used-as""",
}
