"""Regular expressions that cost nothing until they are used. To import `re` takes longer than a short pipeline."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from re import compile as Pattern
else:

    class Pattern:
        def __init__(self, source: str) -> None:
            self.pattern = source

        def __getattr__(self, name: str) -> object:
            import re

            method = vars(self)[name] = getattr(re.compile(self.pattern), name)
            return method


__all__ = ["Pattern"]
