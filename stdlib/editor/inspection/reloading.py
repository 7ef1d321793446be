"""`reload`."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from lisp.expand.environment import strip
from lisp.expand.expander import form_of
from lisp.expand.exports import Exports
from lisp.load.library import Library, library_name, show
from lisp.values.data import MISSING
from lisp.values.errors import ArgumentError, FileError, LispError
from lisp.values.source import Source
from stdlib.editor.state.init_file import init_file_path, run_init_file
from stdlib.editor.state.settings import INIT_FILE, settings_of
from stdlib.shell.shell import Shell
from stdlib.shell.toplevel import scripts

if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment, Imports
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair, Value

exports = Exports()


def quote_library_names(expander: Expander, form: Pair, env: Environment) -> Node:
    """(reload (my tools)) needs no quote, just as in `import`."""

    def quoted(operand: Value) -> Value:
        with suppress(LispError):
            if expander.interpreter.libraries.exists(library_name(operand, None), expander.span):
                return form_of(expander.rename("quote"), operand)
        return operand

    operands = form_of(expander.rename("list"), *map(quoted, expander.operands(form, env)))
    return expander.expand(form_of(expander.rename("apply"), form.car, operands), env)


@exports.procedure("reload", needs="shell", expansion=quote_library_names)
def reload(shell: Shell, library: Value = MISSING) -> None:
    """Run the init file again, or load a LIBRARY such as (my tools) again and give its imported names their new
    meanings. The hooks that it added before are taken back. After an error they stay, and so does the old library."""
    if library is MISSING:
        reload_init_file(shell)
    else:
        reload_library(shell, library_name(strip(library), None))


@contextmanager
def replacing_hooks(shell: Shell, owner: str) -> Iterator[None]:
    hooks = settings_of(shell).hooks
    former = {name: [hook for hook in added if hook.owner == owner] for name, added in hooks.items()}

    def put(own: dict[str, list[Value]]) -> None:
        for name, added in hooks.items():
            added[:] = [hook for hook in added if hook.owner != owner] + own.get(name, [])

    put({})
    try:
        yield
    except BaseException:
        put(former)
        raise


def reload_init_file(shell: Shell) -> None:
    if settings_of(shell).is_reading_init_file:
        raise ArgumentError("the init file cannot reload itself")
    if not (path := init_file_path(shell)):
        raise ArgumentError("there is no init file, because $HOME is not set")
    try:
        source = scripts.read_file(path)
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None
    with replacing_hooks(shell, INIT_FILE), shell.signals.shield():
        run_init_file(shell, source)


def reload_library(shell: Shell, name: list[str]) -> None:
    lisp, text = shell.lisp, " ".join(name)
    libraries, program = lisp.libraries, lisp.program
    if text == "consh" or (text in libraries.selections and not libraries.locate(name, None)):
        raise ArgumentError(f"{show(name)} is a part of consh, and does not change")
    if libraries.importer(name):
        raise ArgumentError(f"{show(name)} is no Scheme library", hint="start a new shell to load it again")
    if text not in libraries.known:
        raise ArgumentError(f"{show(name)} has not been imported")
    old = libraries.known.pop(text)
    # The init file may have found it beside itself.
    path = None if libraries.exists(name, None) else init_file_path(shell)
    try:
        with replacing_hooks(shell, show(name)):
            new = libraries.find(name, (Source("reload", "", os.path.realpath(path)), 0, 0) if path else None)
    except BaseException:
        libraries.known[text] = old
        raise
    lisp.linker.import_names(program, Library(renewed(program.imports, old, new), None))


def renewed(imports: Imports, old: Library, new: Library) -> Imports:
    """What the program has of `old`, under the same names. If it had all, it also gets what `new` has added."""
    own = {name: binding for name, binding in old.exports.items() if not isinstance(binding, str)}
    exported_as = {id(binding): name for name, binding in own.items()}
    taken = {
        name: exported_as[id(binding)] for name, binding in imports.items() if id(binding) in exported_as
    }
    fresh = {name: new.exports[export] for name, export in taken.items() if export in new.exports}
    for prefix in {name.removesuffix(export) for name, export in taken.items()}:
        if all(imports.get(prefix + export) is binding for export, binding in own.items()):
            fresh |= {
                prefix + name: binding for name, binding in new.exports.items() if name not in old.exports
            }
    return fresh
