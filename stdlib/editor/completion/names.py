"""Completes the names that the shell itself knows."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from lisp.load.libraries import EXTENSIONS
from stdlib.editor.completion.choices import Choice
from stdlib.editor.completion.files import is_program, listing, paths, programs
from stdlib.editor.completion.place import Place
from stdlib.editor.state.settings import settings_of
from stdlib.shell.shell import Shell
from stdlib.shell.words.variables import NAMED_SPECIALS


def among(names: Iterable[str], place: Place, describe: Callable[[str], str] | None = None) -> list[Choice]:
    return [
        Choice(
            name, name[len(place.prefix) :], place.quote, True, partial(describe, name) if describe else str
        )
        for name in sorted(set(names))
        if name.startswith(place.prefix)
    ]


def commands(shell: Shell, place: Place) -> list[Choice]:
    found = (
        [] if "/" in place.prefix else among(shell.commands.names() | programs(shell, place.prefix), place)
    )
    return found or paths(place.prefix, place.quote, is_program)


def variables(shell: Shell, place: Place) -> list[Choice]:
    lisp = shell.lisp
    own = lisp.visible_names() - lisp.standard.homes.keys() - lisp.program.imports.keys()
    names = [
        *NAMED_SPECIALS,
        *(name for name, variable in shell.scope.all_variables().items() if variable.value is not None),
        *(name for name in own if (value := lisp.value_of(name)) is not None and not callable(value)),
    ]
    if place.kind == "braced-variable":
        return [choice._replace(rest=choice.rest + "}", ends_word=False) for choice in among(names, place)]
    choices = among(filter(str.isidentifier, names), place)
    return [choice._replace(ends_word=place.kind != "variable") for choice in choices]


def jobs(shell: Shell, place: Place) -> list[Choice]:
    titles = {f"%{job.id}": job.title() for job in shell.jobs.all()}
    return among(titles, place, titles.__getitem__)


def symbols(shell: Shell, place: Place) -> list[Choice]:
    from stdlib.shell.toplevel.documentation import signature

    def describe(name: str) -> str:
        """Finding a signature may load a library."""
        return (
            settings_of(shell).callbacks.run(signature, "completion", partial(signature, shell, name)) or ""
        )

    return among(shell.lisp.visible_names(), place, describe)


def libraries(shell: Shell, place: Place) -> list[Choice]:
    """The next part of a library's name."""
    known, depth = shell.lisp.libraries, len(place.earlier)
    names = [tuple(name.split()) for name in ("consh", *known.selections, *known.importers, *known.known)]
    parts = [name[depth] for name in names if name[:depth] == place.earlier and len(name) > depth]
    for root in known.search_path(None):
        parts += libraries_in(os.path.join(root, *place.earlier), may_nest=root != "." or depth > 0)
    is_last = {name[-1] for name in names if name[:-1] == place.earlier} if depth else set()
    choices = among((part for part in parts if "/" not in part), place)  # The files of (consh) have no name.
    return [choice._replace(ends_word=choice.label not in is_last) for choice in choices]


def libraries_in(folder: str, may_nest: bool) -> Iterator[str]:
    """Without `may_nest`, a folder counts only if there is a library directly in it."""
    for name in listing(folder):
        path = os.path.join(folder, name)
        if name.endswith(EXTENSIONS):
            yield os.path.splitext(name)[0]
        elif os.path.isdir(path) and (may_nest or any(inner.endswith(EXTENSIONS) for inner in listing(path))):
            yield name
