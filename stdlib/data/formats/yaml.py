"""YAML 1.2. No tag makes an object or runs code. Each document is a row, but a list gives its elements."""

from __future__ import annotations

import re
import warnings
from io import StringIO

from ruamel.yaml import YAML
from ruamel.yaml.constructor import SafeConstructor
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode
from ruamel.yaml.representer import SafeRepresenter

from stdlib.data.batches import collected, values_of
from stdlib.data.comparing.numbers import STAMP
from stdlib.data.formats.foreign import numeral, row_value
from stdlib.data.values import DataError, Numeral

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.values.data import Value
    from stdlib.data.batches import Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.text import Text

TAG = "tag:yaml.org,2002:"
MOST_COPIES = 1_000_000  # The values that aliases may add to a document.
INTEGER = re.compile(r"[-+]?(?:0|[1-9][0-9]*)|0x[0-9a-fA-F]+|0o[0-7]+")
# Text that a reader of YAML 1.1 would take for something else, or in which it would change a line end.
NEEDS_QUOTES = re.compile(r"(?is)y|n|yes|no|on|off|[-+.]?[0-9][0-9_:.]*|.*[\n\x85\u2028\u2029].*")


class Constructor(SafeConstructor):
    """As in a cell, nothing is respelled: 1.10 keeps its zero, and 01234 and a date stay text."""

    def text(self, node: ScalarNode) -> Value:
        return node.value

    def integer(self, node: ScalarNode) -> Value:
        return int(node.value, 0) if INTEGER.fullmatch(node.value) else node.value

    def fraction(self, node: ScalarNode) -> Value:
        return node.value if "_" in node.value or STAMP.fullmatch(node.value) else numeral(node.value)

    def refuse(self, node: Node) -> Value:
        tag = str(node.tag).replace(TAG, "!!")
        raise DataError(f"the tag {tag} is not one of plain data", line_of(node))


for tag, construct in {
    **dict.fromkeys(("timestamp", "value"), Constructor.text),
    "int": Constructor.integer,
    "float": Constructor.fraction,
}.items():
    Constructor.add_constructor(TAG + tag, construct)
Constructor.add_constructor(None, Constructor.refuse)


class Representer(SafeRepresenter):
    def text(self, text: str) -> Value:
        return self.represent_scalar(TAG + "str", text, '"' if NEEDS_QUOTES.fullmatch(text) else None)

    def fraction(self, number: Numeral) -> Value:
        return self.represent_scalar(TAG + "float", str(number))

    def ignore_aliases(self, data: Value) -> bool:
        return True


Representer.add_representer(str, Representer.text)
Representer.add_representer(Numeral, Representer.fraction)


def read(text: Text, options: Options) -> Rows:
    return collected(entries(text.whole()))


def entries(source: str) -> Iterator[tuple[Value, int]]:
    yaml = YAML(typ="safe", pure=True)
    yaml.Constructor = Constructor
    warnings.filterwarnings("ignore", module=r"ruamel\.")  # They are about what YAML allows.
    try:
        for node in yaml.compose_all(source):
            if isinstance(node, ScalarNode) and not node.value and not node.style:
                continue  # There is nothing between two lines of dashes.
            check_aliases(node)
            value = row_value(yaml.constructor.construct_document(node))
            if isinstance(node, SequenceNode):
                yield from zip(value, map(line_of, node.value), strict=True)
            else:
                yield value, line_of(node)
    except MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        problem = ", ".join(filter(None, [error.context, error.problem]))
        raise DataError(f"bad YAML: {problem}", mark.line + 1 if mark else 0) from None
    except (YAMLError, ValueError, TypeError, KeyError, AssertionError) as error:  # As for `!!bool 7`.
        raise DataError(f"bad YAML: {' '.join(str(error).split())}") from None


def line_of(node: Node) -> int:
    return int(node.start_mark.line) + 1


def check_aliases(document: Node) -> None:
    """A few lines of aliases can stand for more values than memory holds, or for a value that holds itself."""
    sizes: dict[int, int] = {}

    def size_of(node: Node) -> int:
        if id(node) not in sizes:
            sizes[id(node)] = 0
            parts = (
                [part for pair in node.value for part in pair]
                if isinstance(node, MappingNode)
                else node.value
            )
            sizes[id(node)] = 1 + (0 if isinstance(node, ScalarNode) else sum(map(size_of, parts)))
        elif not sizes[id(node)]:
            raise DataError("this value holds itself, through an alias", line_of(node))
        return sizes[id(node)]

    if size_of(document) > len(sizes) + MOST_COPIES:
        raise DataError(f"aliases stand for more than {MOST_COPIES:,} values", line_of(document))


def write(rows: Rows, output: Output, options: Options) -> None:
    """One record is the document. Any other rows are a list."""
    values, text = list(values_of(rows)), StringIO()
    yaml = YAML(typ="safe", pure=True)
    yaml.Representer = Representer
    yaml.default_flow_style, yaml.width = False, 2**30
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.dump(values[0] if len(values) == 1 and type(values[0]) is dict else values, text)
    output.write(text.getvalue())
