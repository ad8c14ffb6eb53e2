"""Columns of dates and times, as minutes on one clock."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from statistics import median_low

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import Stamp, parse_stamp
from rosterx._reading.tables.table import Table
from rosterx._reading.values.date_order import date_order, pick_day

_MINUTE = timedelta(minutes=1)
# An arrival given no date of its own is the next day's if that makes a flight shorter than this.
_LONGEST_OVERNIGHT_MINUTES = 20 * 60

# Minutes since the calendar began, by the clock on the wall, and that clock's offset if it is known.
Moment = tuple[int, int | None]


@dataclass(frozen=True)
class Spans:
    """When each row begins and ends, None where it has a fault. In UTC, if the rows have offsets."""

    begins: list[int | None]
    ends: list[int | None]
    offsets: list[int | None]
    """Of each beginning."""
    begin_column: str
    end_column: str


def read_spans(table: Table, begin: str, end: str, longest_days: int) -> Spans:
    """`begin` and `end` are each one column, or a date and a time, or times that share a `date`."""
    (begin_time, begin_date), (end_time, end_date) = _parts(table, begin), _parts(table, end)
    begin_date = begin_date or ("date" if table.has("date") and not _has_dates(table, begin_time) else None)
    columns = [column for column in (begin_time, begin_date, end_time, end_date) if column]
    stamps = {column: _stamps(table, column) for column in columns}
    order = _order_of(table, stamps)
    overnight = end_date is None and not _has_dates(table, end_time)
    firsts = _moments(table, stamps, order, begin_time, begin_date)
    lasts = _moments(table, stamps, order, end_time, (begin_date or begin_time) if overnight else end_date)
    _refuse_mixed_clocks(table, {begin_time: firsts, end_time: lasts})
    begins, ends = _instants(firsts), _instants(lasts)
    for index, (first, last) in enumerate(zip(begins, ends, strict=True)):
        if first is None or last is None or first < last:
            continue
        if overnight and 0 < last + MINUTES_PER_DAY - first < _LONGEST_OVERNIGHT_MINUTES:
            wall, offset = lasts[index] or (0, None)
            later: Moment | None = (wall + MINUTES_PER_DAY, offset)
            if stamps[end_time][table.peek(end_time)[index]].offset is None:
                later = _in_zone(wall + MINUTES_PER_DAY, table, index, end_time)
            ends[index] = _instants([later])[0]
            table.reading.notes.append(
                f"{table.name}: an {end} that has no date and is earlier than its {begin} is the next day's."
            )
        else:
            relation = "is before" if last < first else "is the same as"
            table.fault(index, end_time, f"{relation} the {begin}, '{table.peek(begin_time)[index]}'")
            ends[index] = None
    _refuse_outliers(table, {begin_date or begin_time: begins, end_date or end_time: ends}, longest_days)
    return Spans(begins, ends, [moment[1] if moment else None for moment in firsts], begin_time, end_time)


def read_dates(table: Table, column: str, longest_days: int) -> list[int | None]:
    """A column of dates, as the minute at which each begins."""
    stamps = _stamps(table, column)
    order = _order_of(table, {column: stamps})

    midnights: list[int | None] = [None] * len(table)
    for index, cell in enumerate(table.peek(column)):
        try:
            if cell in stamps and (day := pick_day(stamps[cell].days, order)):
                midnights[index] = day * MINUTES_PER_DAY
        except ValueError as error:
            table.fault(index, column, str(error))
    _refuse_outliers(table, {column: midnights}, longest_days)
    return midnights


def zone_offset_at(zone: tzinfo, utc_minute: int) -> int:
    moment = (datetime.min + (utc_minute - MINUTES_PER_DAY) * _MINUTE).replace(tzinfo=UTC)
    return (moment.astimezone(zone).utcoffset() or timedelta()) // _MINUTE


def _parts(table: Table, name: str) -> tuple[str, str | None]:
    """The column with the time of day, and the one with the date if that is another."""
    time, day = f"{name}_time", f"{name}_date"
    if table.has(time) and table.has(name) and not any(char.isdigit() for char in _first(table, name)):
        # Beside a departure time, a column headed Departure may hold the airport.
        table.rename(name, {"departure": "from", "arrival": "to"}.get(name, ""))
    whole = _sample(table, name)
    if not table.has(time) or (whole.days and (whole.minute or whole.offset is not None)):
        time = name if name in table.places else time if time in table.places else day
    if _has_dates(table, time):
        return time, None
    return time, next((column for column in (day, name) if column != time and table.has(column)), None)


def _first(table: Table, column: str) -> str:
    return str(next(filter(None, table.peek(column)), ""))


def _has_dates(table: Table, column: str) -> bool:
    return bool(_sample(table, column).days)


def _sample(table: Table, column: str) -> Stamp:
    """The first cell that can be read, by which a column is judged."""
    for cell in filter(None, table.peek(column)[:100]):
        with suppress(ValueError):
            return parse_stamp(cell, table.reading.date_order)
    return Stamp({}, None)


def _stamps(table: Table, column: str) -> dict[Cell, Stamp]:
    order = table.reading.date_order
    parsed = table.parsed(column, lambda cell: parse_stamp(cell, order), required=True)
    return {cell: stamp for cell, stamp in zip(table.peek(column), parsed, strict=True) if stamp}


def _order_of(table: Table, stamps: Mapping[str, Mapping[Cell, Stamp]]) -> str | None:
    # A date that is valid in every order says nothing, and most files have no others.
    return date_order(
        table,
        {
            column: {cell: [stamp.days] for cell, stamp in cells.items() if 0 < len(stamp.days) < 3}
            for column, cells in stamps.items()
        },
    )


def _moments(
    table: Table, stamps: Mapping[str, Mapping[Cell, Stamp]], order: str | None, time: str, day: str | None
) -> list[Moment | None]:
    times, days = stamps[time], stamps[day or time]
    # A workbook cannot tell midnight from a bare date, so among times a bare date is midnight.
    midnight = not table.is_text and any(each.minute for cells in stamps.values() for each in cells.values())
    known: dict[tuple[Cell, Cell], Moment] = {}
    moments: list[Moment | None] = []
    for index, cells in enumerate(zip(table.peek(time), table.peek(day or time), strict=True)):
        moment = known.get(cells)
        if moment is None and cells[0] in times and cells[1] in days:
            stamp = times[cells[0]]
            try:
                ordinal = pick_day(stamp.days or days[cells[1]].days, order)
            except ValueError as error:
                ordinal = None
                table.fault(index, time if stamp.days else day or time, str(error))
            if stamp.minute is None and not midnight:
                table.fault(index, time, "has no time of day")
            elif ordinal is not None:
                minute = ordinal * MINUTES_PER_DAY + (stamp.minute or 0)
                moment = (
                    _in_zone(minute, table, index, time) if stamp.offset is None else (minute, stamp.offset)
                )
                if moment:
                    known[cells] = moment
        moments.append(moment)
    return moments


def _in_zone(minute: int, table: Table, index: int, column: str) -> Moment | None:
    """A time that has no offset of its own, with the one that the table's zone has then."""
    if (zone := table.zone) is None:
        return minute, None
    wall = datetime.min + (minute - MINUTES_PER_DAY) * _MINUTE
    before, after = (
        (wall.replace(tzinfo=zone, fold=n).utcoffset() or timedelta()) // _MINUTE for n in (0, 1)
    )
    if before == after:
        return minute, before
    cause = "comes twice" if before > after else "does not exist"
    table.fault(index, column, f"{cause} in {zone}, whose clocks change then. Write it with its offset")
    return None


