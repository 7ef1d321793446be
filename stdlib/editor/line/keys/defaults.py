"""prompt_toolkit's own keys. It would make those of both Emacs and vi, and the first prompt would wait for that."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

from prompt_toolkit.application import application
from prompt_toolkit.enums import EditingMode
from prompt_toolkit.key_binding import DynamicKeyBindings, KeyBindingsBase, merge_key_bindings
from prompt_toolkit.key_binding.bindings import basic, emacs, vi

LOADERS = {
    EditingMode.EMACS: (emacs.load_emacs_bindings, emacs.load_emacs_shift_selection_bindings),
    EditingMode.VI: (vi.load_vi_bindings,),
}


@cache
def default_keys(mode: EditingMode) -> KeyBindingsBase:
    return merge_key_bindings([basic.load_basic_bindings(), *(load() for load in LOADERS[mode])])


@contextmanager
def default_keys_on_demand(mode: Callable[[], EditingMode]) -> Iterator[None]:
    """For an Application that is made inside this. It has no parameter for them."""
    names = vars(application)
    usual = names["load_key_bindings"]
    names["load_key_bindings"] = lambda: DynamicKeyBindings(lambda: default_keys(mode()))
    try:
        yield
    finally:
        names["load_key_bindings"] = usual
