"""Finds the table in a grid: its header, its shape, and the rows that hold data."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from rosterx._base.errors import InputError
from rosterx._reading.faults import quoted, some
from rosterx._reading.files.delimited import HEADER_SEARCH_ROWS
from rosterx._reading.notation.cells import BLANKS, Grid, clean
from rosterx._reading.notation.dates import DATE_PATTERN, plain_lower
from rosterx._reading.notation.headers import CREW, PAIRINGS, Role, header_key, lacking, match_headers
from rosterx._reading.options import Reading
from rosterx._reading.tables.table import Table

# Left unread by mistake, these would give a roster that looks right and is not.
_WEIGHTY = (
    *("base", "needs", "qualifications", "workload", "perdiem", "deadhead", "last_duty_hours"),
    *("rank", "fte", "leave", "prior_workload", "prior_perdiem"),
)
_UNIT = re.compile(
    r"[(\[]\D*[)\]]|-|%|h|hrs|hours|h?h:mm|days|points|thb|usd|eur|utc|text|y[-ymd/h: ]+", re.I
)


@dataclass(frozen=True)
class Header:
    index: int
    cells: list[str]
    places: dict[str, list[int]]
    shapes: list[str]
    """Those of the role's shapes whose columns are all there."""

    @property
    def merit(self) -> tuple[bool, int, int]:
        return bool(self.shapes), len(self.places), sum(map(bool, self.cells))


def find_header(rows: Sequence[Sequence[Any]], role: Role, reading: Reading) -> Header:
    """The row near the top that fits best. Those above it are titles."""
    best, just_found = Header(0, [], {}, []), False
    for index, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
        cells = [str(clean(cell)) for cell in row]
        if not any(cells):
            continue
        # Past a header that plainly fits lies data, which must never be dropped as titles.
        if best.shapes and len(best.places) > 1 and not just_found:
            break
        places = match_headers(cells, role, reading.columns)
        shapes = [name for name, shape in role.shapes.items() if not lacking(shape, places)]
        header = Header(index, cells, places, shapes)
        # Of two equals in a row, the first is a title, such as Crew above a column headed crew.
        just_found = header.merit > best.merit or (just_found and bool(shapes) and header.merit == best.merit)
        best = header if just_found else best
    return best


def lay_out(grid: Grid, role: Role, reading: Reading) -> Table:
    header = find_header(grid.rows if grid.first_row_number else grid.rows[:1], role, reading)
    _refuse_unfit(header, grid, role)
    places = {column: found[0] for column, found in header.places.items()}
    reading.columns_found.update(
        column
        for column, place in places.items()
        if header_key(header.cells[place], True) == header_key(reading.columns.get(column, ""), True)
    )
    numbers, rows = _body(grid, header, places, reading)
    shape = _likeliest_shape(header, places, rows[:20], role)
    if len(header.shapes) > 1 and role is PAIRINGS:
        reading.notes.append(
            f"{grid.name} has the columns of a {' and a '.join(header.shapes)} table, and was read as a "
            f"{shape} table. To leave a column unread: --columns {role.shapes[shape][1][0]}="
        )
    if role in (PAIRINGS, CREW):
        _note_near_misses(header, grid, role, reading)
    return Table(grid, header.cells, places, shape, numbers, rows, reading)


def _likeliest_shape(
    header: Header, places: dict[str, int], rows: Sequence[Sequence[Any]], role: Role
) -> str:
    """Of shapes that all fit, one that has the dates it needs, then one spelled in rosterx's own names."""
    spelled = {name for name, place in places.items() if header_key(header.cells[place]) == header_key(name)}

    def doubts(shape: str) -> tuple[bool, bool]:
        groups = role.shapes[shape][1:]
        begin = groups[0][0] if groups else ""
        dating = [
            places[name] for name in (begin, f"{begin}_time", f"{begin}_date", "date") if name in places
        ]
        cells = (plain_lower(str(clean(row[place]))) for row in rows for place in dating)
        undated = shape in ("leg", "timed") and not any(re.search(DATE_PATTERN, cell) for cell in cells)
        return undated, any(group[0] not in spelled for group in groups)

    return min(header.shapes, key=doubts)


