"""Whose requests come first: the crew's seniority, and how well they fared before.

These columns are carried along as well. They matter only to requests, so nothing in them is a fault.
"""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TypeVar

from rosterx._reading.faults import quoted, some
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.conventions import Readings, settle
from rosterx._reading.notation.dates import parse_stamp, plain_lower
from rosterx._reading.notation.headers import CREW, match_headers
from rosterx._reading.tables.table import Table
from rosterx._reading.values.wishes import is_blank

T = TypeVar("T")

_NUMBER = re.compile(r"(?:#|no\.? ?)?(\d{1,3}(?:[, .]\d{3})|\d{1,9})(?:\.0|st|nd|rd|th|\.)?")
_LENGTH_OF_SERVICE = re.compile(r"\b(?:years?|yrs?|y|months?|days)\b", re.I)
_YEARS = re.compile(r"\d\d?(?:[.,](?!0$)(?:\d\d?|\d{4,})| ?(?:y|yrs?|years?)\b.*)", re.I)
_SHORT_YEAR = re.compile(r"(\d\d?[-/. ]?\w+?[-/. ]?)([6-9]\d)")


def read_seniority(table: Table) -> list[int | None]:
    """Numbers as they stand. Dates, under `seniority` or else of hiring, are numbered from the earliest."""
    column = "seniority" if table.has("seniority") else _hire_dates(table)
    if not column or table.reading.columns.get("seniority") == "":
        return [None] * len(table)
    cells = [cell for cell in dict.fromkeys(table.peek(column)) if not is_blank(cell)]
    if _LENGTH_OF_SERVICE.search(table.heading(column)) or any(_YEARS.fullmatch(str(c)) for c in cells):
        _note(table, column, "is not read, as it seems to be a length of service. Give 1 to the most senior")
        return [None] * len(table)
    found = {cell: match for cell in cells if (match := _NUMBER.fullmatch(plain_lower(str(cell))))}
    numbers = {cell: int(re.sub(r"\D", "", match[1])) for cell, match in found.items()}
    if column == "seniority" and 2 * len(numbers) >= len(cells):
        return _values(table, column, numbers, "a whole number")
    dates = _numbered_dates(table, column, cells)
    return [None] * len(table) if dates is None else _values(table, column, dates, "a date")


def _hire_dates(table: Table) -> str | None:
    """A column that dates only the few who are new would make them the most senior."""
    places = [at for at, header in table.spare().items() if "joins" in match_headers([header], CREW, {})]
    for place in [*places, *([table.places["joins"]] if "joins" in table.places else [])]:
        if 2 * sum(not is_blank(cell) for cell in table.peek_at(place)) > len(table):
            return table.adopt(place)
    return None


def _numbered_dates(table: Table, column: str, cells: Sequence[Cell]) -> dict[Cell, int] | None:
    reading, dates = table.reading, dict[Cell, Readings[int]]()
    for cell in cells:
        # Nobody on a crew list was hired in the 2060s.
        short = _SHORT_YEAR.fullmatch(str(cell)) if not str(cell).isdigit() else None
        with suppress(ValueError):
            if days := parse_stamp(f"{short[1]}19{short[2]}" if short else cell, reading.date_order).days:
                dates[cell] = days
    order = settle(dates.values(), reading.date_order) or (reading.date_order_seen or ("",))[0]
    numberings = []
    for each in [order] if order in ("dmy", "mdy") else ["dmy", "mdy"]:
        ordinals = {cell: days[each] for cell, days in dates.items() if each in days}
        places = {day: place for place, day in enumerate(sorted(set(ordinals.values())), 1)}
        numberings.append({cell: places[day] for cell, day in ordinals.items()})
    if numberings[0] != numberings[-1]:
        _note(table, column, "gives no seniority, as its dates are ambiguous. Give --date-order dmy or mdy")
        return None
    return numberings[0]


def read_satisfaction(table: Table) -> list[float | None]:
    """A column that has any bare figure above 1 is in percent throughout."""
    column, figures = "prior_satisfaction", dict[Cell, float]()
    if not table.has(column):
        return [None] * len(table)
    for cell in dict.fromkeys(table.peek(column)):
        with suppress(ValueError):
            figures[cell] = float(plain_lower(str(cell)).removesuffix("%").replace(",", "."))
    bare = [figure for cell, figure in figures.items() if "%" not in str(cell) and figure <= 100]
    in_percent = max(bare, default=0) > 1
    parts = {cell: each / (100 if in_percent or "%" in str(cell) else 1) for cell, each in figures.items()}
    sound = {cell: part for cell, part in parts.items() if 0 <= part <= 1}
    return _values(table, column, sound, "from 0 to 1, or a percentage")


def _values(table: Table, column: str, known: Mapping[Cell, T], kind: str) -> list[T | None]:
    cells = table.peek(column)
    if known:
        table.named.add(table.places[column])
    if odd := [row for row, cell in enumerate(cells) if cell not in known and not is_blank(cell)]:
        rows = some([str(table.row_numbers[row]) for row in odd])
        what = "prior satisfaction" if column == "prior_satisfaction" else "seniority"
        _note(table, column, f"gives no {what} in row {rows}: {quoted(cells[odd[0]])} is not {kind}")
    return list(map(known.get, cells))


def _note(table: Table, column: str, problem: str) -> None:
    header = quoted(table.headers[table.places[column]])
    table.reading.notes_if_requests.append(f"{table.name}: column {header} {problem}.")
