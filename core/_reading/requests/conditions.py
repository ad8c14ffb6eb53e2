"""The conditions on each row of a table of requests."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import tzinfo
from functools import partial
from typing import Any

from rosterx._base.errors import InputError
from rosterx._model.clock import MINUTES_PER_DAY, Clock
from rosterx._model.matching import Matcher
from rosterx._model.requests import Conditions
from rosterx._reading.faults import quoted
from rosterx._reading.notation.activities import activity_in
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.headers import PAIRINGS, REQUESTS, TIMES_OF_DAY, header_key, match_headers
from rosterx._reading.notation.topics import REMARKS
from rosterx._reading.notation.units import clock_named
from rosterx._reading.notation.weekdays import parse_weekdays
from rosterx._reading.requests.dates import read_dates
from rosterx._reading.tables.table import Table
from rosterx._reading.values.wishes import is_blank, parse_lengths, parse_names, parse_time_of_day

# By the pairings' column that the reader has taken, what the matcher calls it.
_TAKEN = {
    "base": "base",
    "activity": "activity",
    "qualifications": "qualification",
    "fleet": "qualification",
    "to": "destination",
}


def read_conditions(table: Table, matcher: Matcher | None, clocks: Sequence[Clock]) -> list[Conditions]:
    """Equal ones are one object. `matcher` is None if the pairings could not be read."""
    period = matcher.instance if matcher else None
    own = dict(_own_columns(table, matcher)) if matcher else {}
    for other in (each for each in table.reading.tables if each.role is PAIRINGS):
        other.named.update(place for place, header in enumerate(other.headers) if header in own.values())
    fields: dict[str, Sequence[Any]] = {"dates": read_dates(table, period, clocks)}
    parsers: dict[str, Callable[[Cell], Any]] = {
        "weekdays": partial(_weekdays, is_dated=not period or bool(period.start)),
        "days": parse_lengths,
        **{column: partial(_time, column) for column in TIMES_OF_DAY},
        **{column: partial(_names, matcher, column) for column in ("pairing", "flight", "layover")},
    }
    _refuse_other_clocks(table)
    for column, parse in parsers.items():
        if column in table.places:
            fields[column] = _parsed(table, column, parse)
    values = [_parsed(table, at, partial(_own_names, matcher, name)) for at, name in own.items() if matcher]
    rows = list(zip(*fields.values(), *values, strict=True))
    made = {
        row: Conditions(
            **{name: value for name, value in zip(fields, row, strict=False) if value is not None},
            columns=tuple(pair for pair in zip(own.values(), row[len(fields) :], strict=True) if pair[1]),
        )
        for row in set(rows)
    }
    return list(map(made.__getitem__, rows))


def _parsed(table: Table, column: str, parse: Callable[[Cell], Any]) -> list[Any]:
    return table.parsed(column, lambda cell: None if is_blank(cell) else parse(cell))


def _own_columns(table: Table, matcher: Matcher) -> Iterator[tuple[str, str]]:
    """The table's columns that the pairings have too, each with the header by which they have it."""
    pairings, given = matcher.instance.pairings, table.reading.columns
    headers = list(dict.fromkeys(header for each in pairings for header in each.extra))
    # Without legs, the pairings may list their flights or layovers in a column of their own.
    if not any(each.legs for each in pairings):
        for column, places in match_headers(headers, REQUESTS, {}).items():
            if column in ("flight", "layover") and column in table.places:
                yield table.adopt(table.places.pop(column)), headers[places[0]]
    by_key = {header_key(each): each for each in headers}
    for place, header in table.spare().items():
        if not header_key(header):
            continue
        if not (name := header if header in headers else by_key.get(header_key(header))):
            taken = match_headers([header], PAIRINGS, given)
            name = next((_TAKEN[column] for column in taken if column in _TAKEN), None)
        elif re.search(REMARKS, header.casefold()):
            # Both tables may have remarks, which have nothing to do with each other.
            cells = set(table.peek_at(place)) - {""}
            name = name if all(matcher.knows(name, str(cell), own=True) for cell in cells) else None
        if name:
            yield table.adopt(place), name


def _names(matcher: Matcher | None, column: str, cell: Cell) -> tuple[str, ...]:
    return parse_names(cell, lambda name: not matcher or matcher.knows(column, name))


def _own_names(matcher: Matcher, header: str, cell: Cell) -> tuple[str, ...]:
    def is_known(name: str) -> bool:
        return matcher.knows(header, name, own=True) or (header == "activity" and bool(activity_in(name)))

    names = parse_names(cell, is_known)
    if header != "activity":
        return names
    return tuple(
        each if matcher.knows(header, each, own=True) else activity_in(each) or each for each in names
    )


def _weekdays(cell: Cell, *, is_dated: bool) -> tuple[int, ...]:
    if not (weekdays := parse_weekdays(cell)):
        raise ValueError("names no day of the week")
    if not is_dated:
        raise ValueError("needs dates, and the pairings have only day numbers. Give day 1's with --start")
    return tuple(sorted(weekdays))


def _time(column: str, cell: Cell) -> int:
    """Midnight is the end of the day to what comes before it, and the start to what comes after."""
    minute = parse_time_of_day(cell) % MINUTES_PER_DAY
    return minute or MINUTES_PER_DAY * column.endswith("before")


def _refuse_other_clocks(table: Table) -> None:
    for heading in (table.heading(column) for column in TIMES_OF_DAY if table.has(column)):
        if isinstance(clock_named(heading), tzinfo):
            raise InputError(
                f"{table.name}: column {quoted(heading)} names a zone. A wish's times are those that the "
                "clock shows at the base: write them so, and take the zone out of the header."
            )
