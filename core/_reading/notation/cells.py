"""Cells from any source, brought to one form: trimmed text, or a number with a fraction.

Dates, times and whole numbers become text that can be read in one way only. A fraction stays a float,
since as text 1.234 might be taken for a thousand and more.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

Cell = str | float

# No-break and zero-width spaces, a stray byte-order mark and the NULs of fixed-width exports.
BLANKS = " \t\r\n\x0b\x0c\0\xa0\u2007\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"

UNCALCULATED = "#FORMULA!"
"""Stands for a formula whose result the file does not hold."""
ERRORS = frozenset(
    (
        *("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#FIELD!"),
        *("#BLOCKED!", "#BUSY!", "#CONNECT!", "#UNKNOWN!", "#GETTING_DATA", "#ERROR!", UNCALCULATED),
    )
)


class Merge(NamedTuple):
    """The first and last row and column of merged cells, from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Grid:
    """The rows of a file or sheet, before any header is found."""

    name: str
    rows: Sequence[Sequence[Any]]
    is_text: bool = False
    """True if read from a text file, whose cells are strings that have no type of their own."""
    decimal: str | None = None
    """The decimal mark that the form of the source implies, if it does."""
    first_row_number: int = 1
    is_sheet: bool = False
    merged_across: Sequence[Merge] = ()
    """Their values stand in their first column only."""


def error_text(shown: str) -> str:
    return shown if shown in ERRORS else "#ERROR!"


def column_place(letters: str) -> int:
    """From 0, for a column as a spreadsheet names it."""
    return sum((ord(each) - 64) * 26**power for power, each in enumerate(reversed(letters.upper()))) - 1


def column_letters(place: int) -> str:
    return "" if place < 0 else column_letters(place // 26 - 1) + chr(ord("A") + place % 26)


def clean(value: Any) -> Cell:
    if isinstance(value, str):
        return value.strip(BLANKS)
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float | Decimal):
        number = float(value)
        return "" if math.isnan(number) else str(int(number)) if number.is_integer() else number
    if value is None or type(value).__name__ in ("NaTType", "NAType"):
        return ""
    if isinstance(value, datetime):
        return value.isoformat(" ")
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(round(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, Mapping):
        return "; ".join(f"{key}:{clean(count)}" for key, count in value.items())
    if isinstance(value, range):
        return "; ".join(map(str, value))
    if isinstance(value, list | tuple | set | frozenset):
        items = sorted(value, key=str) if isinstance(value, set | frozenset) else value
        return "; ".join(str(clean(item)).replace("; ", "..") for item in items)
    if type(value).__name__ == "datetime64":
        return clean(value.astype("datetime64[s]").item())
    return clean(value.tolist()) if hasattr(value, "tolist") else str(value)