def _refuse_unfit(header: Header, grid: Grid, role: Role) -> None:
    if not header.cells:
        raise InputError(f"{grid.name} is empty.")
    where = f"{grid.name}, row {header.index + 1}" if grid.first_row_number else grid.name
    if not header.shapes:
        shape = min(
            role.shapes,
            key=lambda name: len(lacking(role.shapes[name], header.places)) / len(role.shapes[name]),
        )
        absent = lacking(role.shapes[shape], header.places)
        shapes = role.shapes if len(header.places) < 2 else {shape: role.shapes[shape]}
        needs = " ".join(
            f"A {name} table needs {', '.join(group[0] for group in groups)}."
            for name, groups in shapes.items()
        )
        raise InputError(
            f"{where}: no column for {', '.join(absent)} among the headers "
            f"{some([quoted(cell) for cell in header.cells if cell], 15)}. {needs} "
            f"If yours has another name, give --columns {absent[0]}=HEADER."
        )
    for column, places in header.places.items():
        if len(places) > 1 and column not in role.several:
            names = [header.cells[place] for place in places]
            remedy = f"Choose with --columns {column}=HEADER" if len(set(names)) > 1 else "Rename one"
            raise InputError(f"{where}: {' and '.join(map(quoted, names))} could each be {column}. {remedy}.")


def _body(
    grid: Grid, header: Header, places: dict[str, int], reading: Reading
) -> tuple[list[int], list[Sequence[Any]]]:
    """The data rows, each as wide as the header, and their numbers."""
    width, header_row = len(header.cells), grid.rows[header.index]
    numbers: list[int] = []
    rows: list[Sequence[Any]] = []
    for number, row in enumerate(grid.rows[header.index + 1 :], header.index + 1 + grid.first_row_number):
        filled = "".join(row).strip(BLANKS) if grid.is_text else any(clean(cell) != "" for cell in row)
        # A report prints its header again on each page.
        if not filled or (grid.first_row_number and row == header_row):
            continue
        if len(row) != width:
            if surplus := "".join(map(str, row[width:])).strip(BLANKS):
                reading.faults.add(
                    f"{grid.name}, row {number}: {quoted(surplus)} lies beyond the last header. "
                    "A cell that holds the separator, such as a decimal comma, needs quotation marks.",
                    file=grid.name,
                    row=number,
                )
                continue
            row = [*row, *[""] * width][:width]
        numbers.append(number)
        rows.append(row)
    for end, what, fits in ((0, "units", _is_units), (-1, "totals", _is_totals)):
        if rows and fits([str(clean(cell)) for cell in rows[end]], places):
            reading.notes.append(f"{grid.name}, row {numbers[end]} was skipped as a row of {what}.")
            del numbers[end], rows[end]
    return numbers, rows


def _is_units(cells: list[str], places: dict[str, int]) -> bool:
    ids = [cells[places[column]] for column in ("pairing", "crew") if column in places]
    # An id in brackets looks like a unit, and must not be lost.
    return not any(map(str.isalnum, "".join(ids))) and all(_UNIT.fullmatch(cell) for cell in cells if cell)


def _is_totals(cells: list[str], places: dict[str, int]) -> bool:
    """Headed Total, and with nothing in the columns that would make it a pairing or an assignment."""
    first = next(cell for cell in cells if cell)
    if header_key(first) not in ("total", "totals", "grandtotal", "รวม"):
        return False
    telling = ("pairing", "crew", "day", "date", "start", "start_time", "departure", "departure_time", "base")
    return all(cells[places[column]] in ("", first) for column in telling if column in places)


def _note_near_misses(header: Header, grid: Grid, role: Role, reading: Reading) -> None:
    taken = {places[0] for places in header.places.values()}
    absent = [
        c for c in _WEIGHTY if c in role.columns and c not in header.places and c not in reading.columns
    ]
    for place, cell in enumerate(header.cells):
        key = header_key(cell)
        for column in absent if key and place not in taken else ():
            name = header_key(column)
            if key.startswith(name) or key.endswith(name) or difflib.get_close_matches(key, [name], 1, 0.75):
                reading.notes.append(
                    f"{grid.name}: column {quoted(cell)} is carried along unread. "
                    f"If it is {column}, give --columns {column}={quoted(cell)}."
                )
                break
