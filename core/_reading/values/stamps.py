"""Columns of dates and times, as they are written."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from statistics import median_low
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import Stamp, parse_stamp
from rosterx._reading.tables.table import Table
from rosterx._reading.values.date_order import date_order, pick_day

_PLAIN = re.compile(r"(?:\d{4}-\d\d-\d\d[ T]\d\d:\d\d(?::00)?+(?:\n|\Z))++", re.ASCII)

Ints = NDArray[np.int64]
Stamps = Mapping[str, Mapping[Cell, Stamp]]
"""By column and cell."""


class When(NamedTuple):
    day: int | None
    """The date's ordinal, if the time has one of its own."""
    minute: int
    """From that day's midnight, with the days that are `later`."""
    offset: int | None
    later: int


@dataclass
class Times:
    """Either `written` or `walls` is given."""

    column: str
    date_column: str | None
    written: list[When | None] | None = None
    walls: Ints | None = None
    """Where each has its own date and no offset: its minute from the calendar's beginning."""

    @property
    def whens(self) -> list[When | None]:
        """None where the cell is blank or has a fault."""
        if self.written is None:
            assert self.walls is not None
            distinct, numbers = np.unique(self.walls, return_inverse=True)
            made = [
                When(each // MINUTES_PER_DAY, each % MINUTES_PER_DAY, None, 0) for each in distinct.tolist()
            ]
            self.written = list(map(made.__getitem__, numbers.tolist()))
        return self.written

    @property
    def days(self) -> list[int | None]:
        """The `day` of each."""
        if self.walls is None:
            return [when and when.day for when in self.whens]
        days: list[int | None] = (self.walls // MINUTES_PER_DAY).tolist()
        return days

    @property
    def all_have_offsets(self) -> bool:
        return self.walls is None and all(when.offset is not None for when in self.whens if when)

    def drop(self, row: int) -> None:
        self.whens[row], self.walls = None, None


def read_times(
    table: Table, names: Sequence[str], optional: Sequence[str] = (), shared_date: str | None = None
) -> tuple[dict[str, Times], list[int | None]]:
    """The times of each name, and the ordinals in the column of dates that they share.

    Each of `names` is one column, or a date and a time. The first begins a row.
    """
    parts = {name: time_columns(table, name) for name in names}
    for name in optional:
        time, day = time_columns(table, name)
        # Under another header, such as Start date, the date may be the whole pairing's.
        is_own = day and day != shared_date and re.search("report|release|check", table.heading(day).lower())
        parts[name] = time, day if is_own else None
    plain = {name: _plain_walls(table, time) for name, (time, _) in parts.items()}
    if not shared_date and all(map(len, plain.values())):
        return {name: Times(*parts[name], walls=walls) for name, walls in plain.items()}, [None] * len(table)
    # A spreadsheet makes 45 of 0045, as it makes 830 of 0830.
    bare = any(
        re.fullmatch(r"\d{3,4}", str(cell)) for time, _ in parts.values() for cell in table.peek(time)[:99]
    )
    stamps = {
        time: _stamps(table, time, required=name in names, bare=bare) for name, (time, _) in parts.items()
    }
    dating = [shared_date, *(day for _, day in parts.values())]
    stamps |= {column: _stamps(table, column) for column in dating if column}
    order = _order_of(table, stamps)
    # A workbook cannot tell midnight from a bare date, so among times a bare date is midnight.
    midnight = not table.is_text and any(each.minute for cells in stamps.values() for each in cells.values())
    times = {
        name: Times(*columns, _whens(table, stamps, order, *columns, midnight))
        for name, columns in parts.items()
    }
    for name, each in times.items():
        _refuse_days_or_hours(table, each, stamps[each.column], begins=name == names[0])
    if shared_date is None:
        return times, [None] * len(table)
    return times, _days(table, shared_date, stamps[shared_date], order)


def read_dates(table: Table, column: str, longest_days: int, *, required: bool = True) -> list[int | None]:
    """A column of dates, as the minute at which each begins."""
    stamps = _stamps(table, column, required=required)
    days = _days(table, column, stamps, _order_of(table, {column: stamps}))
    midnights = [day and day * MINUTES_PER_DAY for day in days]
    refuse_outliers(table, {column: midnights}, longest_days)
    return midnights


def time_columns(table: Table, name: str) -> tuple[str, str | None]:
    """The column with the time of day, and the one with the date if that is another."""
    time, day = f"{name}_time", f"{name}_date"
    if table.has(time) and table.has(name) and not any(char.isdigit() for char in _first(table, name)):
        # Beside a departure time, a column headed Departure may hold the airport.
        table.rename(name, {"departure": "from", "arrival": "to"}.get(name, ""))
    whole = _sample(table, name)
    if not table.has(time) or (whole.days and (whole.minute or whole.offset is not None)):
        time = name if name in table.places else time if time in table.places else day
    if has_dates(table, time):
        return time, None
    return time, next((column for column in (day, name) if column != time and table.has(column)), None)


def has_dates(table: Table, column: str) -> bool:
    return bool(_sample(table, column).days)


def has_times(table: Table, name: str) -> bool:
    """Whether there is a time of day under this name, and not a mere date."""
    column = time_columns(table, name)[0]
    if not has_dates(table, column):
        return table.has(column) and column != f"{name}_date"
    cells = map(str, table.distinct(column))
    return _sample(table, column).minute is not None and any(c and not c.endswith(" 00:00:00") for c in cells)


def refuse_outliers(table: Table, columns: Mapping[str, list[int | None]], longest_days: int) -> list[int]:
    """A mistyped year must be found before anything is laid out by the day. Returns its rows."""
    known = [minute for minutes in columns.values() for minute in minutes if minute is not None]
    if not known or max(known) - min(known) <= longest_days * MINUTES_PER_DAY:
        return []
    middle, rows = median_low(known), []
    for column, minutes in columns.items():
        for index, minute in enumerate(minutes):
            if minute is not None and (days := abs(minute - middle) / MINUTES_PER_DAY) > longest_days / 2:
                problem = (
                    f"lies {days:,.0f} days from most other dates; a table may span {longest_days:,} days"
                )
                table.fault(index, column, problem)
                minutes[index] = None
                rows.append(index)
    return rows


def _first(table: Table, column: str) -> str:
    return str(next(filter(None, table.peek(column)), ""))


def _sample(table: Table, column: str) -> Stamp:
    """The first cell that can be read, by which a column is judged."""
    for cell in filter(None, table.peek(column)[:100]):
        with suppress(ValueError):
            return parse_stamp(cell, table.reading.date_order)
    return Stamp({}, None)


def _plain_walls(table: Table, column: str) -> Ints:
    """Empty unless all are written as 2027-03-01 08:30, which is read much faster."""
    cells = table.cells(column)
    with suppress(ValueError, KeyError, TypeError):
        if _PLAIN.fullmatch("\n".join(cast(Iterable[str], table.distinct(column)))):
            moments = np.array(cells, dtype="datetime64[m]")
            dates, numbers = np.unique(moments.astype("datetime64[D]"), return_inverse=True)
            # The year may be of another era.
            days = np.array([parse_stamp(str(each), None).days["ymd"] for each in dates], dtype=np.int64)
            walls: Ints = days[numbers] * MINUTES_PER_DAY + moments.astype(np.int64) % MINUTES_PER_DAY
            return walls
    return np.zeros(0, dtype=np.int64)


def _stamps(table: Table, column: str, *, required: bool = False, bare: bool = False) -> dict[Cell, Stamp]:
    order = table.reading.date_order
    stamps: dict[Cell, Stamp] = {}

    def parse(cell: Cell) -> None:
        padded = cell.zfill(4) if bare and isinstance(cell, str) and cell.isdigit() else cell
        stamps[cell] = parse_stamp(padded, order)

    table.parsed(column, parse, required=required)
    return stamps


def _order_of(table: Table, stamps: Stamps) -> str | None:
    # A date that is valid in every order says nothing, and most files have no others.
    return date_order(
        table,
        {
            column: {cell: [stamp.days] for cell, stamp in cells.items() if 0 < len(stamp.days) < 3}
            for column, cells in stamps.items()
        },
    )


def _days(table: Table, column: str, stamps: Mapping[Cell, Stamp], order: str | None) -> list[int | None]:
    return table.parsed(column, lambda cell: pick_day(stamps[cell].days, order) if cell in stamps else None)


def _whens(
    table: Table, stamps: Stamps, order: str | None, time: str, day: str | None, midnight: bool
) -> list[When | None]:
    def parse(cell: Cell) -> When | None:
        if (stamp := stamps[time].get(cell)) is None:
            return None
        if stamp.minute is None and not midnight:
            raise ValueError("has no time of day")
        if stamp.days and (ordinal := pick_day(stamp.days, order)) is None:
            return None
        return When(ordinal if stamp.days else None, stamp.minute or 0, stamp.offset, stamp.later)

    whens = table.parsed(time, parse)
    if day:
        for row, (when, ordinal) in enumerate(zip(whens, _days(table, day, stamps[day], order), strict=True)):
            if when and when.day is None and table.peek(day)[row] != "":
                whens[row] = when._replace(day=ordinal) if ordinal else None
    return whens


def _refuse_days_or_hours(table: Table, times: Times, stamps: Mapping[Cell, Stamp], *, begins: bool) -> None:
    """+7 is seven days later, unless nobody would write that: then it may be an offset."""
    if not any(each.later for each in stamps.values()):
        return
    everywhere = begins and all(each.later for each in stamps.values())
    for row, when in enumerate(times.whens):
        if when and when.later and (everywhere or (when.day and (begins or when.later > 1))):
            problem = (
                f"could mean another day, or an offset from UTC. Write an offset as {when.later:+03}:00, "
                "and another day by its date"
            )
            table.fault(row, times.column, problem)
            times.drop(row)
