"""The dates that a roster gives beside its pairings."""

import re
from contextlib import suppress

from rosterx._checking.entries import When
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.conventions import settle
from rosterx._reading.notation.dates import Stamp, parse_stamp
from rosterx._reading.tables.table import Table

_DATING = (
    "departure",
    "departure_date",
    "departure_time",
    "start",
    "start_date",
    "start_time",
    "date",
    "day",
)


def roster_dates(table: Table, offset: int | None = None) -> tuple[list[When | None], bool]:
    """Each row's date, and whether that is of its report.

    `offset` is that of times which have none. A date in doubt is left to the pairings to settle.
    """
    stamps = {column: _stamps(table, column) for column in _DATING if table.has(column)}
    column = next((name for name in stamps if any(each.days for each in stamps[name].values())), None)
    if column is None:
        numbers = [str(cell) for cell in table.cells("day")]
        return [When((int(n),)) if re.fullmatch(r"[1-9]\d{0,3}", n) else None for n in numbers], True
    of_report = column.startswith("start")
    event = "start" if of_report else "departure"
    timed = next(
        (name for name in (column, f"{event}_time", event) if _has_times(stamps.get(name, {}))), column
    )
    order = settle((each.days for each in stamps[column].values() if each.days), table.reading.date_order)
    dates: list[When | None] = []
    undated = []
    for row, cells in enumerate(zip(table.cells(column), table.cells(timed), strict=True)):
        stamp, time = stamps[column].get(cells[0]), stamps[timed].get(cells[1], Stamp({}, None))
        if stamp and stamp.days:
            days = {stamp.days[order]} if order in stamp.days else set(stamp.days.values())
            ahead = offset if time.offset is None and time.minute is not None else time.offset
            dates.append(When(tuple(sorted(days)), time.minute, ahead))
        else:
            dates.append(None)
            undated += [row] * (cells[0] != "")
    if undated:
        table.reading.notes.append(
            f"{table.name}, row {table.row_numbers[undated[0]]}: '{table.peek(column)[undated[0]]}' is no "
            "date, so it is not held against the pairing's."
        )
    return dates, of_report


def _has_times(stamps: dict[Cell, Stamp]) -> bool:
    # A workbook gives a bare date as midnight.
    return any(each.minute for each in stamps.values())


def _stamps(table: Table, column: str) -> dict[Cell, Stamp]:
    stamps = {}
    for cell in filter(None, dict.fromkeys(table.peek(column))):
        with suppress(ValueError):
            stamps[cell] = parse_stamp(cell, table.reading.date_order)
    return stamps
