"""Finds the table in a grid: its header, its shape, and the rows that hold data."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, count
from operator import itemgetter
from typing import Any

from rosterx._reading.faults import quoted, some
from rosterx._reading.notation.cells import BLANKS, ERRORS, Grid, clean
from rosterx._reading.notation.columns import Columns
from rosterx._reading.notation.dates import DATE_PATTERN, plain_lower
from rosterx._reading.notation.headers import IDS, PAIRINGS, Role, header_key
from rosterx._reading.options import Reading
from rosterx._reading.tables.header import NO_ROW, Header, find_header, header_at, texts_of
from rosterx._reading.tables.merges import filled_across, with_upper_tier
from rosterx._reading.tables.namesakes import namesakes
from rosterx._reading.tables.table import Table
from rosterx._reading.tables.totals import rows_of_totals
from rosterx._reading.tables.unfit import refuse_unfit

_UNIT = re.compile(
    r"[(\[]\D*[)\]]|-|%|h|hrs|hours|h?h[:.]?mm|min|minutes|lt|local|gmt|z"
    r"|days|points|thb|usd|eur|utc|text|y[-ymd/h: ]+",
    re.I,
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
    units: Sequence[str] = ()
    if rows and header.index != NO_ROW and _is_units(texts_of(rows[0]), places):
        reading.notes.append(f"{grid.name}, row {numbers[0]} was skipped as a row of units.")
        units, numbers, rows = texts_of(rows[0]), numbers[1:], rows.take(range(1, len(rows)))
    shape = _likeliest_shape(header, places, rows[:20], role)
    if totals := rows_of_totals(rows, places, role, shape):
        which = some([str(numbers[index]) for index in totals])
        skipped = (
            f"row {which} was skipped as a row" if len(totals) == 1 else f"rows {which} were skipped as rows"
        )
        reading.notes.append(f"{grid.name}, {skipped} of totals.")
        kept = sorted(set(range(len(rows))).difference(totals))
        numbers, rows = [numbers[index] for index in kept], rows.take(kept)
    if role.name in ("pairings", "history"):
        for column in namesakes(rows, places, role.shapes[shape], reading.columns):
            del places[column]
    _note_choices(header, shape, grid, role, reading)
    table = Table(grid, role, header.cells, places, shape, numbers, rows, reading)
    table.units = units
    reading.tables.append(table)
    return table


def _note_choices(header: Header, shape: str, grid: Grid, role: Role, reading: Reading) -> None:
    if header.index == NO_ROW:
        read = ", ".join(
            f"{place + 1} as {column}"
            for column, place in sorted(header.positions.items(), key=itemgetter(1))
        )
        reading.notes.append(f"{grid.name} has no header row, so every row is read, with column {read}.")
    # A finer shape reads the columns of a coarser one too.
    if shape != header.shapes[0] and role is PAIRINGS:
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
    """Of shapes that all fit, the finest that has the dates and times it needs."""
    spelled = {name for name, place in places.items() if header_key(header.cells[place]) == header_key(name)}

    def cells(*columns: str) -> list[str]:
        return [
            plain_lower(str(clean(row[places[name]]))) for name in columns if name in places for row in rows
        ]

    def fits(shape: str) -> bool:
        if shape not in ("leg", "timed"):
            return True
        begin = role.shapes[shape][1][0]
        dating = cells(
            begin,
            f"{begin}_time",
            f"{begin}_date",
            "start",
            "start_date",
            "date",
            "day",
            "dates",
            "valid_from",
        )
        timed = any(
            cell and not re.fullmatch(f"{DATE_PATTERN}( 00:00:00)?", cell)
            for cell in cells(begin, f"{begin}_time")
        )
        # A timed table in rosterx's own names may show each pairing's first departure and last arrival.
        trips = list(zip(cells("pairing"), cells("crew") or cells("pairing"), strict=True))
        aside = (
            shape == "leg"
            and {"start", "end", "block_hours"} <= spelled
            and not {"departure", "arrival"} <= spelled
        )
        return (
            timed
            and any(re.search(DATE_PATTERN, cell) for cell in dating)
            and not (aside and len(set(trips)) == len(trips))
        )

    return next(filter(fits, header.shapes), header.shapes[0])


def _body(
    grid: Grid, header: Header, places: dict[str, int], reading: Reading
) -> tuple[Sequence[int], Columns]:
    """The numbers of the data rows, and those rows, each as wide as the header."""
    width, first = len(header.cells), header.index + 1
    rows = Columns.of(grid.rows, width)
    # A report prints its header again on each page.
    header_row = grid.rows[header.index] if grid.first_row_number and header.index != NO_ROW else None
    skipped = set()
    for index in _perhaps_no_data(rows, header_row) if grid.is_text and width else range(len(rows)):
        if index < first:
            continue
        row, number = grid.rows[index], index + grid.first_row_number
        filled = "".join(row).strip(BLANKS) if grid.is_text else _holds_anything(row, places)
        if not filled or row == header_row:
            skipped.add(index)
        elif surplus := "".join(map(str, row[width:])).strip(BLANKS):
            skipped.add(index)
            reading.faults.add(
                f"{grid.name}, row {number}: {quoted(surplus)} lies beyond the last header. "
                "A cell that holds the separator, such as a decimal comma, needs quotation marks.",
                file=grid.name,
                row=number,
            )
    kept, start = range(first, len(rows)), grid.first_row_number
    if not skipped:
        return range(kept.start + start, kept.stop + start), rows.take(kept)
    indexes = [index for index in kept if index not in skipped]
    return [index + start for index in indexes], rows.take(indexes)


def _perhaps_no_data(rows: Columns, header_row: Sequence[str] | None) -> list[int]:
    """The rows of text that are of another width, or that begin as a blank row or the header does."""
    cells, header = rows.columns[0], header_row[0] if header_row else ""
    suspects = {cell for cell in rows.vocabulary(0) if cell[:1] in BLANKS or cell == header}
    return sorted({*rows.odd, *compress(count(), map(suspects.__contains__, cells))})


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
