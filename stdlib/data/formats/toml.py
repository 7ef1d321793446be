"""TOML. A document is one row."""

from __future__ import annotations

import tomllib
from decimal import Decimal

from stdlib.data.batches import batched, values_of
from stdlib.data.formats.foreign import numeral, row_value
from stdlib.data.values import DataError, Numeral, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.data.batches import Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.text import Text


def read(text: Text, options: Options) -> Rows:
    try:
        return batched([row_value(tomllib.loads(text.whole(), parse_float=numeral))])
    except tomllib.TOMLDecodeError as error:
        raise DataError(f"bad TOML: {error}") from None


def write(rows: Rows, output: Output, options: Options) -> None:
    """One record is the document. Any other rows are its array `rows`."""
    import tomli_w

    values = list(values_of(rows))
    is_document = len(values) == 1 and type(values[0]) is dict
    output.write(tomli_w.dumps(to_toml(values[0] if is_document else {"rows": values})))


def to_toml(value: Value) -> Value:
    """TOML has no null, so a field that is null is left out."""
    if type(value) is dict:
        return {name: to_toml(part) for name, part in value.items() if part is not None}
    if type(value) is list:
        if None in value:
            raise DataError(f"TOML cannot hold the null in {shown(value)}")
        return [to_toml(part) for part in value]
    return Decimal(value) if type(value) is Numeral else value
