"""When each row of a table of duties begins and ends, on its member's clock."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

from rosterx._base.errors import InputError
from rosterx._model.clock import MINUTES_PER_DAY, Clock
from rosterx._model.instance import Instance
from rosterx._reading.crew.days import Calendar, Point, order_of
from rosterx._reading.faults import quoted
from rosterx._reading.limits import MAX_HISTORY_DAYS, MAX_PAIRING_DAYS, MAX_PERIOD_DAYS
from rosterx._reading.notation.cells import ERRORS, Cell
from rosterx._reading.notation.dates import DATE_PATTERN, Stamp, parse_stamp, plain_lower
from rosterx._reading.tables.table import Table
from rosterx._reading.values.times import read_spans

_BEGINS, _ENDS = ("start", "start_date", "date", "day", "start_time"), ("end", "end_date", "end_time")
# From 00:00 to 23:59 is how some systems write that there are no times.
_LONGEST_DAY_MINUTES = 20 * 60
_DAY_NUMBER = re.compile(r"[1-9]\d{0,2}(\.0)?")


class Span(NamedTuple):
    start: int
    end: int
    is_whole_days: bool = False
    days: "tuple[Span, ...]" = ()
    """Where times stand apart from a range of dates: those times on each date."""


class _Side(NamedTuple):
    """What a row says of its beginning, or of its end."""

    day: Point | None = None
    minute: int | None = None
    column: str = ""
    is_apart: bool = False
    """Whether the time of day has a cell of its own."""


def duty_spans(table: Table, period: Instance, clocks: Sequence[Clock]) -> list[Span | None]:
    """None where a row has a fault."""
    faults = table.reading.faults.count
    _refuse_unknown_end(table)
    columns = [
        each
        for each in (*_BEGINS, *_ENDS)
        if any(cell in ERRORS or re.search(r"\d", str(cell)) for cell in table.peek(each))
    ]
    columns = columns or [each for each in (*_BEGINS, *_ENDS) if each in table.places]
    points = {column: _points(table, column, columns) for column in columns}
    order = order_of(table, {column: [[each] for each in rows] for column, rows in points.items()})
    lengths = table.parsed("days", _length)
    spans: list[Span | None] = [None] * len(table)
    if table.reading.faults.count > faults:
        return spans
    calendar = Calendar(table, period, order)
    timed: defaultdict[Clock, list[int]] = defaultdict(list)
    apart = set()
    for row, clock in enumerate(clocks):
        begin, end = (
            _side([(each, points[each][row]) for each in side if each in points]) for side in (_BEGINS, _ENDS)
        )
        # A workbook or data frame cannot tell midnight from a bare date.
        if not table.is_text and end.day and not end.minute and not end.is_apart:
            end = end._replace(minute=0 if _ends_that_night(begin, end) else None)
        apart |= {row} if begin.is_apart and end.is_apart else set()
        has_times = end.minute is not None and (begin.minute is not None or not table.is_text)
        if has_times and isinstance(begin.day, Stamp) and period.start and (end.day or not lengths[row]):
            timed[clock].append(row)
            continue
        try:
            spans[row] = _by_days(calendar, clock, begin, end, lengths[row])
        except ValueError as error:
            table.fault(
                row, begin.column or next(each for each in _BEGINS if each in table.places), str(error)
            )
    for clock, rows in timed.items():
        for row, span in zip(rows, _by_times(table.part(rows), calendar, clock), strict=True):
            spans[row] = span
    spans = [span and _within_limits(table, row, span, columns[0]) for row, span in enumerate(spans)]
    return [_daily(span, clocks[row]) if span and row in apart else span for row, span in enumerate(spans)]


def _refuse_unknown_end(table: Table) -> None:
    """With its end under an unknown header, a course of a week would take only its first day."""
    for place, header in () if any(map(table.has, (*_ENDS, "days"))) else table.spare().items():
        cells = [plain_lower(str(cell)) for cell in set(table.peek_at(place)) - {""}]
        if cells and all(re.match(rf"{DATE_PATTERN}|\d\d?:\d\d", cell) for cell in cells):
            raise InputError(
                f"{table.name}: column {quoted(header)} holds dates or times, and no column tells when a "
                "duty ends. Head one end, or add one."
            )


def _ends_that_night(begin: _Side, end: _Side) -> bool:
    """Whether a duty that begins after noon ends under the next date."""
    if not (isinstance(begin.day, Stamp) and isinstance(end.day, Stamp) and (begin.minute or 0) >= 12 * 60):
        return False
    return any(end.day.days.get(order) == day + 1 for order, day in begin.day.days.items())


def _daily(span: Span, clock: Clock) -> Span:
    (first, begins), (last, ends) = (divmod(clock.wall(each), MINUTES_PER_DAY) for each in span[:2])
    if first == last or not 0 < ends - begins <= _LONGEST_DAY_MINUTES:
        return span
    days = (Span(clock.minute(day, begins), clock.minute(day, ends)) for day in range(first, last + 1))
    return span._replace(days=tuple(days))


def _points(table: Table, column: str, columns: Sequence[str]) -> list[Point | None]:
    # Beside a column of days, 830 is a time.
    is_dated_apart = any(each in columns for each in ("date", "day", "start_date"))
    holds_times = column.endswith("_time") or (column in ("start", "end") and is_dated_apart)

    def parse(cell: Cell) -> Point:
        if not holds_times and _DAY_NUMBER.fullmatch(str(cell)):
            return int(float(cell))
        return parse_stamp(cell.zfill(4) if isinstance(cell, str) and cell.isdigit() else cell, order)

    order = table.reading.date_order
    return table.parsed(column, parse)


def _length(cell: Cell) -> int:
    if not _DAY_NUMBER.fullmatch(str(cell)):
        raise ValueError("is not a whole number of days")
    return int(float(cell))


def _side(cells: Sequence[tuple[str, Point | None]]) -> _Side:
    days = [(column, each) for column, each in cells if each and (isinstance(each, int) or each.days)]
    stamps = [each for _, each in cells if isinstance(each, Stamp) and each.minute is not None]
    minute = max((each.minute or 0 for each in stamps), default=None)
    is_apart = any(not each.days for each in stamps)
    return _Side(days[0][1], minute, days[0][0], is_apart) if days else _Side(minute=minute)


def _by_days(calendar: Calendar, clock: Clock, begin: _Side, end: _Side, length: int | None) -> Span | None:
    """Whole days, unless both ends have a time of day."""
    if begin.day is None:
        raise ValueError("has no date")
    has_end = end.day or end.minute is not None or length
    ends_apart = begin.column.startswith("start") and not {"end", "end_date"}.isdisjoint(
        calendar.table.places
    )
    if not has_end and (begin.minute or ends_apart):
        raise ValueError("begins a duty that has no end")
    if not (run := calendar.run(begin.day, end.day or begin.day, clock)):
        return None
    first, last = run[0], run[1] if end.day else run[1] + (length or 1) - 1
    if length and length > last - first + 1:
        raise ValueError(f"begins a duty whose end does not fit its {length} days")
    if begin.minute is None or end.minute is None:
        return Span(clock.minute(first), clock.minute(last + 1), is_whole_days=True)
    last += not end.day and end.minute < begin.minute
    span = Span(clock.minute(first, begin.minute), clock.minute(last, end.minute))
    if span.end <= span.start:
        raise ValueError("begins a duty that does not end after it")
    return span


def _by_times(part: Table, calendar: Calendar, clock: Clock) -> Iterator[Span | None]:
    period, offset = calendar.period, calendar.period.utc_offset_minutes
    assert period.start is not None
    part.zone = _zone(clock, period) or part.zone
    # The whole table has settled the order of its dates.
    part.reading = replace(part.reading, date_order=calendar.order or part.reading.date_order)
    spans = read_spans(part, "start", "end", MAX_HISTORY_DAYS)
    if offset is None and any(each is not None for each in spans.offsets):
        raise InputError(
            f"The times of {part.name} have offsets and those of the pairings have none. Give --timezone."
        )
    zero = period.start.toordinal() * MINUTES_PER_DAY - (offset or 0)
    for begin, end in zip(spans.begins, spans.ends, strict=True):
        yield None if begin is None or end is None else Span(begin - zero, end - zero)


def _zone(clock: Clock, period: Instance) -> tzinfo | None:
    if period.utc_offset_minutes is None:
        return None
    if clock.zone:
        return ZoneInfo(clock.zone)
    is_fixed = len(clock.shifts) < 2
    return timezone(timedelta(minutes=period.utc_offset_minutes + clock.shift(0))) if is_fixed else None


def _within_limits(table: Table, row: int, span: Span, column: str) -> Span | None:
    first_day, days = span.start // MINUTES_PER_DAY, (span.end - span.start) / MINUTES_PER_DAY
    if days > MAX_PAIRING_DAYS:
        table.fault(row, column, f"begins a duty of {days:,.0f} days; the limit is {MAX_PAIRING_DAYS}")
    elif not -MAX_HISTORY_DAYS <= first_day <= 2 * MAX_PERIOD_DAYS:
        table.fault(row, column, f"lies {abs(first_day):,} days from the period")
    else:
        return span
    return None
