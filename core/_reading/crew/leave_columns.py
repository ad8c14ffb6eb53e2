"""Finds a table's columns of leave, and which of them begin and end a range together."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rosterx._base.errors import InputError
from rosterx._reading.crew.days import NOTHING
from rosterx._reading.faults import quoted
from rosterx._reading.notation.dates import DATE_PATTERN, plain_lower
from rosterx._reading.tables.table import Table

_ABSENCE = re.compile(
    r"leave|vacation|holiday|\bsick|absen[ct]|unavail|not avail|maternity|paternity|furlough|\b(?:pto|vac)\b"
    r"|^off\b|\b(?:days?|time|dates?) ?off\b|วันลา|ลาป่วย|ลาพัก|ลากิจ"
)
_PARTS = {
    "first": "from start starts starting begin begins beginning first since von ab du desde",
    "last": "to end ends ending until till through thru last finish return returns back bis au hasta",
}
_COUNTING = {"days", "duration", "length", "count", "number", "nights"}
_FILLING = {"date", "dates", "day", "of", "on", "no", "time", "datetime", "utc", "local", "calendar"}
_BALANCE = re.compile(r"balance|entitle|remain|accru|allow|quota|\b(?:left|taken|used|total|hours|year)\b")
_ABOUT = re.compile(r"\b(?:type|kind|category|reason|code|status|remarks?|notes?|comments?|description|id)\b")
_PAPERWORK = re.compile(
    r"\b(?:request|approval|approver|(?:approved|requested|submitted|booked) (?:by|on))\b"
)
# Under these headers, a number alone is as likely a count of days as a day.
_AMOUNT = re.compile(r"\b(?:days|annual|count|number|holidays|vacations)\b")
_NUMBER = re.compile(r"-?\d{1,3}([.,]\d+)?")
_TIME_ALONE = re.compile(r"\d\d?[:h]\d\d(:00)?( ?[ap]m)?")
_MAPPED = {"leave_from": "first", "from": "first", "leave_to": "last", "to": "last", "days": "count"}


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


@dataclass(frozen=True)
class _Column:
    place: int
    header: str
    words: str
    cells: tuple[str, ...]
    part: str
    """`first`, `last`, `count`, or `list` for whole days and ranges."""
    is_absence: bool
    is_chosen: bool
    """By the user, or by rosterx's own name for it."""

    @property
    def stem(self) -> set[str]:
        """What is left to tell Sick from Vacation, or the first pair from the second."""
        return set(self.words.split()).difference(_FILLING, _COUNTING, *map(str.split, _PARTS.values()))

    @property
    def has_days(self) -> bool:
        return any(re.search(r"\d", cell) for cell in self.cells)

    @property
    def is_numbers(self) -> bool:
        return bool(self.cells) and all(map(_NUMBER.fullmatch, self.cells))

    @property
    def is_times(self) -> bool:
        return bool(self.cells) and all(map(_TIME_ALONE.fullmatch, self.cells))


def leave_columns(table: Table, *, all_leave: bool) -> LeaveColumns:
    """`all_leave` is for a table of nothing else, in which From or Date needs no more said."""
    if table.reading.columns.get("leave") == "" and not all_leave:
        return LeaveColumns()
    columns = _candidates(table)
    about = [each for each in columns if _describes(each)]
    columns = [each for each in columns if each not in about]
    if not any(each.is_absence and each.has_days for each in columns):
        # Beside Leave type, Start date is that of the leave and not of the member's service.
        all_leave |= any(each.is_absence and not each.has_days and each.cells for each in about + columns)
    columns = [
        replace(each, is_absence=True) if all_leave and (each.part != "list" or not each.stem) else each
        for each in columns
        if each.is_absence or not each.stem.difference(map(str, range(100))) or each.part != "list"
    ]
    if all_leave:
        columns = [each for each in columns if not _is_beside(each, columns)]
    found = LeaveColumns(places={each.place for each in about})
    for ends in _ranges(table, columns):
        found.ranges.append(Range(table.adopt(ends[0].place), *(_name(table, each) for each in ends[1:])))
        found.places.update(each.place for each in ends if each)
    rest = [each for each in columns if each.is_absence and each.place not in found.places]
    for each in rest:
        found.places.add(each.place)
        if _is_list(table, each, rest, has_range=bool(found.ranges)):
            found.lists.append(table.adopt(each.place))
    return found


