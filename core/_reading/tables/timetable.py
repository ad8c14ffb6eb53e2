"""Reads a workbook's Timetable sheet, as rosterx wrote it or as a planner left it.

A row is a member, and a day's cell lists the pairings that start on it, between commas. An arrow
(a pairing goes on) and anything in brackets (leave, a remark) say nothing about who flies what.
"""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from rosterx._base.errors import InputError
from rosterx._model.instance import Assignment
from rosterx._reading.notation.cells import column_letters

Rows = Sequence[Sequence[Any]]

TIMETABLE, ASSIGNMENTS = "Timetable", "Assignments"
_MOST_FAULTS_SHOWN = 10

_DAY_HEADER = re.compile(r"(day\s*)?\d+|\d+[-/.]\d+[-/.]\d+", re.IGNORECASE)
_TOKEN = re.compile(r'"(?P<quoted>(?:[^"]|"")*)"|\([^()]*\)|[,;\n→]|(?P<bare>[^,;\n→"()]+)|(?P<stray>.)')


def read_timetable(path: str | os.PathLike[str], rows: Rows) -> tuple[Assignment, ...]:
    """The roster on the Timetable sheet, whose rows start at cell A1."""
    return tuple(_timetable_cells(path, rows))


def reconcile(
    path: str | os.PathLike[str], sheets: Mapping[str, Rows], listed: Iterable[Assignment]
) -> tuple[Assignment, ...]:
    """`listed`, read from the Assignments sheet, provided that the Timetable sheet says the same."""
    roster = tuple(listed)
    by_name = {name.strip().lower(): rows for name, rows in sheets.items()}
    drawn = _timetable_cells(path, by_name[TIMETABLE.lower()])
    if drawn.keys() == set(roster):
        return roster
    crew_cells = _assignment_cells(by_name.get(ASSIGNMENTS.lower(), []))
    written = {each: crew_cells.get(each, "") for each in roster}
    only_drawn, only_written = _holders(drawn, written), _holders(written, drawn)
    faults = [
        f"pairing {pairing}: {TIMETABLE} has {', '.join(only_drawn[pairing]) or 'nobody'} "
        f"where {ASSIGNMENTS} has {', '.join(only_written[pairing]) or 'nobody'}"
        for pairing in list(only_drawn | only_written)
    ]
    raise InputError(
        f"{path}: the sheets {TIMETABLE} and {ASSIGNMENTS} disagree.\n{_listing(faults)}\n"
        f"Make them agree, or name the one that you edited: "
        f"--sheet {TIMETABLE} or --sheet {ASSIGNMENTS}."
    )


def _holders(cells: Mapping[Assignment, str], other: Mapping[Assignment, str]) -> dict[str, list[str]]:
    """By pairing, the crew that one sheet has and the other lacks."""
    holders = defaultdict(list)
    for each, cell in cells.items():
        if each not in other:
            holders[each.pairing].append(f"crew {each.crew} (cell {cell})" if cell else f"crew {each.crew}")
    return holders


def _timetable_cells(path: str | os.PathLike[str], rows: Rows) -> dict[Assignment, str]:
    """Each assignment, with the first cell that shows it."""
    top, crew_column, days = _headers(path, rows)
    cells: dict[Assignment, str] = {}
    faults = []
    for number, row in enumerate(rows[top + 1 :], top + 1):
        crew = _text(row[crew_column]) if crew_column < len(row) else ""
        for column in (column for column in days if column < len(row) and row[column] not in ("", None)):
            address = _address(number, column)
            try:
                for pairing in _pairings_in(row[column]):
                    if not crew:
                        raise ValueError(f"is in a row with no crew in cell {_address(number, crew_column)}")
                    cells.setdefault(Assignment(pairing, crew), address)
            except ValueError as error:
                faults.append(f"cell {address}: '{_text(row[column])}' {error}")
    if faults:
        raise InputError(f"{path}: the {TIMETABLE} sheet cannot be read.\n{_listing(faults)}")
    return cells


def _headers(path: str | os.PathLike[str], rows: Rows) -> tuple[int, int, list[int]]:
    """The header row, the crew's column and the days' columns. A planner may have added others."""
    for top, row in enumerate(rows):
        crew = _column(row, "crew")
        days = [
            i for i, cell in enumerate(row) if isinstance(cell, date) or _DAY_HEADER.fullmatch(_text(cell))
        ]
        if crew is not None and days:
            return top, crew, days
    raise InputError(
        f"{path}: the {TIMETABLE} sheet has lost its headers, `crew` and the days. "
        f"Put them back, or use the other sheet: --sheet {ASSIGNMENTS}."
    )


def _pairings_in(cell: Any) -> Iterator[str]:
    if type(cell) not in (str, int, float):
        raise ValueError("is not a pairing's id; format the cell as text and type it again")
    for token in _TOKEN.finditer(_text(cell)):
        if token["stray"]:
            raise ValueError("has a bracket or quotation mark without its partner")
        if pairing := (token["quoted"] or "").replace('""', '"') or (token["bare"] or "").strip():
            yield pairing


def _assignment_cells(rows: Rows) -> dict[Assignment, str]:
    """Where each assignment's crew stands, if the sheet still has the headers that rosterx gave it."""
    for top, headers in enumerate(rows):
        pairing, crew = _column(headers, "pairing"), _column(headers, "crew")
        if pairing is not None and crew is not None:
            return {
                Assignment(_text(row[pairing]), _text(row[crew])): _address(number, crew)
                for number, row in enumerate(rows[top + 1 :], top + 1)
                if len(row) > max(pairing, crew)
            }
    return {}


def _column(headers: Sequence[Any], name: str) -> int | None:
    return next((index for index, cell in enumerate(headers) if _text(cell).lower() == name), None)


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell).strip()


def _address(row: int, column: int) -> str:
    """A cell as a spreadsheet names it, from indexes that start at 0."""
    return f"{column_letters(column)}{row + 1}"


def _listing(faults: Sequence[str]) -> str:
    more = len(faults) - _MOST_FAULTS_SHOWN
    return "\n".join(
        f"  {line}" for line in [*faults[:_MOST_FAULTS_SHOWN], *([f"and {more} more"] if more > 0 else [])]
    )
