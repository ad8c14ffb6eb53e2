"""Keeps users' text from running as a formula when a spreadsheet opens a CSV file."""

import csv
import io
import re
from collections.abc import Iterable

# Text that already has apostrophes before a trigger is guarded too, or it could not be told from
# guarded text. Spreadsheets in East Asian locales also obey the full-width signs.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])")


def guard(text: str) -> str:
    """`text`, behind an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    """The exact inverse of `guard`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """Rows as a CSV file that Excel opens properly, and in which text never runs as a formula."""
    file = io.StringIO()
    csv.writer(file).writerows(
        [guard(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    text = file.getvalue()
    # Excel needs the byte order mark to see UTF-8; plain ASCII goes without, as it trips simple scripts.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
