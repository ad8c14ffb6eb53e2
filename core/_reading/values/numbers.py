"""Numbers and hours as people write them."""

import math
import re
import unicodedata
from contextlib import suppress
from datetime import datetime

from rosterx._reading.limits import MAX_NUMBER
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.conventions import Readings, evidence, is_ambiguous, settle
from rosterx._reading.tables.table import Table

_NAMES = {".": "point", ",": "comma"}
_IN_HOURS = ("hours", "credit")
_NUMERIC = ("block_hours", "duty_hours", "last_duty_hours", "workload", "perdiem", "fte", "credit")
_CLUES = (*_NUMERIC, "prior_workload", "prior_perdiem")


def _number_pattern(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<by>[{other} '\u2019])(?:\d{{2,3}}(?P=by))*\d{{3}}"
    return re.compile(rf"[-+]?(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?")


_PATTERNS = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_CURRENCY = re.compile(r"^[฿$€£¥] ?| ?(?:[฿$€£¥]|THB|บาท)$")
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_SPELLED = re.compile(r"(?:PT)?(?:(\d+) ?h(?:rs?|ours?)? ?)(?:(\d+) ?(?:m|min)?)?(?:([\d.]+)s)?", re.I)
_MINUTES = re.compile(r"(\d+) ?(?:m|mins?|minutes)", re.I)
_CALENDAR_ZEROS = {"1900-": datetime(1899, 12, 31), "1904-": datetime(1904, 1, 1)}
_HOURS_UNIT = re.compile(r" ?(?:h|hrs?|hours?)$", re.I)


def numbers(
    table: Table, column: str, *, required: bool = False, negative: str = "is negative"
) -> list[float | None]:
    """A column of finite numbers. Those of hours may be durations too, and fte a percentage."""
    readings = _column_readings(table, column)
    mark = settle(readings.values(), table.reading.decimal)
    if mark is None and (doubtful := {cell for cell, each in readings.items() if is_ambiguous(each)}):
        mark = _mark_from_other_columns(table) or _mark_from_form(table, column, doubtful)

    def parse(cell: Cell) -> float:
        options = readings[cell]
        if not options:
            raise ValueError("is not a number of hours" if column.endswith(_IN_HOURS) else "is not a number")
        if mark and mark not in options:
            raise ValueError(f"does not fit the column's decimal {_NAMES[mark]}; see --decimal")
        value = options[mark or "."] if len(options) > 1 else next(iter(options.values()))
        if not math.isfinite(value):
            raise ValueError("is not a finite number")
        if value < 0:
            raise ValueError(negative)
        if abs(value) > MAX_NUMBER:
            raise ValueError(f"is above the limit of {MAX_NUMBER:g}")
        return value + 0.0

    return table.parsed(column, parse, required=required)


def whole_numbers(
    table: Table, column: str, low: int, high: int, *, required: bool = True
) -> list[int | None]:
    def parse(cell: Cell) -> int:
        whole = [value for value in _readings(cell, column).values() if value.is_integer()]
        if not whole or not low <= min(whole) <= high:
            raise ValueError(f"is not a whole number from {low} to {high:,}")
        return int(min(whole))

    return table.parsed(column, parse, required=required)


def is_spelled_out(cell: Cell) -> bool:
    """Whether hours carry their unit, as 8:55 and 8.5 h do."""
    text = unicodedata.normalize("NFKC", str(cell))
    return _duration(text) is not None or bool(_HOURS_UNIT.search(text))


def _column_readings(table: Table, column: str) -> dict[Cell, Readings[float]]:
    return {cell: _readings(cell, column) for cell in set(table.peek(column)) - {""}}


def _mark_from_other_columns(table: Table) -> str | None:
    clues = (each for column in _CLUES for each in _column_readings(table, column).values())
    proven = evidence(clues)
    return proven[0] if len(proven) == 1 else None


def _mark_from_form(table: Table, column: str, doubtful: set[Cell]) -> str | None:
    """In a comma-separated file 1.234 is plainly a fraction. Anything else in doubt is a fault."""
    for index, cell in enumerate(table.peek(column)):
        if cell in doubtful and (table.decimal is None or "," in str(cell)):
            low, high = sorted(_readings(cell, column).values())
            table.fault(
                index, column, f"could be {low:g} or {high:g}. Give --decimal point or --decimal comma"
            )
            return None
    return table.decimal


def _readings(cell: Cell, column: str) -> Readings[float]:
    if not isinstance(cell, str):
        return dict.fromkeys(_NAMES, cell)
    text, divisor = unicodedata.normalize("NFKC", cell).replace("\u2212", "-"), 1
    if column.endswith(_IN_HOURS):
        if (hours := _duration(text.removeprefix("-"))) is not None:
            return dict.fromkeys(_NAMES, -hours if text.startswith("-") else hours)
        text = _HOURS_UNIT.sub("", text)
    elif column == "fte" and text.endswith("%"):
        text, divisor = text[:-1].rstrip(), 100
    elif column.endswith("perdiem"):
        text = _CURRENCY.sub("", text)
    if text.lower().lstrip("+-") in ("nan", "inf", "infinity", "∞"):
        return dict.fromkeys(_NAMES, math.inf)
    readings = {}
    for mark, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(text):
            digits = text.replace(match["by"], "") if match["by"] else text
            readings[mark] = float(digits.replace(mark, ".")) / divisor
    return readings


def _duration(text: str) -> float | None:
    with suppress(ValueError):
        if match := _CLOCK.fullmatch(text):
            days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
            return days * 24 + hours + minutes / 60 + seconds / 3600
        if match := _SPELLED.fullmatch(text):
            hours, minutes, seconds = (float(part or 0) for part in match.groups())
            return hours + minutes / 60 + seconds / 3600
        if match := _MINUTES.fullmatch(text):
            return int(match[1]) / 60
        if zero := _CALENDAR_ZEROS.get(text[:5]):
            # A spreadsheet keeps 26:30 in a cell formatted h:mm as a time on its calendar's first days.
            elapsed = datetime.fromisoformat(text).replace(tzinfo=None) - zero
            return round(elapsed.total_seconds()) / 3600
    return None
