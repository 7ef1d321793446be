"""prompt_toolkit's application, with what must be written around each drawing."""

from __future__ import annotations

from typing import TYPE_CHECKING

from prompt_toolkit.application import Application
from prompt_toolkit.cursor_shapes import DynamicCursorShapeConfig, ModalCursorShapeConfig
from prompt_toolkit.data_structures import Point
from prompt_toolkit.enums import EditingMode
from prompt_toolkit.filters import Filter
from prompt_toolkit.key_binding import DynamicKeyBindings
from prompt_toolkit.styles import BaseStyle

from stdlib.editor.line.highlighting import STYLE
from stdlib.editor.line.keys.defaults import default_keys_on_demand
from stdlib.editor.line.view import View
from stdlib.editor.prompt.styles import END_OF_LINK
from stdlib.editor.terminal.resizing import erase_if_resized

if TYPE_CHECKING:
    from stdlib.editor.line.editor import Editor

ESCAPE_SECONDS = 0.05  # How long Esc may be the start of another key.


class Display(Application[str]):
    def __init__(self, editor: Editor) -> None:
        self.editor = editor
        self.console = console = editor.console
        self.view = View(editor)
        self.marked_input: Point | None = None  # Where the terminal has been told that the input starts.
        with default_keys_on_demand(lambda: self.editing_mode):
            super().__init__(
                self.view.layout,
                key_bindings=DynamicKeyBindings(lambda: editor.keys),
                color_depth=console.color_depth,
                terminal_size_polling_interval=None,
                cursor=DynamicCursorShapeConfig(self.cursor_shapes),
                input=console.input,
                output=console.output,
            )
        self.ttimeoutlen = ESCAPE_SECONDS

    def _create_merged_style(self, include_default_pygments_style: Filter) -> BaseStyle:
        """Parsing the hundreds of styles of widgets that we lack would delay the first prompt."""
        return STYLE

    def cursor_shapes(self) -> ModalCursorShapeConfig | None:
        is_modal = self.editing_mode == EditingMode.VI and "cursor-shape" in self.editor.settings.features
        return (
            ModalCursorShapeConfig() if is_modal and self.editor.shell.scope.text("TERM") != "linux" else None
        )

    def start_prompt(self) -> None:
        with self.console.device.gathering():
            self.console.start_line("%")
            self.console.reports.start_prompt()
            self.console.write(self.editor.prompts.codes)
        self.marked_input = None

    def erase(self) -> None:
        erase_if_resized(self.editor.shell, self.renderer, self.console.size().columns)
        self.renderer.erase()

    def _on_resize(self) -> None:
        self.erase()
        self._redraw()

    def _redraw(self, render_as_done: bool = False) -> None:
        with self.console.device.gathering():
            # A key may be heard before the signal of a resize is.
            erase_if_resized(self.editor.shell, self.renderer, self.console.size().columns)
            is_live = self.is_running and not render_as_done
            self.view.lower_rows = self.view.compute_lower_rows() if is_live else []
            super()._redraw(render_as_done)
            if self.view.has_links():  # The code that ends one is sent only with the character after it.
                self.console.write(END_OF_LINK)
            if is_live:
                self.mark_input()

    def mark_input(self) -> None:
        """The renderer skips blanks at the end of a row, and would skip this mark with them."""
        start, cursor = self.view.input_start(), self.renderer._cursor_pos
        if start and start != self.marked_input:
            self.marked_input = start
            self.move_cursor(cursor, start)
            self.console.reports.start_input()
            self.move_cursor(start, cursor)

    def move_cursor(self, origin: Point, target: Point) -> None:
        rows, columns = target.y - origin.y, target.x - origin.x
        (self.output.cursor_down if rows > 0 else self.output.cursor_up)(abs(rows))
        (self.output.cursor_forward if columns > 0 else self.output.cursor_backward)(abs(columns))
        self.output.flush()
