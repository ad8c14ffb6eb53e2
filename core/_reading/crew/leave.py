"""Leave: days or dates, and ranges of them, all in one cell."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rosterx._model.instance import Instance
from rosterx._reading.faults import some
from rosterx._reading.limits import MAX_PERIOD_DAYS
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.conventions import Readings
from rosterx._reading.notation.dates import DATE_PATTERN, parse_stamp, plain_lower
from rosterx._reading.tables.table import Table
from rosterx._reading.values.date_order import date_order, pick_day

Runs = tuple[tuple[int, int], ...]

_POINT = rf"(?:{DATE_PATTERN}(?:[ t]0?0:00(?::00)?)?|\d{{1,5}}(?:\.0)?(?!\d))"
_RUN = re.compile(rf"({_POINT})(?: ?(?:\.\.+|-+|[\u2013\u2014/~]|to|ถึง) ?({_POINT}))?(?:[ ,;|]+|$)")
_NONE = ("-", "none", "no", "\u2013", "\u2014")


class _Cell(NamedTuple):
    """Each run's first and last, one after another: all day numbers, or all dates."""

    days: Sequence[int] = ()
    dates: Sequence[Readings[int]] = ()


def read_leave(table: Table, period: Instance | None) -> list[Runs]:
    """Each member's runs of days inside the period, in order."""
    parsed = table.parsed("leave", lambda cell: _parse(cell, table.reading.date_order))
    dates = {cell: each.dates for cell, each in zip(table.peek("leave"), parsed, strict=True) if each}
    order = date_order(table, {"leave": dates})
    leave: list[Runs] = [()] * len(table)
    outside = []
    for row, cell in enumerate(parsed):
        if cell is None or period is None:
            continue
        try:
            runs = _runs(cell, order, period)
        except ValueError as error:
            table.fault(row, "leave", str(error))
            continue
        inside = [(max(first, 0), min(last, period.days - 1)) for first, last in runs]
        leave[row] = tuple(sorted({(first, last) for first, last in inside if first <= last}))
        if any(first > last for first, last in inside):
            outside.append(str(table.row_numbers[row]))
    if outside and period:
        table.reading.notes.append(
            f"{table.name}, row {some(outside)}: some leave lies outside the period, "
            f"{period.day_label(0)} to {period.day_label(period.days - 1)}, and has no effect."
        )
    return leave


def _parse(cell: Cell, order: str | None) -> _Cell:
    text = plain_lower(str(cell))
    points, place = [], 0
    while place < len(text) and text not in _NONE:
        if not (match := _RUN.match(text, place)):
            raise ValueError("is not days or dates, such as 3-5; 9 or 2026-03-03..2026-03-05; 2026-03-09")
        points += [match[1], match[2] or match[1]]
        place = match.end()
    days = [int(float(point)) for point in points if re.fullmatch(r"\d{1,4}(\.0)?", point)]
    if days and len(days) < len(points):
        raise ValueError("mixes day numbers with dates; write each date in full")
    if not all(1 <= day <= MAX_PERIOD_DAYS for day in days):
        raise ValueError(f"has a day number outside 1 to {MAX_PERIOD_DAYS:,}")
    return _Cell(days) if days else _Cell(dates=[parse_stamp(point, order).days for point in points])


def _runs(cell: _Cell, order: str | None, period: Instance) -> list[tuple[int, int]]:
    days = [day - 1 for day in cell.days]
    if cell.dates:
        if period.start is None:
            raise ValueError("has dates, and the pairings have only day numbers. Give day 1's with --start")
        ordinals = [pick_day(each, order) for each in cell.dates]
        days = [day - period.start.toordinal() for day in ordinals if day and None not in ordinals]
    runs = list(zip(days[::2], days[1::2], strict=True))
    if any(last < first for first, last in runs):
        raise ValueError("has a range that ends before it begins")
    return runs
