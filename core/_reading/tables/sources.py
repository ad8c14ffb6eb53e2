"""Opens whatever the user gave, a file, rows or a data frame, as a table."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from rosterx._base.errors import InputError
from rosterx._reading.files.decoding import decode
from rosterx._reading.files.delimited import split
from rosterx._reading.files.workbook import Workbook, is_workbook
from rosterx._reading.limits import MAX_FILE_BYTES, MAX_ROWS
from rosterx._reading.notation.cells import Grid, clean
from rosterx._reading.notation.headers import CREW, PINS, ROSTER, Role
from rosterx._reading.options import Reading
from rosterx._reading.tables.layout import lay_out
from rosterx._reading.tables.sheets import Sheet, choose_sheet
from rosterx._reading.tables.table import Table

Source = Any
"""A path, a sheet, rows (mappings), or a data frame. Frames are known by their methods, not by a type."""


def is_path(source: Source) -> bool:
    return isinstance(source, str | os.PathLike)


def is_saved_result(source: Source) -> bool:
    return is_path(source) and Path(source).suffix.lower() == ".json"


def read_table(source: Source, role: Role, reading: Reading) -> Table:
    opened = open_source(source, role, reading)
    grid = opened.grid(choose_sheet(opened, role, reading)) if isinstance(opened, Workbook) else opened
    return lay_out(grid, role, reading)


def open_source(source: Source, role: Role, reading: Reading) -> Grid | Workbook:
    if isinstance(source, Sheet):
        return source.book.grid(source.title)
    if not is_path(source):
        return _python_grid(source, role)
    name = os.fspath(source)
    note_file(source, role, reading)
    book: Workbook | None = reading.books.get(os.path.realpath(name))
    if book:
        return book
    content = _content(source, role)
    if is_workbook(content):
        book = reading.books[os.path.realpath(name)] = Workbook(content, name)
        if book.hides_errors:
            reading.notes.append(
                f"{name}: a cell with an error such as #N/A reads as blank. Save it as xlsx."
            )
        return book
    if reading.sheets.get(role.name):
        raise InputError(f"--sheet names a sheet of {role.name}, but {name} is not a workbook.")
    return split(decode(content, name, reading), name, role, reading)


def note_file(path: Source, role: Role, reading: Reading) -> None:
    """Refuse a file that is absent or too large, and remember it as an input."""
    try:
        size = os.stat(path).st_size
    except (OSError, ValueError) as error:
        raise _unreadable(path, role, error) from None
    if size > MAX_FILE_BYTES:
        raise InputError(f"{path} is larger than {MAX_FILE_BYTES // 10**9} GB, the most that rosterx reads.")
    reading.files.append(os.path.abspath(path))


def _content(path: Source, role: Role) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise _unreadable(path, role, error) from None


def _unreadable(path: Source, role: Role, error: Exception) -> InputError:
    return InputError(f"Cannot read the {role.name} file {path}: {getattr(error, 'strerror', error)}.")


def _python_grid(source: Source, role: Role) -> Grid:
    """Rows are numbered from 1, the header being row 0."""
    name = f"the {role.name} given"
    if hasattr(source, "itertuples"):
        frame = source.reset_index() if set(source.index.names) - {None, *source.columns} else source
        rows = [list(frame.columns), *frame.itertuples(index=False, name=None)]
    elif hasattr(source, "to_dicts") or hasattr(source, "to_pylist"):
        return _python_grid(source.to_dicts() if hasattr(source, "to_dicts") else source.to_pylist(), role)
    elif isinstance(source, Iterable) and not isinstance(source, Mapping | bytes):
        rows = _under_a_header([row._asdict() if hasattr(row, "_asdict") else row for row in source], role)
    else:
        raise InputError(
            f"The {role.name} must be a path, rows or a data frame, not {type(source).__name__}."
        )
    if len(rows) > MAX_ROWS:
        raise InputError(f"The {role.name} have more than {MAX_ROWS:,} rows, the most that rosterx reads.")
    return Grid(name, rows, decimal=".", first_row_number=0)


def _under_a_header(rows: list[Any], role: Role) -> list[Any]:
    if rows and all(isinstance(row, Mapping) for row in rows):
        header = list(dict.fromkeys(key for row in rows for key in row))
        return [header, *([row.get(key) for key in header] for row in rows)]
    if role in (ROSTER, PINS) and all(isinstance(row, list | tuple) and len(row) == 2 for row in rows):
        return [["pairing", "crew"], *rows]
    if role is CREW and all(isinstance(row, str | int) for row in rows):
        return [["crew"], *([clean(row)] for row in rows)]
    if not rows:
        raise InputError(f"No {role.name} were given.")
    raise InputError(f"Each row of the {role.name} must be a mapping from column to value.")
