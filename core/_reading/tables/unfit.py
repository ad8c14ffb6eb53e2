"""Says why a header does not make a table, and what would."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from rosterx._base.errors import InputError
from rosterx._reading.faults import quoted, some
from rosterx._reading.notation.cells import Grid
from rosterx._reading.notation.dates import DATE_PATTERN, plain_lower
from rosterx._reading.notation.headers import Role, lacking
from rosterx._reading.tables.header import NO_ROW, Header, is_value, texts_of

_MOMENT = re.compile(rf"{DATE_PATTERN}.*|\d\d?[:h]?[0-5]\d(:\d\d)? ?([ap]m|z|l)? ?(\+\d)?")
_AMOUNT = re.compile(r"\d+([.,:h]\d+)*")
_LOOKS = {
    **dict.fromkeys(("departure", "arrival", "start", "end"), _MOMENT),
    "day": re.compile(rf"{DATE_PATTERN}|\d{{1,3}}"),
    "days": re.compile(r"\d\d?"),
    "block_hours": _AMOUNT,
}


def refuse_unfit(header: Header, grid: Grid, role: Role) -> None:
    if not header.cells:
        raise InputError(f"{grid.name} is empty.")
    has_row = grid.first_row_number and header.index != NO_ROW
    where = f"{grid.name}, row {header.index + 1}" if has_row else grid.name
    if not header.shapes:
        raise InputError(_no_header(grid, header, role) or f"{where}: {_lacks(header, grid, role)}")
    for column, places in header.places.items():
        if len(places) > 1 and column not in role.several:
            names = [header.cells[place] for place in places]
            choice = "HEADER" if len(set(names)) > 1 else " or ".join(str(place + 1) for place in places)
            remedy = f"Choose with --columns {column}={choice}" + ", or rename one" * (len(set(names)) == 1)
            raise InputError(f"{where}: {' and '.join(map(quoted, names))} could each be {column}. {remedy}.")


def _no_header(grid: Grid, header: Header, role: Role) -> str | None:
    values = sum(map(is_value, header.cells))
    above = (texts_of(row) for row in grid.rows[: max(header.index, 0)])
    has_labels = any(sum(map(bool, row)) > 1 and not any(map(is_value, row)) for row in above)
    if not grid.first_row_number or header.positions or has_labels or values <= len(header.places):
        return None
    first = next(row for row in map(texts_of, grid.rows) if any(row))
    numbered = ", ".join(f"{place} {quoted(cell)}" for place, cell in enumerate(first[:15], 1) if cell)
    apart = " A date apart from its time is departure_date or arrival_date." * ("leg" in role.shapes)
    return (
        f"{grid.name} has no header row. Add one, or give each column by its position, as in "
        f"--columns {next(iter(role.shapes.values()))[0][0]}=1. The first row has {numbered}. "
        f"{_needs(role, list(role.shapes))}{apart}"
    )


def _lacks(header: Header, grid: Grid, role: Role) -> str:
    shape = _nearest_shape(header, grid, role)
    absent = lacking(role.shapes[shape], header.places)
    needs = _needs(role, list(role.shapes) if len(header.places) < 2 else [shape])
    if header.index == NO_ROW:
        options = " ".join(f"--columns {column}=POSITION" for column in absent)
        return f"there is no header row, and no position for {', '.join(absent)}. {needs} Give {options}."
    options = " ".join(f"--columns {column}=HEADER" for column in absent)
    names = "has another name" if len(absent) == 1 else "have other names"
    headless = " If there is no header row, add one, or give positions for the headers." * (not header.places)
    return (
        f"no column for {', '.join(absent)} among the headers "
        f"{some([quoted(cell) for cell in header.cells if cell], 15)}. {needs} "
        f"If yours {names}, give {options}.{headless}"
    )


def _needs(role: Role, shapes: Sequence[str]) -> str:
    return " ".join(
        f"{'An' if name[0] in 'aeiou' else 'A'} {name} table needs "
        f"{', '.join(group[0] for group in role.shapes[name])}."
        for name in shapes
    )


def _nearest_shape(header: Header, grid: Grid, role: Role) -> str:
    """The one that lacks least, once columns of unknown name are taken for what their values look like."""
    sample = [texts_of(row) for row in grid.rows[header.index + 1 : header.index + 6]]
    taken = {place for places in header.places.values() for place in places}
    unknown = [
        [plain_lower(cell) for cell in column if cell]
        for place, column in enumerate(zip_longest(*sample, fillvalue=""))
        if place not in taken and any(column)
    ]

    def distance(shape: str) -> tuple[int, float]:
        absent, free = lacking(role.shapes[shape], header.places), list(unknown)
        for look in filter(None, map(_LOOKS.get, absent)):
            if alike := next((cells for cells in free if all(map(look.fullmatch, cells))), None):
                free.remove(alike)
        return len(absent) - len(unknown) + len(free), len(absent) / len(role.shapes[shape])

    return min(role.shapes, key=distance)
