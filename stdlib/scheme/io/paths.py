"""File names as text."""

from __future__ import annotations

import os

from lisp.expand.exports import Exports
from lisp.runtime.arguments import text_of
from lisp.values.data import new_string
from stdlib.scheme.io.files import from_path, path_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


def split_path(path: Value) -> tuple[str, str]:
    """As dirname and basename do."""
    text = text_of(path)
    directory, name = os.path.split(text.rstrip("/") or text[:1])
    return directory or ".", name or directory


@exports.procedure("path-join")
def path_join(path: Value, *parts: Value) -> Value:
    """PATH and PARTS with a slash between each. A part that is absolute replaces what came before it."""
    return new_string(os.path.join(text_of(path), *map(text_of, parts)))


@exports.procedure("path-directory")
def path_directory(path: Value) -> Value:
    """All but the last part of PATH, as dirname gives it."""
    return new_string(split_path(path)[0])


@exports.procedure("path-name")
def path_name(path: Value) -> Value:
    """The last part of PATH, as basename gives it."""
    return new_string(split_path(path)[1])


@exports.procedure("path-extension")
def path_extension(path: Value) -> Value:
    """What follows the last dot in the last part of PATH, or "". A leading dot does not count."""
    return new_string(os.path.splitext(text_of(path))[1][1:])


@exports.procedure("path-strip-extension")
def path_strip_extension(path: Value) -> Value:
    """PATH without its extension and the dot before that."""
    return new_string(os.path.splitext(text_of(path))[0])


@exports.procedure("path-normalize")
def path_normalize(path: Value) -> Value:
    """PATH without needless slashes, . and .. parts. It does not look at the files."""
    return new_string(os.path.normpath(text_of(path)))


@exports.procedure("path-absolute?")
def is_absolute(path: Value) -> bool:
    """Whether PATH starts at the root."""
    return text_of(path).startswith("/")


@exports.procedure("path-absolute")
def path_absolute(path: Value) -> Value:
    """PATH from the root, normalized."""
    return from_path(os.path.abspath(path_of(path)))


@exports.procedure("path-real")
def path_real(path: Value) -> Value:
    """PATH from the root, with every symbolic link resolved."""
    return from_path(os.path.realpath(path_of(path)))


@exports.procedure("path-relative")
def path_relative(path: Value, start: Value = ".") -> Value:
    """The way to PATH from the directory START."""
    return from_path(os.path.relpath(path_of(path), path_of(start)))
