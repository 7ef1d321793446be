"""Draws prompt.svg from the screen of a real session, in a made-up home. `./dev picture` runs it."""

import os
import sys
import tempfile
from html import escape
from itertools import groupby
from pathlib import Path

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent / "tests"))

from harness import Sandbox  # noqa: E402
from terminal import TAB, Terminal  # noqa: E402

COLUMNS, CELL_WIDTH, CELL_HEIGHT, MARGIN = 88, 9, 20, 16
BACKGROUND = "#1e2127"
COLORS = {  # By pyte's names.
    "default": "#d7dae0",
    "red": "#ef7b84",
    "green": "#98c379",
    "brown": "#e5c07b",
    "blue": "#61afef",
    "magenta": "#c98ae0",
    "cyan": "#56b6c2",
    "brightblack": "#8b93a1",
}
FILES = {
    "notes/ideas.txt": "tea\ncake\njam\n",
    "notes/todo.txt": "bake\n",
    "index.html": "<h1>Tea</h1>\n" * 200,
}
SET_UP = (
    "git init -q -b main; git add .; git -c user.name=a -c user.email=b commit -qm Start; echo >> index.html"
)
LINES = [
    "(define (lines file)\r(length (sh-run/lines {cat $file})))",
    "(map lines #{notes/*.txt})",
    "echo (apply + it) lines in all | tr a-z A-Z",
    "dir notes | where size -gt 1 | select name type size",
]


def session(home):
    """The emulated screen, once a menu is open."""
    sandbox = Sandbox(home, home / "cache")
    sandbox.work = sandbox.work.rename(home / "site")
    for name, text in FILES.items():
        sandbox.write(name, text)
    sandbox.execute(["sh", "-c", SET_UP])
    sandbox.write("../.config/consh/init.consh", "(sh-set-feature! 'duration #f)")
    with Terminal(sandbox, columns=COLUMNS) as terminal:
        for line in LINES:
            terminal.wait_until(lambda: "(main *)" in terminal.line)
            terminal.run(line)
        terminal.wait_until(lambda: "(main *)" in terminal.line)
        terminal.send(f"ls --s{TAB}{TAB}")
        terminal.wait_until(lambda: terminal.typed.endswith("--show-control-chars "))
        return terminal.screen, len(terminal.lines)


def text_of(row, cells):
    """A text element for each word, so that any font keeps to the columns."""
    for (color, is_bold, is_reversed, is_blank), run in groupby(
        enumerate(cells), lambda item: (item[1].fg, item[1].bold, item[1].reverse, item[1].data == " ")
    ):
        columns, characters = zip(*[(column, cell.data) for column, cell in run], strict=True)
        x, y, width = MARGIN + columns[0] * CELL_WIDTH, MARGIN + row * CELL_HEIGHT, len(columns) * CELL_WIDTH
        fill = COLORS.get(color, COLORS["default"])
        if is_reversed:
            yield f'<rect x="{x}" y="{y}" width="{width}" height="{CELL_HEIGHT}" fill="{fill}"/>'
        if not is_blank:
            style = f'fill="{BACKGROUND if is_reversed else fill}"' + ' font-weight="bold"' * is_bold
            yield f'<text x="{x}" y="{y + 15}" textLength="{width}" {style}>{escape("".join(characters))}</text>'


def cells_of(screen, row):
    """The picture is the same whoever draws it, so root's # becomes a $."""
    cells = [screen.buffer[row][column] for column in range(COLUMNS)]
    is_root = os.geteuid() == 0
    return [cell._replace(data="$") if is_root and cell.data == "#" and cell.bold else cell for cell in cells]


def picture(screen, rows):
    width, height = COLUMNS * CELL_WIDTH + 2 * MARGIN, rows * CELL_HEIGHT + 2 * MARGIN
    x, y = MARGIN + screen.cursor.x * CELL_WIDTH, MARGIN + screen.cursor.y * CELL_HEIGHT
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
            ' font-family="ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="15">',
            "<title>The consh prompt</title>",
            f'<rect width="{width}" height="{height}" rx="8" fill="{BACKGROUND}"/>',
            *(element for row in range(rows) for element in text_of(row, cells_of(screen, row))),
            f'<rect x="{x}" y="{y}" width="2" height="{CELL_HEIGHT}" fill="{COLORS["default"]}"/>',
            "</svg>\n",
        ]
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        drawn = picture(*session(Path(folder).resolve()))
    Path(sys.argv[1] if sys.argv[1:] else DOCS / "prompt.svg").write_text(drawn, encoding="utf-8")
