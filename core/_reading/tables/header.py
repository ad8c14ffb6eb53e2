"""Finds a table's header row, or that it has none, and the columns that the user gave by position."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from rosterx._reading.files.delimited import HEADER_SEARCH_ROWS
from rosterx._reading.notation.cells import clean, column_place
from rosterx._reading.notation.dates import DATE_PATTERN, plain_lower
from rosterx._reading.notation.headers import CREW, PAIRINGS, Role, header_key, lacking, match_headers
from rosterx._reading.options import Reading

NO_ROW = -1
_POSITION = re.compile(r"(?P<number>[1-9]\d{0,3})|[A-Za-z]{1,2}")
_FIGURES = re.compile(r"[-+]?\d[\d.,:h +%-]*")


@dataclass(frozen=True)
class Header:
    index: int
    """Of its row, or `NO_ROW` if the data begin at once."""
    cells: list[str]
    places: dict[str, list[int]]
    shapes: list[str]
    """Those of the role's shapes whose columns are all there."""
    positions: Mapping[str, int] = field(default_factory=dict)
    """The places that the user gave as such."""

    @property
    def merit(self) -> tuple[bool, int, int]:
        return bool(self.shapes), len(self.places), sum(map(bool, self.cells))


def find_header(rows: Sequence[Sequence[Any]], role: Role, reading: Reading) -> Header:
    given, rows = reading.columns, rows[:HEADER_SEARCH_ROWS]
    asked = _positions(given, role, max(map(len, rows), default=0))
    named = _best_row(rows, role, {column: text for column, text in given.items() if column not in asked})
    if not asked:
        return named
    top = [texts_of(row) for row in rows]
    is_header = named.places and not any(
        is_value(cell) and cell not in given.values() for cell in named.cells
    )
    index = named.index if is_header or (named.shapes and len(named.places) > 2) else _row_of_labels(top)
    return header_at(index, [""] * max(map(len, top)) if index == NO_ROW else top[index], role, given)


def header_at(index: int, cells: list[str], role: Role, given: Mapping[str, str]) -> Header:
    """These cells as a header. In `given`, what is one of them is never a position."""
    keys = {header_key(cell, True) for cell in cells}
    asked = _positions(given, role, len(cells))
    asked = {column: place for column, place in asked.items() if header_key(given[column]) not in keys}
    named = _matched(index, cells, role, given)
    if named.shapes:
        asked = {column: place for column, place in asked.items() if _is_meant(column, named, role)}
    if not asked:
        return named
    others = ["" if place in asked.values() else cell for place, cell in enumerate(cells)]
    places = match_headers(others, role, {**given, **dict.fromkeys(asked, "")})
    places |= {column: [place] for column, place in asked.items()}
    return Header(index, cells, places, _shapes(role, places), asked)


def texts_of(row: Sequence[Any]) -> list[str]:
    return [str(clean(cell)) for cell in row]


def is_value(cell: str) -> bool:
    """Whether it is a number, a time or a date, as few headers are."""
    return bool(_FIGURES.fullmatch(cell) or re.match(DATE_PATTERN, plain_lower(cell)))


def _best_row(rows: Sequence[Sequence[Any]], role: Role, given: Mapping[str, str]) -> Header:
    """The row near the top that fits best. Those above it are titles."""
    best, just_found = Header(0, [], {}, []), False
    for index, cells in enumerate(map(texts_of, rows)):
        if not any(cells):
            continue
        # Past a header that plainly fits lies data, which must never be dropped as titles.
        if best.shapes and len(best.places) > 1 and not just_found:
            break
        header = _matched(index, cells, role, given)
        # Of two equals in a row, the first is a title, such as Crew above a column headed crew.
        is_equal = just_found and bool(header.shapes) and header.merit == best.merit
        just_found = header.merit > best.merit or is_equal
        best = header if just_found else best
    return best


def _matched(index: int, cells: list[str], role: Role, given: Mapping[str, str]) -> Header:
    places = match_headers(cells, role, given)
    return Header(index, cells, places, _shapes(role, places))


def _shapes(role: Role, places: Mapping[str, object]) -> list[str]:
    return [name for name, shape in role.shapes.items() if not lacking(shape, places)]


def _positions(given: Mapping[str, str], role: Role, width: int) -> dict[str, int]:
    matches = ((column, _POSITION.fullmatch(given.get(column, "").strip())) for column in role.columns)
    places = {
        column: int(match[0]) - 1 if match["number"] else column_place(match[0])
        for column, match in matches
        if match
    }
    return {column: place for column, place in places.items() if place < width}


def _is_meant(column: str, named: Header, role: Role) -> bool:
    """Options hold for every file, but a position must not upset a table that reads well without it."""
    owner = next((each for each in (PAIRINGS, CREW) if column in each.columns), role)
    own_name = [named.cells[place].casefold() for place in named.places.get(column, ())] == [column]
    return owner.name == role.name and not (own_name and column in ("pairing", "crew"))


def _row_of_labels(top: Sequence[list[str]]) -> int:
    """Unknown words are a header only if one stands over figures. Otherwise a row of data might be lost."""
    filled = [(index, row) for index, row in enumerate(top) if any(row)]
    wide = [(index, row) for index, row in filled if sum(map(bool, row)) > 1] or filled
    if not wide:
        return NO_ROW
    index, labels = wide[0]
    # Numbered as a data frame's are, or too long a run of numbers to be data.
    if any(labels == list(map(str, range(n, n + len(labels)))) and len(labels) > 1 + 3 * n for n in (0, 1)):
        return index
    columns = zip_longest(labels, *(row for _, row in wide[1:6]), fillvalue="")
    over_figures = any(
        label and not _has_digit(label) and below and all(map(_has_digit, below)) for label, *below in columns
    )
    return index if over_figures and not any(map(is_value, labels)) else NO_ROW


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))
