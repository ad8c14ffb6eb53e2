"""Days of the period as a crew table gives them: numbers or dates, and ranges of them, in one cell."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from rosterx._model.clock import MINUTES_PER_DAY, Clock
from rosterx._model.instance import Instance
from rosterx._reading.limits import MAX_PERIOD_DAYS
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import DATE_PATTERN, Stamp, parse_stamp, plain_lower
from rosterx._reading.notation.short_dates import written_out
from rosterx._reading.tables.table import Table
from rosterx._reading.values.date_order import date_order, pick_day

Point = int | Stamp
"""A day's number from 1, or a date that may have a time of day."""
Run = tuple[int, int]

NOTHING = ("-", "none", "no", "n", "false", "nil", "n/a", "\u2013", "\u2014")

_CLOCK = r"\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?(?: ?(?:z|utc)|[-+]\d\d:\d\d)?"
_POINT = rf"(?:{DATE_PATTERN}(?:[ t]{_CLOCK})?|\d{{5}}(?:\.\d+)?(?!\d)|\d{{1,4}}(?:\.0)?(?!\d))"
_RUN = re.compile(rf"({_POINT})(?: ?(\.\.+|-+|[\u2013\u2014/~]|to|ถึง) ?({_POINT}))?(?:[ ,;|]+|$)")
_NUMBER = re.compile(r"\d{1,4}(\.0)?")


def parse_ranges(cell: Cell, order: str | None) -> list[tuple[Point, Point]]:
    """Each range's first and last. A day alone is both."""
    text = written_out(plain_lower(str(cell)))
    if re.search(r" \d\d?:\d\d-\d\d:\d\d", text):
        raise ValueError("could end at that time, or have it as an offset. Write each end with its date")
    texts, place = [], 0
    while place < len(text) and text not in NOTHING:
        if not (match := _RUN.match(text, place)):
            with suppress(ValueError):
                if (stamp := parse_stamp(cell, order)).days:
                    return [(stamp, stamp)]
            raise ValueError("is not days or dates, such as 3-5; 9 or 2026-03-03..2026-03-05; 2026-03-09")
        first, between, last = match.groups()
        if between == "/" and _NUMBER.fullmatch(first) and _NUMBER.fullmatch(last):
            raise ValueError(
                f"could be a date without its year, or a range. Write it in full, or as {first}-{last}"
            )
        texts += [first, last or first]
        place = match.end()
    days = [int(float(each)) for each in texts if _NUMBER.fullmatch(each)]
    if days and len(days) < len(texts):
        raise ValueError("mixes day numbers with dates; write each date in full")
    if not all(1 <= day <= MAX_PERIOD_DAYS for day in days):
        raise ValueError(f"has a day number outside 1 to {MAX_PERIOD_DAYS:,}")
    points: Sequence[Point] = days or [parse_stamp(each, order) for each in texts]
    return list(zip(points[::2], points[1::2], strict=True))


def parse_point(cell: Cell, order: str | None) -> Point | None:
    ranges = parse_ranges(cell, order)
    if len(ranges) > 1 or any(first != last for first, last in ranges):
        raise ValueError("is not one day or date")
    return ranges[0][0] if ranges else None


def order_of(table: Table, points: Mapping[str, Sequence[Sequence[Point | None]]]) -> str | None:
    """The order of day and month, from the points of each column and row."""
    dates = {
        column: {
            cell: [point.days for point in row if isinstance(point, Stamp)]
            for cell, row in zip(table.peek(column), rows, strict=True)
        }
        for column, rows in points.items()
    }
    return date_order(table, dates)


class Calendar(NamedTuple):
    """Places one table's points among the period's days."""

    table: Table
    period: Instance
    order: str | None

    def touched(self, point: Point, clock: Clock) -> Run | None:
        """The day as written, and with it the local day of a time that has an offset. None if in doubt."""
        if isinstance(point, int):
            self._note_numbering(point)
            return point - 1, point - 1
        if self.period.start is None:
            raise ValueError("has dates, and the pairings have only day numbers. Give day 1's with --start")
        if (ordinal := pick_day(point.days, self.order)) is None:
            return None
        day, minute = ordinal - self.period.start.toordinal(), point.minute or 0
        days = [day, day + max(minute - 1, 0) // MINUTES_PER_DAY]
        if point.offset is not None:
            if self.period.utc_offset_minutes is None:
                raise ValueError("has an offset, and the times of the pairings have none. Give --timezone")
            ahead = point.offset - self.period.utc_offset_minutes
            days.append(clock.day(day * MINUTES_PER_DAY + minute - ahead))
        return min(days), max(days)

    def run(self, first: Point, last: Point, clock: Clock) -> Run | None:
        if isinstance(first, int) != isinstance(last, int):
            raise ValueError("mixes day numbers with dates; write each date in full")
        begin, end = self.touched(first, clock), self.touched(last, clock)
        if begin is None or end is None:
            return None
        if end[1] < begin[0]:
            raise ValueError("has a range that ends before it begins")
        return min(*begin, *end), max(*begin, *end)

    def _note_numbering(self, number: int) -> None:
        start, notes = self.period.start, self.table.reading.notes
        opening = f"{self.table.name}: day numbers count from day 1, {start},"
        if start and start.day != 1 and not any(note.startswith(opening) for note in notes):
            notes.append(
                f"{opening} so {number} is {self.period.day_label(number - 1)}. "
                f"If they are days of the month, write dates or give --start {start.replace(day=1)}."
            )


def last_touched(period: Instance) -> int:
    """The last day on which an absence matters: a pairing may run past the period's end."""
    # No clock is more than two days from the instance's.
    late = (period.days - 2) * MINUTES_PER_DAY
    return max([period.days - 1, *(each.last_day for each in period.pairings if each.end > late)])


def first_day_of(earlier: Instance, instance: Instance, undated: int = 0) -> int:
    """Its day 1 among the days of another instance."""
    return (earlier.start - instance.start).days if earlier.start and instance.start else undated


def recounted(runs: Sequence[Run], earlier: Instance, instance: Instance) -> list[Run]:
    days = first_day_of(earlier, instance)
    return [(first + days, last + days) for first, last in runs]


def clipped(runs: Sequence[Run], last_day: int) -> tuple[Run, ...]:
    inside = {(max(first, 0), min(last, last_day)) for first, last in runs}
    return tuple(sorted((first, last) for first, last in inside if first <= last))