def _refuse_mixed_clocks(table: Table, columns: Mapping[str, list[Moment | None]]) -> None:
    if all(moment is None or moment[1] is None for moments in columns.values() for moment in set(moments)):
        return
    for column, moments in columns.items():
        for index, moment in enumerate(moments):
            if moment and moment[1] is None:
                table.fault(
                    index, column, "has no offset, while other times have. Add one, or give --timezone"
                )
                moments[index] = None


def _instants(moments: Iterable[Moment | None]) -> list[int | None]:
    return [None if moment is None else moment[0] - (moment[1] or 0) for moment in moments]


def _refuse_outliers(table: Table, columns: Mapping[str, list[int | None]], longest_days: int) -> None:
    """A mistyped year must be found before anything is laid out by the day."""
    known = [minute for minutes in columns.values() for minute in minutes if minute is not None]
    if not known or max(known) - min(known) <= longest_days * MINUTES_PER_DAY:
        return
    middle = median_low(known)
    for column, minutes in columns.items():
        for index, minute in enumerate(minutes):
            if minute is not None and (days := abs(minute - middle) / MINUTES_PER_DAY) > longest_days / 2:
                problem = (
                    f"lies {days:,.0f} days from most other dates; a table may span {longest_days:,} days"
                )
                table.fault(index, column, problem)
                minutes[index] = None
