"""The procedures through which Lisp runs and inspects jobs."""
