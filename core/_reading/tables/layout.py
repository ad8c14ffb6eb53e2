"""Finds the table in a grid: its header, its shape, and the rows that hold data."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from rosterx._reading.faults import quoted, some
from rosterx._reading.notation.cells import BLANKS, ERRORS, Grid, clean
from rosterx._reading.notation.dates import DATE_PATTERN, plain_lower
from rosterx._reading.notation.headers import IDS, PAIRINGS, Role, header_key
from rosterx._reading.options import Reading
from rosterx._reading.tables.header import NO_ROW, Header, find_header, header_at, texts_of
from rosterx._reading.tables.merges import filled_across, with_upper_tier
from rosterx._reading.tables.table import Table
from rosterx._reading.tables.totals import rows_of_totals
from rosterx._reading.tables.unfit import refuse_unfit

_UNIT = re.compile(
    r"[(\[]\D*[)\]]|-|%|h|hrs|hours|h?h:mm|days|points|thb|usd|eur|utc|text|y[-ymd/h: ]+", re.I
)


def lay_out(grid: Grid, role: Role, reading: Reading) -> Table:
    if grid.first_row_number:
        header = with_upper_tier(find_header(grid.rows, role, reading), grid, role, reading.columns)
    else:
        header = header_at(0, texts_of(grid.rows[0]), role, reading.columns)
    refuse_unfit(header, grid, role)
    places = {column: found[0] for column, found in header.places.items()}
    reading.columns_found.update(
        column
        for column, place in places.items()
        if column in header.positions
        or header_key(header.cells[place], True) == header_key(reading.columns.get(column, ""), True)
    )
    if grid.merged_across:
        grid = replace(grid, rows=filled_across(grid, header))
    numbers, rows = _body(grid, header, places, reading)
    shape = _likeliest_shape(header, places, rows[:20], role)
    if totals := rows_of_totals(rows, places, role, shape):
        which = some([str(numbers[index]) for index in totals])
        skipped = (
            f"row {which} was skipped as a row" if len(totals) == 1 else f"rows {which} were skipped as rows"
        )
        reading.notes.append(f"{grid.name}, {skipped} of totals.")
        kept = sorted(set(range(len(rows))).difference(totals))
        numbers, rows = [numbers[index] for index in kept], [rows[index] for index in kept]
    _note_choices(header, shape, grid, role, reading)
    table = Table(grid, role, header.cells, places, shape, numbers, rows, reading)
    reading.tables.append(table)
    return table


def _note_choices(header: Header, shape: str, grid: Grid, role: Role, reading: Reading) -> None:
    if header.index == NO_ROW:
        read = ", ".join(f"{place + 1} as {column}" for column, place in header.positions.items())
        reading.notes.append(f"{grid.name} has no header row, so every row is read, with column {read}.")
    if len(header.shapes) > 1 and role is PAIRINGS:
        reading.notes.append(
            f"{grid.name} has the columns of a {' and a '.join(header.shapes)} table, and was read as a "
            f"{shape} table. To leave a column unread: --columns {role.shapes[shape][1][0]}="
        )
    for place in header.places.get("pairing", ()) if "pairing" not in reading.columns else ():
        if header_key(header.cells[place]) in role.last_resorts.get("pairing", "").split():
            reading.notes.append(
                f"{grid.name}: column {quoted(header.cells[place])} is taken for the pairing. "
                "If it only numbers the rows, name the right one with --columns pairing=HEADER."
            )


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


def _body(
    grid: Grid, header: Header, places: dict[str, int], reading: Reading
) -> tuple[list[int], list[Sequence[Any]]]:
    """The data rows, each as wide as the header, and their numbers."""
    width = len(header.cells)
    # A report prints its header again on each page.
    header_row = grid.rows[header.index] if grid.first_row_number and header.index != NO_ROW else None
    numbers: list[int] = []
    rows: list[Sequence[Any]] = []
    for number, row in enumerate(grid.rows[header.index + 1 :], header.index + 1 + grid.first_row_number):
        filled = "".join(row).strip(BLANKS) if grid.is_text else _holds_anything(row, places)
        if not filled or row == header_row:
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
    if rows and header.index != NO_ROW and _is_units(texts_of(rows[0]), places):
        reading.notes.append(f"{grid.name}, row {numbers[0]} was skipped as a row of units.")
        del numbers[0], rows[0]
    return numbers, rows


def _holds_anything(row: Sequence[Any], places: dict[str, int]) -> bool:
    """A formula of the user's own may have been filled down past the data."""
    for place, value in enumerate(row):
        if (cell := clean(value)) != "" and (cell not in ERRORS or place in places.values()):
            return True
    return False


def _is_units(cells: list[str], places: dict[str, int]) -> bool:
    ids = [cells[places[column]] for column in IDS if column in places]
    # An id in brackets looks like a unit, and must not be lost.
    return not any(map(str.isalnum, "".join(ids))) and all(_UNIT.fullmatch(cell) for cell in cells if cell)
