"""What is drawn: the prompts, the input, its suggestion, and a search, a menu or a note below it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from prompt_toolkit.data_structures import Point
from prompt_toolkit.filters import Condition, has_focus, is_done
from prompt_toolkit.formatted_text import StyleAndTextTuples, fragment_list_width
from prompt_toolkit.formatted_text.utils import split_lines
from prompt_toolkit.layout import (
    BufferControl,
    ConditionalContainer,
    Float,
    FloatContainer,
    FormattedTextControl,
    HSplit,
    Layout,
    Window,
)
from prompt_toolkit.layout.processors import (
    BeforeInput,
    DisplayMultipleCursors,
    HighlightSelectionProcessor,
    Processor,
    TabsProcessor,
    Transformation,
    TransformationInput,
)

from lisp.text.report import visible
from stdlib.editor.line.rows import clipped
from stdlib.editor.prompt.styles import CODE, END_OF_LINK

if TYPE_CHECKING:
    from stdlib.editor.line.editor import Editor

LEAST_ROOM = 20  # A prompt that leaves fewer columns goes above the input.


class Trailer(Processor):
    """What stands after the input: its suggestion, or a sign that it was dropped."""

    def __init__(self, editor: Editor) -> None:
        self.editor = editor

    def apply_transformation(self, transformation_input: TransformationInput) -> Transformation:
        fragments = transformation_input.fragments
        if transformation_input.lineno == transformation_input.document.line_count - 1:
            text = self.editor.dropped_by or self.editor.suggestion()
            first, newline, _ = text.partition("\n")
            fragments = [*fragments, ("class:suggestion", visible(first) + (newline and " …"))]
        return Transformation(fragments)


def joined(lines: list[StyleAndTextTuples]) -> StyleAndTextTuples:
    return [fragment for line in lines for fragment in [("", "\n"), *line]][1:]


class View:
    def __init__(self, editor: Editor) -> None:
        self.editor = editor
        self.lower_rows: list[StyleAndTextTuples] = []  # Computed once for each drawing.
        below = ConditionalContainer(HSplit([self.search_bar(), self.lower_window()]), ~is_done)
        self.layout = Layout(HSplit([self.upper_prompt(), self.input_area(), below, Window()]), editor.input)

    def has_links(self) -> bool:
        return any(CODE in style for style, _ in self.editor.prompts.left + self.editor.prompts.right)

    def input_start(self) -> Point | None:
        """None if it has scrolled out of sight."""
        drawn = self.input_window.render_info
        row_and_column = drawn and drawn._rowcol_to_yx.get((0, 0))
        return Point(*row_and_column[::-1]) if row_and_column else None

    def prompt_lines(self) -> list[StyleAndTextTuples]:
        lines = list(split_lines(self.editor.prompts.left))
        if self.has_links():  # The code that ends one at the end of a row would never be sent.
            lines = [[(CODE, END_OF_LINK), *line] for line in lines]
        is_too_wide = fragment_list_width(lines[-1]) > self.editor.console.size().columns - LEAST_ROOM
        return [*lines, []] if is_too_wide else lines

    def upper_prompt(self) -> ConditionalContainer:
        text = FormattedTextControl(lambda: joined(self.prompt_lines()[:-1]))
        window = Window(text, dont_extend_height=True, wrap_lines=True)
        return ConditionalContainer(window, Condition(lambda: len(self.prompt_lines()) > 1))

    def line_prefix(self, number: int, wraps: int) -> StyleAndTextTuples:
        if wraps:
            return []
        prompt = self.prompt_lines()[-1]
        return [("", " " * fragment_list_width(prompt))] if number else prompt

    def input_area(self) -> FloatContainer:
        editor = self.editor
        processors = [
            HighlightSelectionProcessor(),
            DisplayMultipleCursors(),
            TabsProcessor(char1=" ", char2=" "),
            Trailer(editor),
        ]
        control = BufferControl(editor.input, processors, False, editor.highlighter)
        right = Window(FormattedTextControl(lambda: list(editor.prompts.right)))
        self.input_window = Window(
            control, wrap_lines=True, dont_extend_height=True, get_line_prefix=self.line_prefix
        )
        return FloatContainer(
            self.input_window, [Float(right, top=0, right=1, height=1, hide_when_covering_content=True)]
        )

    def search_bar(self) -> ConditionalContainer:
        search = self.editor.search
        label = BeforeInput(lambda: "no match: " if search.has_failed else "search: ", "class:note")
        return ConditionalContainer(
            Window(BufferControl(search.query, [label]), height=1), has_focus(search.query)
        )

    def lower_window(self) -> ConditionalContainer:
        text = FormattedTextControl(lambda: joined(self.lower_rows))
        return ConditionalContainer(
            Window(text, dont_extend_height=True), Condition(lambda: bool(self.lower_rows))
        )

    def compute_lower_rows(self) -> list[StyleAndTextTuples]:
        editor, size = self.editor, self.editor.console.size()
        if self.layout.has_focus(editor.search.query):
            return editor.search.rows(size)
        if editor.menu:
            return editor.menu.rows(size)
        return [[(style, clipped(text, size.columns - 1))] for style, text in self.notes() if text]

    def notes(self) -> list[tuple[str, str]]:
        editor, text = self.editor, self.editor.input.text
        if error := editor.refusal():
            hints = [("class:note", line) for line in (error.hint or "").split("\n")]
            return [
                ("class:warning", error.message),
                *hints,
                ("bold", "Ctrl-O runs it in bash, through source-bash"),
            ]
        said = editor.said[1] if editor.said[0] == text else ""
        note = said or editor.hints.signature(text, editor.input.cursor_position)
        return [("class:note", note), ("class:warning", editor.hints.warning(text))]
