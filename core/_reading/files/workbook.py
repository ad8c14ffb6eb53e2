"""Reads the sheets of an xlsx, xls or ods file."""

import io
import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rosterx._base.errors import InputError
from rosterx._reading.limits import MAX_FILE_BYTES, MAX_SHEET_CELLS
from rosterx._reading.notation.cells import Grid

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DECLARED_CORNER = re.compile(rb'<dimension ref="(?:\w+:)?([A-Z]+)(\d+)"')
_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>')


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

        self.name = name
        self.used: set[str] = set()
        """The titles of the sheets that were read whole."""
        self._sheets: dict[str, Any] = {}
        with self._refusing_damage():
            if content.startswith(b"PK"):
                _refuse_oversize(content, name)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        self.titles = [each.name for each in sheets]
        self.visible_titles = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]

    def titled(self, wanted: str) -> str | None:
        """The title of the sheet that is so called, in any case."""
        alike = [title for title in self.titles if title.strip().casefold() == wanted.strip().casefold()]
        return alike[0] if alike else None

    def rows(self, title: str, limit: int | None = None) -> list[list[Any]]:
        """The cells from A1 on."""
        if limit is None:
            self.used.add(title)
        with self._refusing_damage():
            rows: list[list[Any]] = self._sheet(title).to_python(skip_empty_area=False, nrows=limit)
        return rows

    def height(self, title: str) -> int:
        """The number of the last row that holds anything."""
        end = self._sheet(title).end
        return int(end[0]) + 1 if end else 0

    def grid(self, title: str) -> Grid:
        """A cell merged down several rows, as a pairing's id beside its legs, counts in each of them."""
        rows = self.rows(title)
        for (top, left), (bottom, right) in self._sheets[title].merged_cell_ranges or ():
            if left == right and top < len(rows) and left < len(rows[top]):
                for row in rows[top + 1 : bottom + 1]:
                    row[left] = rows[top][left]
        return Grid(f"{self.name}, sheet {title}", rows)

    def _sheet(self, title: str) -> Any:
        if title not in self._sheets:
            with self._refusing_damage():
                self._sheets[title] = self._book.get_sheet_by_name(title)
        return self._sheets[title]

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


def _refuse_oversize(content: bytes, name: str) -> None:
    """A sheet is held as a full rectangle, so one stray cell in a far corner would take all memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_FILE_BYTES:
            raise InputError(
                f"{name} unpacks to more than {MAX_FILE_BYTES // 10**9} GB, the most that is read."
            )
        for path in archive.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", path):
                continue
            with archive.open(path) as part:
                declared = _DECLARED_CORNER.findall(part.read(4096))
            if declared and _corner(declared)[0] <= MAX_SHEET_CELLS:
                continue
            # The declared size counts cells that have only a format, and those cost nothing.
            cells, corner = _corner(_FILLED_CELL.findall(archive.read(path)))
            if cells > MAX_SHEET_CELLS:
                raise InputError(
                    f"{name} has a sheet that reaches to cell {corner}, which makes more than "
                    f"{MAX_SHEET_CELLS:,} cells. Delete stray cells, or save the table as CSV."
                )


def _corner(references: list[tuple[bytes, bytes]]) -> tuple[int, str]:
    """How many cells the rectangle from A1 around these has, and the name of its last."""
    letters = max((column for column, _ in references), key=lambda each: (len(each), each), default=b"A")
    height = max((int(row) for _, row in references), default=1)
    width = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
    return width * height, f"{letters.decode()}{height}"