def _name(table: Table, column: _Column | None) -> str | None:
    return table.adopt(column.place) if column else None


def _candidates(table: Table) -> list[_Column]:
    named = {table.places[name]: name for name in (*_MAPPED, "leave", "date") if name in table.places}
    columns = []
    for place, header in sorted({**table.spare(), **{each: table.headers[each] for each in named}}.items()):
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\D)(?=\d)|(?<=\d)(?=\D)|[-_/.,:#()\[\]]", " ", header)
        words, name = plain_lower(spaced), named.get(place, "")
        texts = (plain_lower(str(cell)) for cell in dict.fromkeys(table.peek_at(place)))
        cells = tuple(text for text in texts if text and text not in NOTHING)
        parts = [part for part, usual in _PARTS.items() if not set(usual.split()).isdisjoint(words.split())]
        part = _MAPPED.get(name) or (parts[0] if len(parts) == 1 else "list")
        if part == "list" and not _COUNTING.isdisjoint(words.split()):
            part = "count"
        if part == "count" and not all(map(_NUMBER.fullmatch, cells)):
            part = "list"
        is_chosen = bool(table.reading.columns.get(name)) or words == "leave"
        is_absence = bool(name or _ABSENCE.search(words))
        columns.append(_Column(place, header, words, cells, part, is_absence, is_chosen))
    return [each for each in columns if each.header or each.has_days]


def _describes(column: _Column) -> bool:
    """Whether it says something about leave other than when it is."""
    if column.is_chosen:
        return False
    dated = any(re.search(DATE_PATTERN, cell) for cell in column.cells)
    return bool(
        _PAPERWORK.search(column.words)
        or (_ABOUT.search(column.words) and not (dated and column.is_absence))
        or (column.is_absence and column.is_numbers and _BALANCE.search(column.words))
    )


def _is_beside(column: _Column, columns: list[_Column]) -> bool:
    """Start time beside Start date adds nothing to whole days, and First name is no first day."""
    if column.is_times:
        return any(each.part == column.part and each.has_days and not each.is_times for each in columns)
    return bool(column.stem) and not column.has_days and not _ABSENCE.search(column.words)


def _ranges(table: Table, columns: list[_Column]) -> list[tuple[_Column, _Column | None, _Column | None]]:
    """Half a range is never read: a first day needs its last or a count, and a last day its first."""
    free = list(columns)

    def take(first: _Column, part: str) -> _Column | None:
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
        if fitting:
            free.remove(fitting[0])
        return fitting[0] if fitting else None

    ranges = []
    firsts = [each for each in columns if each.is_absence and each.part == "first"]
    singles = [each for each in columns if each.is_absence and each.part == "list" and each.has_days]
    for first in (*firsts, *singles):
        last = take(first, "last") if first in free else None
        # In a crew table, Leave days beside a whole range may be the year's balance.
        is_counted = (first.part == "first" and not last) or not first.stem
        count = take(first, "count") if is_counted else None
        if last or count:
            ranges.append((first, last, count))
            free.remove(first)
    halves = [each for each in free if each.is_absence and each.part in _PARTS and each.has_days]
    if len(halves) == 2 and {each.part for each in halves} == set(_PARTS):
        first, last = sorted(halves, key=lambda each: each.part)
        return [*ranges, (first, last, None)]
    for half in halves:
        lacks, option = ("last", "leave_to") if half.part == "first" else ("first", "leave_from")
        raise InputError(
            f"{table.name}: column {quoted(half.header)} holds the {half.part} day of leave, and none holds "
            f"its {lacks}. Add one, or name it with --columns {option}=HEADER."
        )
    return ranges


def _is_list(table: Table, column: _Column, rest: list[_Column], *, has_range: bool) -> bool:
    """Whether a column that is no part of a range is read as days. One that may be a balance is a fault."""
    if has_range and not column.has_days:
        return False
    if column.is_chosen or not column.is_numbers or (column.part == "list" and not column.stem):
        return True
    given = table.reading.columns
    are_days = any(each.is_chosen and each.is_numbers for each in rest) and "leave" in given
    if (column.part == "count" or _AMOUNT.search(column.words)) and not are_days:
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
