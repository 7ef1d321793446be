"""Tells files that are not text by their first bytes."""

from __future__ import annotations

SQLITE, ZIP = b"SQLite format 3\0", b"PK\x03\x04"
SIGNATURES = {
    ZIP: "a zip archive or a spreadsheet: for a workbook, use `from xlsx`",
    SQLITE: "an SQLite database: use `from sqlite`",
    b"\xd0\xcf\x11\xe0": "an old or locked spreadsheet: save it as CSV or xlsx",
    b"\x1f\x8b": "compressed: pipe it through zcat",
    b"\xfd7zXZ\0": "compressed: pipe it through xzcat",
    b"\x28\xb5\x2f\xfd": "compressed: pipe it through zstdcat",
    **{b"BZh%d1AY&SY" % level: "compressed: pipe it through bzcat" for level in range(1, 10)},
    b"7z\xbc\xaf": "a 7z archive",
    b"\x7fELF": "a program",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"GIF87a": "a GIF image",
    b"GIF89a": "a GIF image",
    b"%PDF-": "a PDF document",
    b"PAR1\x15": "a Parquet file",
}
CONTROLS = frozenset(map(chr, [*range(7), *range(14, 26)]))  # Those that text has no use for.
SAMPLE = 4096


def binary_kind(data: bytes) -> str | None:
    return next((kind for signature, kind in SIGNATURES.items() if data.startswith(signature)), None)


def is_binary(text: str, is_said_to_be_text: bool) -> bool:
    """One stray NUL does not make it so. If the user has named a format, it takes more: a cell can hold anything."""
    sample = text[:SAMPLE]
    if sample.rstrip().isprintable():
        return False
    controls = sum(map(sample.count, CONTROLS))
    if is_said_to_be_text and not (
        controls and any("\udc80" <= character <= "\udcff" for character in sample)
    ):
        return controls > len(sample) / 4
    return controls > len(sample) / (100 if controls > 1 else 10)
