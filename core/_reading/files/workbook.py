"""Reads the sheets of an xlsx, xls or ods file."""

import io
import os
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import time, timedelta
from functools import cached_property
from typing import Any

from rosterx._base.errors import InputError
from rosterx._reading.files.ods import Ods
from rosterx._reading.files.oversights import Oversights
from rosterx._reading.files.xls import Xls
from rosterx._reading.files.xlsx import Xlsx, refuse_far_cells
from rosterx._reading.limits import MAX_FILE_BYTES
from rosterx._reading.notation.cells import Grid, Merge

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def is_workbook(content: bytes) -> bool:
    return content.startswith(_SIGNATURES)


def is_workbook_file(path: str) -> bool:
    """A pipe is never looked into, since what is read from it is gone."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb") as file:
        return is_workbook(file.read(8))


class Workbook:
    """Each sheet is read when first asked for."""

    def __init__(self, content: bytes, name: str) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self.name, self._content = name, content
        self.used: set[str] = set()
        """The titles of the sheets that were read whole."""
        self._sheets: dict[str, Any] = {}
        with self._refusing_damage():
            self._archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
            if self._archive:
                _refuse_oversize(self._archive, name)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        self.titles = [each.name for each in sheets]
        self.visible_titles = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]

    @property
    def hides_errors(self) -> bool:
        """True of xlsb, whose error cells cannot be told from blank ones."""
        return self._inside is None

    def titled(self, wanted: str) -> str | None:
        """The title of the sheet that is so called, in any case."""
        alike = [title for title in self.titles if title.strip().casefold() == wanted.strip().casefold()]
        return alike[0] if alike else None

    def height(self, title: str) -> int:
        """The number of the last row that holds anything."""
        end = self._sheet(title).end
        return int(end[0]) + 1 if end else 0

    def is_empty(self, title: str) -> bool:
        with self._refusing_damage():
            return self._inside.is_empty(title) if isinstance(self._inside, Xlsx) else not self.height(title)

    def rows(self, title: str, limit: int | None = None) -> list[list[Any]]:
        """The cells from A1 on. With a limit it is only a glance, in which errors are blank."""
        return self._whole(title)[0] if limit is None else self._cells(title, limit)

    def grid(self, title: str) -> Grid:
        """A cell merged down several rows, as a pairing's id beside its legs, counts in each of them."""
        rows, found = self._whole(title)
        ranges = self._sheet(title).merged_cell_ranges or ()
        merges = [
            merge
            for merge in found.merges or (Merge(*first, *last) for first, last in ranges)
            if merge.top < len(rows) and merge.left < len(rows[merge.top])
        ]
        for top, left, bottom, _ in merges:
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
        across = [merge for merge in merges if merge.right > merge.left]
        return Grid(f"{self.name}, sheet {title}", rows, is_sheet=True, merged_across=across)

    def _whole(self, title: str) -> tuple[list[list[Any]], Oversights]:
        self.used.add(title)
        with self._refusing_damage():
            found = self._inside.oversights(title) if self._inside else Oversights()
        rows = self._cells(title, None)
        for row, column in found.whole_days:
            if rows[row][column] == time():
                rows[row][column] = timedelta(days=1)
        # One that lies beyond all other cells is in no table.
        for (row, column), error in found.errors.items():
            if row < len(rows) and column < len(rows[row]):
                rows[row][column] = error
        return rows, found

    def _cells(self, title: str, limit: int | None) -> list[list[Any]]:
        with self._refusing_damage():
            rows: list[list[Any]] = self._sheet(title).to_python(skip_empty_area=False, nrows=limit)
        return rows

    def _sheet(self, title: str) -> Any:
        if title not in self._sheets:
            with self._refusing_damage():
                self._sheets[title] = self._book.get_sheet_by_name(title)
        return self._sheets[title]

    @cached_property
    def _inside(self) -> Xlsx | Ods | Xls | None:
        with self._refusing_damage():
            if self._archive is None:
                return Xls(self._content, self._book.sheet_names)
            paths = [path.lower() for path in self._archive.namelist()]
            if "xl/workbook.xml" in paths:
                return Xlsx(self._archive)
            return Ods(self._archive) if "content.xml" in paths else None

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # A panic in calamine's Rust is no Exception.
            cause = "is protected by a password" if "password" in str(error).lower() else "is damaged"
            raise InputError(
                f"{self.name} {cause}, or is not a workbook ({error}). Save it again as xlsx or CSV."
            ) from None


def _refuse_oversize(archive: zipfile.ZipFile, name: str) -> None:
    if sum(part.file_size for part in archive.infolist()) > MAX_FILE_BYTES:
        raise InputError(f"{name} unpacks to more than {MAX_FILE_BYTES // 10**9} GB, the most that is read.")
    refuse_far_cells(archive, name)
