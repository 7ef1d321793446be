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


def is_binary(text: str, is_expected_text: bool) -> bool:
    """A NUL is enough, unless the user has said that it is text: a cell can hold anything."""
    sample = text[:SAMPLE]
    if "\0" in text and not is_expected_text:
        return True
    controls = sum(map(sample.count, CONTROLS))
    has_stray_bytes = controls > 0 and any("\udc80" <= character <= "\udcff" for character in sample)
    return controls > len(sample) / (50 if has_stray_bytes else 4)
