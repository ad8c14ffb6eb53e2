"""The days that each request names: a list under `dates`, and a range under `from` and `to`."""

from collections.abc import Sequence
from functools import cache

from rosterx._model.clock import Clock
from rosterx._model.instance import Instance
from rosterx._reading.crew.days import Calendar, Point, parse_point, parse_ranges
from rosterx._reading.limits import MAX_PERIOD_DAYS
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import Stamp
from rosterx._reading.tables.table import Table
from rosterx._reading.values.date_order import date_order
from rosterx._reading.values.wishes import is_blank

_COLUMNS = ("dates", "from", "to")

Ranges = list[tuple[Point, Point]]


def read_dates(table: Table, period: Instance | None, clocks: Sequence[Clock]) -> list[tuple[int, ...]]:
    """Each row's days, in the period or not. `clocks` are those of each row's member."""
    ranges = {column: _ranges(table, column) for column in _COLUMNS}
    stamps = {
        column: {
            cell: [point.days for ends in found for point in ends if isinstance(point, Stamp)]
            for cell, found in cells.items()
        }
        for column, cells in ranges.items()
    }
    calendar = Calendar(table, period, date_order(table, stamps)) if period else None

    @cache
    def days_of(listed: Cell, first: Cell, last: Cell, clock: Clock) -> tuple[int, ...]:
        begins, ends = ranges["from"].get(first, []), ranges["to"].get(last, [])
        between = [(begin, end) for (begin, _), (end, _) in zip(begins, ends, strict=False)]
        days: set[int] = set()
        for points in [*ranges["dates"].get(listed, []), *between]:
            if run := calendar and calendar.run(*points, clock):
                if run[1] - run[0] >= MAX_PERIOD_DAYS:
                    raise ValueError(f"has a range of more than {MAX_PERIOD_DAYS:,} days")
                days.update(range(run[0], run[1] + 1))
        return tuple(sorted(days))

    dates: list[tuple[int, ...]] = [()] * len(table)
    for row, (listed, first, last) in enumerate(zip(*map(table.peek, _COLUMNS), strict=True)):
        if not (listed or first or last):
            continue
        has_first, has_last = (ranges[name].get(cell) != [] for name, cell in (("from", first), ("to", last)))
        if has_first and not has_last:
            table.fault(row, "from", "has no last day under to. For a single day, write that day again")
        elif has_last and not has_first:
            table.fault(row, "to", "has no first day under from")
        try:
            dates[row] = days_of(listed, first, last, clocks[row])
        except ValueError as error:
            table.fault(row, "to" if has_last else "dates", str(error))
    return dates


def _ranges(table: Table, column: str) -> dict[Cell, Ranges]:
    """By cell, less those that have a fault."""
    found: dict[Cell, Ranges] = {"": []}

    def parse(cell: Cell) -> None:
        order = table.reading.date_order
        if is_blank(cell):
            found[cell] = []
        elif column == "dates":
            found[cell] = parse_ranges(cell, order)
        else:
            found[cell] = [(point, point)] if (point := parse_point(cell, order)) else []

    table.parsed(column, parse)
    return found
