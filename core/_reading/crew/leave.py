"""Reads the days of leave in each row of a crew table or a leave table."""

import math
from collections.abc import Iterator, Sequence
from datetime import timedelta, timezone
from typing import NamedTuple

from rosterx._model.clock import MINUTES_PER_DAY, Clock
from rosterx._model.instance import Instance
from rosterx._reading.crew.days import (
    NOTHING,
    Calendar,
    Point,
    Run,
    clipped,
    last_touched,
    order_of,
    parse_point,
    parse_ranges,
)
from rosterx._reading.crew.leave_columns import LeaveColumns, Range
from rosterx._reading.faults import some
from rosterx._reading.limits import MAX_PERIOD_DAYS
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import Stamp, plain_lower
from rosterx._reading.notation.units import clock_named
from rosterx._reading.tables.table import Table


class _Absence(NamedTuple):
    row: int
    first: Point
    last: Point | None
    """None where the count says how long it is."""
    column: str
    length: int = 0
    count_column: str = ""


def read_leave(
    table: Table, columns: LeaveColumns, period: Instance | None, clocks: Sequence[Clock]
) -> list[list[Run]]:
    """Each row's runs of days, in the period or not. `clocks` are those of each row's member."""
    points: dict[str, list[list[Point | None]]] = {}
    absences = [each for column in columns.lists for each in _listed(table, column, points)]
    absences += [each for ends in columns.ranges for each in _ranged(table, ends, points)]
    order = order_of(table, points)
    leave: list[list[Run]] = [[] for _ in range(len(table))]
    if period is None or not absences:
        return leave
    calendar, last_day, outside = Calendar(table, period, order), last_touched(period), set()
    for absence in absences:
        if run := _run(_on_its_clock(absence, calendar), calendar, clocks[absence.row]):
            leave[absence.row].append(run)
            outside |= set() if clipped([run], last_day) else {table.row_numbers[absence.row]}
    notes = table.reading.notes
    if outside:
        notes.append(
            f"{table.name}, row {some([str(row) for row in sorted(outside)])}: some leave lies outside the "
            f"period, {period.day_label(0)} to {period.day_label(period.days - 1)}, and has no effect."
        )
    if any(isinstance(point, Stamp) and point.minute for each in absences for point in each[1:3]):
        notes.append(f"{table.name}: leave that has a time of day takes the whole of each day it touches.")
    if any(each.last is None and each.length > 1 for each in absences):
        notes.append(f"{table.name}: a number of days of leave counts every day, weekends too.")
    return leave


def _listed(table: Table, column: str, points: dict[str, list[list[Point | None]]]) -> list[_Absence]:
    rows = [each or [] for each in table.parsed(column, lambda c: parse_ranges(c, table.reading.date_order))]
    points[column] = [[point for ends in ranges for point in ends] for ranges in rows]
    return [_Absence(row, *ends, column) for row, ranges in enumerate(rows) for ends in ranges]


def _ranged(table: Table, ends: Range, points: dict[str, list[list[Point | None]]]) -> Iterator[_Absence]:
    first, last, count = (column or "" for column in ends)
    firsts, lasts = (
        table.parsed(column, lambda cell: parse_point(cell, table.reading.date_order))
        for column in (first, last)
    )
    points |= {first: [[point] for point in firsts], last: [[point] for point in lasts]}
    counts = table.parsed(count, _count)
    for row, cells in enumerate(zip(*map(table.peek, (first, last, count)), strict=True)):
        has_first, has_last, has_count = (plain_lower(str(c)) not in ("", *NOTHING) for c in cells)
        if not has_first and (has_last or counts[row]):
            table.fault(row, first, "lacks the first day of this leave")
        elif has_first and not has_last and (not has_count or counts[row] == 0):
            problem = "leaves the end of this leave open. For a single day, write "
            table.fault(row, last or count, problem + ("that day again" if last else "1"))
        elif (begin := firsts[row]) and (lasts[row] or counts[row]):
            yield _Absence(row, begin, lasts[row], last if has_last else first, counts[row] or 0, count)


def _count(cell: Cell) -> int:
    """Part of a day takes the day."""
    text = plain_lower(str(cell))
    days = 0 if text in NOTHING else float(text.replace(",", "."))
    if not 0 <= days <= MAX_PERIOD_DAYS:
        raise ValueError(f"is not a number of days up to {MAX_PERIOD_DAYS:,}")
    return math.ceil(days)


def _on_its_clock(absence: _Absence, calendar: Calendar) -> _Absence:
    """Under a header that says UTC, even a whole day lies across two local ones."""
    first, last, table = absence.first, absence.last, calendar.table
    if calendar.period.utc_offset_minutes is None or not isinstance(first, Stamp):
        return absence
    if not isinstance(zone := clock_named(table.headers[table.places[absence.column]]), timezone):
        return absence

    def placed(stamp: Stamp, minute: int) -> Stamp:
        named = zone.utcoffset(None) // timedelta(minutes=1)
        return stamp._replace(
            minute=stamp.minute or minute, offset=named if stamp.offset is None else stamp.offset
        )

    last = placed(last, MINUTES_PER_DAY - 1) if isinstance(last, Stamp) else last
    return absence._replace(first=placed(first, 0), last=last)


def _run(absence: _Absence, calendar: Calendar, clock: Clock) -> Run | None:
    row, first, last, column, count, count_column = absence
    try:
        run = calendar.run(first, last or first, clock)
    except ValueError as error:
        calendar.table.fault(row, column, str(error))
        return None
    if run and last is None:
        # Whole days that begin at noon end at noon, on one day more.
        is_late = isinstance(first, Stamp) and bool(first.minute or first.offset is not None)
        return run[0], run[1] + count - (not is_late)
    # Fewer are no conflict, as offices often count working days alone.
    if run and count > (days := run[1] - run[0] + 1):
        calendar.table.fault(row, count_column, f"is more than the {days} days from the first to the last")
    return run
