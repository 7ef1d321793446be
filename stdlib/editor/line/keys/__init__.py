"""The keys that consh adds to prompt_toolkit's Emacs and vi keys."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from prompt_toolkit.filters import has_focus
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from stdlib.editor.line.keys.choosing import menu_keys, search_keys, suggestion_keys
from stdlib.editor.line.keys.editing import expression_keys, text_keys, vi_keys
from stdlib.editor.line.keys.entering import ending_keys

if TYPE_CHECKING:
    from lisp.values.data import Procedure
    from stdlib.editor.line.editor import Editor


def all_keys(editor: Editor) -> KeyBindings:
    """Where two bindings of a key apply, the later one wins."""
    keys = KeyBindings()
    for add_to in (text_keys, expression_keys, vi_keys, ending_keys, suggestion_keys, menu_keys, search_keys):
        add_to(keys, editor)

    def handler(procedure: Procedure) -> Callable[[KeyPressEvent], None]:
        return lambda event: editor.run_binding(procedure)

    for sequence, procedure in editor.settings.keys.items():
        keys.add(*sequence, filter=has_focus(editor.input))(handler(procedure))
    return keys
