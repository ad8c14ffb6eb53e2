"""The days on which members join and leave the airline."""

import re
from collections.abc import Collection, Sequence
from datetime import date

from rosterx._base.errors import InputError
from rosterx._model.clock import Clock
from rosterx._model.instance import Instance
from rosterx._reading.crew.days import (
    Calendar,
    Point,
    Run,
    clipped,
    last_touched,
    order_of,
    parse_point,
    parse_ranges,
)
from rosterx._reading.faults import quoted
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import Stamp
from rosterx._reading.notation.headers import header_key
from rosterx._reading.tables.table import Table

Service = tuple[int | None, int | None]

_VAGUE = {"joins": ("startdate", "start", "firstday"), "leaves": ("enddate", "end", "lastday")}
_BARE = ("from", "to", "fromdate", "todate", "datefrom", "dateto", "until")
# How personnel systems write long ago and never: two digits for a year of the last century, the year 9999.
_NO_LIMIT = {
    "joins": re.compile(r"\d\d?[-/. ]?\w+[-/. ]?[6-9]\d|yes|y|true", re.I),
    "leaves": re.compile(r".*\b(9999|2999|4712)\b.*|9999\d{4}|permanent|indefinite|open.?ended|open", re.I),
}


def settle_leaves(table: Table, period: Instance | None) -> None:
    """`leaves` may hold days of leave, and Leave date a last day. Called before leave is looked for."""
    given = table.reading.columns
    spare = {header_key(header): place for place, header in table.spare().items()}
    if "leaves" in given or "leaves" not in table.places:
        if "joins" in table.places and "leavedate" in spare and "leaves" not in given:
            _ask(table, spare["leavedate"], period)
        return
    place = table.places["leaves"]
    is_beside_own_name = "leave" in table.places or "joins" in map(header_key, table.headers)
    if header_key(table.headers[place]) != "leaves":
        return
    lists = _ranges_at(table, place)
    singles = all(len(ranges) == 1 and ranges[0][0] == ranges[0][1] for ranges in lists)
    if singles and is_beside_own_name:
        return
    if not singles or any(isinstance(ranges[0][0], int) for ranges in lists):
        del table.places["leaves"]
    else:
        _ask(table, place, period)


def _ranges_at(table: Table, place: int) -> list[list[tuple[Point, Point]]]:
    """Of the cells that can be read. The others are faults whichever the column is."""
    found = []
    for cell in filter(None, dict.fromkeys(table.peek_at(place))):
        try:
            found.append(parse_ranges(cell, table.reading.date_order))
        except ValueError:
            continue
    return [ranges for ranges in found if ranges]


def _ask(table: Table, place: int, period: Instance | None) -> None:
    """Unless every date is so late that it has no effect in either meaning."""
    end = period.start.toordinal() + last_touched(period) if period and period.start else None
    points = [ranges[0][0] for ranges in _ranges_at(table, place)]
    if not all(end and isinstance(each, Stamp) and min(each.days.values()) > end for each in points):
        header = quoted(table.headers[place])
        raise InputError(
            f"{table.name}: column {header} could hold a day of leave, or a member's last day with the "
            f"airline. Give --columns leave={header} for leave, or --columns leaves={header} for a last day."
        )


def read_service(
    table: Table, of_leave: Collection[int], period: Instance | None, clocks: Sequence[Clock]
) -> list[Service]:
    """Each row's first and last day. `of_leave` are the places of the columns that are about leave."""
    _take_vague(table, of_leave)
    points = {column: _points(table, column, period) for column in _VAGUE}
    order = order_of(table, {column: [[each] for each in rows] for column, rows in points.items()})
    days: dict[str, list[int | None]] = {column: [None] * len(table) for column in points}
    for column, rows in points.items() if period else ():
        for row, point in enumerate(rows):
            try:
                touched = point and period and Calendar(table, period, order).touched(point, clocks[row])
            except ValueError as error:
                table.fault(row, column, str(error))
                continue
            if touched:
                # A day of which they serve only a part is not theirs to fly.
                is_part = isinstance(point, Stamp) and 0 < (point.minute or 0) < 23 * 60 + 59
                days[column][row] = touched[1] + is_part if column == "joins" else touched[0] - is_part
    service = list(zip(days["joins"], days["leaves"], strict=True))
    for row, (joins, leaves) in enumerate(service):
        if joins is not None and leaves is not None and leaves < joins:
            table.fault(row, "leaves", f"is before the day of joining, {quoted(table.peek('joins')[row])}")
    return service


def days_outside(service: Service, last_day: int) -> tuple[Run, ...]:
    joins, leaves = service
    before = [] if joins is None else [(0, joins - 1)]
    return clipped(before if leaves is None else [*before, (leaves + 1, last_day)], last_day)


def _take_vague(table: Table, of_leave: Collection[int]) -> None:
    given = table.reading.columns
    for place, header in table.spare().items():
        key = header_key(header)
        if place in of_leave or key not in (*_BARE, *_VAGUE["joins"], *_VAGUE["leaves"]):
            continue
        if not _ranges_at(table, place) or "" in (given.get("leave"), given.get("leave_from")):
            continue
        if key in _BARE:
            raise InputError(
                f"{table.name}: column {quoted(header)} could bound leave, or service with the airline. "
                "Give --columns leave_from=HEADER and leave_to=HEADER, or joins=HEADER and leaves=HEADER."
            )
        column = "joins" if key in _VAGUE["joins"] else "leaves"
        if column not in table.places and column not in given:
            table.places[column] = place
            table.reading.notes.append(
                f"{table.name}: column {quoted(header)} is read as the day a member {column} the airline. "
                "If it bounds leave, give --columns leave_from=HEADER and leave_to=HEADER."
            )


def _points(table: Table, column: str, period: Instance | None) -> list[Point | None]:
    order = table.reading.date_order

    def parse(cell: Cell) -> Point | None:
        try:
            return parse_point(cell, order)
        except ValueError:
            years = [int(year) for year in re.findall(r"\b(?:19|20)\d\d\b", str(cell))]
            is_past = years and not (period and period.start and max(years) >= period.start.year)
            is_far = years and period and period.start and min(years) > _last_year(period.start, period)
            if _NO_LIMIT[column].fullmatch(str(cell)) or (is_past if column == "joins" else is_far):
                return None
            raise ValueError("is not a date or a day's number") from None

    points = table.parsed(column, parse)
    table.carry(column)
    stamps = [each for each in points if isinstance(each, Stamp)]
    if not period or not stamps:
        return points
    header = table.headers[table.places[column]]
    if period.start is None:
        if header_key(header) == column or column in table.reading.columns:
            return points
        table.reading.notes.append(
            f"{table.name}: the dates in column {quoted(header)} are not applied, as the pairings have only "
            "day numbers. Give day 1's date with --start."
        )
        return [None if isinstance(each, Stamp) else each for each in points]
    if order or table.reading.date_order_seen or any(len(each.days) == 1 for each in stamps):
        return points
    # Nobody is asked whether 03/04/2015 is in March, when it is long past either way.
    first = period.start.toordinal()
    idle = range(first + 1) if column == "joins" else range(first + last_touched(period), 10**7)
    return [None if _is_idle_doubt(each, idle) else each for each in points]


def _last_year(start: date, period: Instance) -> int:
    return date.fromordinal(start.toordinal() + last_touched(period)).year


def _is_idle_doubt(point: Point | None, idle: range) -> bool:
    days = set(point.days.values()) if isinstance(point, Stamp) else set()
    return len(days) > 1 and all(day in idle for day in days)
