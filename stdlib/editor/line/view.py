"""What is drawn: the prompts, the input, its suggestion, and a search, a menu or a note below it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from prompt_toolkit.filters import Condition, has_focus, is_done
from prompt_toolkit.formatted_text import StyleAndTextTuples, fragment_list_width
from prompt_toolkit.formatted_text.utils import split_lines
from prompt_toolkit.layout import (
    BufferControl,
    ConditionalContainer,
    Dimension,
    Float,
    FloatContainer,
    FormattedTextControl,
    HSplit,
    Layout,
    VSplit,
    Window,
)
from prompt_toolkit.layout.menus import CompletionsMenu, MultiColumnCompletionsMenu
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

if TYPE_CHECKING:
    from stdlib.editor.line.editor import Editor

MENU_ROWS = 12
MOST_DESCRIBED = 40  # In a longer menu, only the selected choice shows its description.
LEAST_ROOM = 20  # A prompt that leaves fewer columns goes above the input.


class Trailer(Processor):
    """What stands after the input: its suggestion, or a sign that it was dropped."""

    def __init__(self, editor: Editor) -> None:
        self.editor = editor

    def apply_transformation(self, transformation_input: TransformationInput) -> Transformation:
        fragments = transformation_input.fragments
        if transformation_input.lineno == transformation_input.document.line_count - 1:
            text = "^C" if self.editor.is_dropped else self.editor.suggestion()
            first, newline, _ = text.partition("\n")
            fragments = [*fragments, ("class:suggestion", visible(first) + (newline and " …"))]
        return Transformation(fragments)


class ColumnsMenu(MultiColumnCompletionsMenu):
    def preferred_height(self, width: int, max_available_height: int) -> Dimension:
        rows = min(super().preferred_height(width, max_available_height).preferred, MENU_ROWS)
        return Dimension(max=rows, preferred=rows)


class View:
    def __init__(self, editor: Editor) -> None:
        self.editor = editor
        below = ConditionalContainer(HSplit([self.search_bar(), self.menu(), self.note()]), ~is_done)
        self.layout = Layout(HSplit([self.upper_prompt(), self.input_area(), below, Window()]), editor.input)

    def prompt_lines(self) -> list[StyleAndTextTuples]:
        lines = list(split_lines(self.editor.prompts.left))
        is_too_wide = fragment_list_width(lines[-1]) > self.editor.console.size().columns - LEAST_ROOM
        return [*lines, []] if is_too_wide else lines

    def upper_prompt(self) -> ConditionalContainer:
        def text() -> StyleAndTextTuples:
            return [fragment for line in self.prompt_lines()[:-1] for fragment in [("", "\n"), *line]][1:]

        window = Window(FormattedTextControl(text), dont_extend_height=True, wrap_lines=True)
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
        return FloatContainer(
            Window(control, wrap_lines=True, dont_extend_height=True, get_line_prefix=self.line_prefix),
            [Float(right, top=0, right=1, height=1, hide_when_covering_content=True)],
        )

    def search_bar(self) -> ConditionalContainer:
        search = self.editor.search
        label = BeforeInput(lambda: "no match: " if search.has_failed else "search: ", "class:note")
        return ConditionalContainer(
            Window(BufferControl(search.query, [label]), height=1), has_focus(search.query)
        )

    def menu(self) -> VSplit:
        @Condition
        def is_described() -> bool:
            choices = state.completions if (state := self.editor.input.complete_state) else []
            return len(choices) <= MOST_DESCRIBED and any(choice.display_meta_text for choice in choices)

        columns = ColumnsMenu(min_rows=1, extra_filter=~is_described)
        return VSplit([CompletionsMenu(MENU_ROWS, extra_filter=is_described), columns])

    def note(self) -> ConditionalContainer:
        text = FormattedTextControl(lambda: visible(self.editor.note), "class:note")
        return ConditionalContainer(Window(text, height=1), Condition(lambda: bool(self.editor.note)))
