"""The commands that were typed. `records` is the file, and `store` searches it."""

from stdlib.editor.history.store import entries

__all__ = ["entries"]
