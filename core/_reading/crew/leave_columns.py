"""Finds a table's columns of leave, and which of them begin and end a range together."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rosterx._base.errors import InputError
from rosterx._reading.crew.leave_headers import ABSENCE, Column, unclaimed
from rosterx._reading.faults import quoted
from rosterx._reading.tables.table import Table

# Under these headers, a number alone is as likely a count of days as a day.
_AMOUNT = re.compile(r"\b(?:days|annual|count|number|holidays|vacations)\b")
_ENDS = ("first", "last")


class Range(NamedTuple):
    """A column of first days, with one of last days, one of lengths, or both."""

    first: str
    last: str | None
    length: str | None


@dataclass
class LeaveColumns:
    lists: list[str] = field(default_factory=list)
    ranges: list[Range] = field(default_factory=list)
    places: set[int] = field(default_factory=set)
    """Of these and of all else that describes one absence, such as its reason."""


def leave_columns(table: Table, *, all_leave: bool) -> LeaveColumns:
    """`all_leave` is for a table of nothing else, in which From or Date needs no more said."""
    if table.reading.columns.get("leave") == "" and not all_leave:
        return LeaveColumns()
    every = unclaimed(table)
    about = [each for each in every if each.describes(all_leave=all_leave)]
    columns = [each for each in every if each not in about]
    if not any(each.is_absence and each.has_days for each in columns):
        # Beside Leave type, Start date is that of the leave and not of the member's service.
        all_leave |= any(each.names_a_kind for each in every)
    if all_leave:
        columns = [
            replace(each, is_absence=True) if _is_when(each) else each
            for each in columns
            if not _is_beside(each, columns)
        ]
    found = LeaveColumns(places={each.place for each in about})
    for ends in _ranges(table, columns, all_leave=all_leave):
        found.ranges.append(Range(table.adopt(ends[0].place), *(_name(table, each) for each in ends[1:])))
        found.places.update(each.place for each in ends if each)
    rest = [each for each in columns if each.is_absence and each.place not in found.places]
    for each in rest:
        found.places.add(each.place)
        if _is_list(table, each, rest, has_range=bool(found.ranges)):
            found.lists.append(table.adopt(each.place))
    return found


def _name(table: Table, column: Column | None) -> str | None:
    return table.adopt(column.place) if column else None


def _is_when(column: Column) -> bool:
    """In a table of leave, whether a header that does not name leave still tells its days."""
    if column.part == "list":
        return column.has_days and not column.stem and bool(re.search("date|day", column.words))
    return True


def _is_beside(column: Column, columns: list[Column]) -> bool:
    """Start time beside Start date adds nothing to whole days, and First name is no first day."""
    if column.is_times:
        return any(each.part == column.part and each.has_days and not each.is_times for each in columns)
    return bool(column.stem) and not column.has_days and not ABSENCE.search(column.words)


def _ranges(
    table: Table, columns: list[Column], *, all_leave: bool
) -> list[tuple[Column, Column | None, Column | None]]:
    """Half a range is never read: a first day needs its last or a count, and a last day its first."""
    free = list(columns)

    def take(first: Column, part: str) -> Column | None:
        """The one of the same stem, or else the next column if its header says no more than To."""
        fitting = [each for each in free if each.part == part and each.is_absence and each.stem == first.stem]
        fitting += [
            each
            for each in free
            if each.place == first.place + 1
            and (each.part == part or (part == "last" and not each.header))
            and (each.is_absence or each.has_days)
            and each.stem <= first.stem
        ]
        fitting += [each for each in free if each.part == part and each.is_chosen]
        fitting += [each for each in free if each.part == part == "count" and all_leave]
        if fitting:
            free.remove(fitting[0])
        return fitting[0] if fitting else None

    ranges = []
    firsts = [each for each in columns if each.is_absence and each.part == "first"]
    singles = [each for each in columns if each.is_absence and each.part == "list" and each.is_single_days]
    for first in (*firsts, *singles):
        last = take(first, "last")
        # In a crew table, Leave days beside a whole range may be the year's balance.
        is_counted = (first.part == "first" and not last) or not first.stem or all_leave
        count = take(first, "count") if is_counted else None
        if first.part == "list" and not count:
            _refuse_doubtful_end(table, first, last, free, all_leave=all_leave)
        if last or count:
            ranges.append((first, last, count))
            free.remove(first)
    halves = [each for each in free if each.is_absence and each.part in _ENDS and each.has_days]
    if len(halves) == 2 and {each.part for each in halves} == set(_ENDS):
        first, last = sorted(halves, key=lambda each: each.part)
        return [*ranges, (first, last, None)]
    for half in halves:
        lacks, option = ("last", "leave_to") if half.part == "first" else ("first", "leave_from")
        raise InputError(
            f"{table.name}: column {quoted(half.header)} holds the {half.part} day of leave, and none holds "
            f"its {lacks}. Add one, or name it with --columns {option}=HEADER."
        )
    return ranges


def _refuse_doubtful_end(
    table: Table, first: Column, last: Column | None, free: list[Column], *, all_leave: bool
) -> None:
    """Single days may begin ranges that the next column ends, under a header that does not say so."""
    given = table.reading.columns
    if last and not last.is_absence and last.words in ("end", "end date", "last day"):
        raise InputError(
            f"{table.name}: column {quoted(last.header)} could end leave, or service with the airline. "
            f"Give --columns leave_to={quoted(last.header)} or --columns leaves={quoted(last.header)}."
        )
    after = next((each for each in free if each.place == first.place + 1), None)
    if last or not after or "" in (given.get("leave_to"), given.get("to")):
        return
    one, other = quoted(first.header), quoted(after.header)
    if after.has_dates and not after.is_absence and (all_leave or after.stem & first.stem):
        raise InputError(
            f"{table.name}: column {other} could end the leave of {one}. "
            f"If it does, give --columns leave_to={other}; if not, --columns leave_to=."
        )
    if after.part == "count" and after.is_numbers and first.has_dates and after.stem <= first.stem:
        raise InputError(
            f"{table.name}: column {other} could count the days from {one}. "
            f"If it does, give --columns leave_from={one}; if not, --columns leave_balance={other}."
        )


def _is_list(table: Table, column: Column, rest: list[Column], *, has_range: bool) -> bool:
    """Whether a column that is no part of a range is read as days. One that may be a balance is a fault."""
    if (has_range or not column.stem) and not column.has_days:
        return False
    if column.is_chosen or not column.is_numbers or (column.part == "list" and not column.stem):
        return True
    given = table.reading.columns
    are_days = any(each.is_chosen and each.is_numbers for each in rest) and "leave" in given
    is_amount = _AMOUNT.search(column.words) or not all(cell.isdigit() and int(cell) for cell in column.cells)
    if (column.part == "count" or is_amount) and not are_days:
        if has_range or "leave_balance" in given or any(each.is_chosen for each in rest):
            return False
        header = quoted(column.header)
        raise InputError(
            f"{table.name}: in column {header}, {column.cells[0]} could be a day of the period or a balance "
            f"of days. Give --columns leave={header} for a day, or --columns leave_balance={header}."
        )
    table.reading.notes.append(
        f"{table.name}: in column {quoted(column.header)}, {column.cells[0]} is read as a day of leave. "
        f"If it is a balance, give --columns leave_balance={quoted(column.header)}."
    )
    return True
