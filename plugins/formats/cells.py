"""A workbook's cells, written straight into the sheets that XlsxWriter has laid out.

Its own way with a cell takes five times as long, and a large roster has a million.
"""

import io
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import count
from math import isfinite
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from rosterx import InputError
from rosterx.plugins.formats.tables import Cell

MOST_CHARACTERS = 32_767

_DAY_ZERO, _DAY = datetime(1899, 12, 30), timedelta(days=1)
_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_SHEET = re.compile("(.*)<dimension [^>]*>(.*?)<sheetData(?:/>|>(.*)</sheetData>)(.*)", re.DOTALL)
_ROW = re.compile(r'<row r="(\d+)"(?: spans="[^"]*")?([^>]*?)/?>')
# What XML cannot hold is spelled as _x001F_, and so is the start of a text that looks like that.
_SPELLED = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff&<>]|_(?=x[0-9a-fA-F]{4}_)")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_QUICK_COMPRESSION = 2


class Usual(NamedTuple):
    """The styles of cells that are given none."""

    text: Any
    whole: Any
    number: Any
    day: Any
    moment: Any


Rows = Mapping[int, tuple[list[Cell], list[Any]]]
"""By the row's index, its cells and their styles."""


def filled(workbook: Any, styles: Sequence[Any], usual: Usual, sheets: Mapping[str, Rows]) -> bytes:
    """Close a workbook that is kept in memory and has no cells, and give it those of each sheet's name."""
    # A sample of each style shows the number that it gets, and makes the workbook keep a table of texts.
    for column, style in enumerate(styles):
        workbook.worksheets()[0].write_string(0, column, "sample", style)
    workbook.close()
    parts = {f"xl/worksheets/sheet{n}.xml": each.name for n, each in enumerate(workbook.worksheets(), 1)}
    file = io.BytesIO()
    with (
        ZipFile(workbook.filename) as empty,
        ZipFile(file, "w", ZIP_DEFLATED, compresslevel=_QUICK_COMPRESSION) as whole,
    ):
        numbers = re.findall(r'<c r="\w+" s="(\d+)"', empty.read(next(iter(parts))).decode())
        writer = _Writer(dict(zip(styles, numbers, strict=True)), usual)
        written = {
            part: writer.sheet(empty.read(part).decode(), sheets[name]) for part, name in parts.items()
        }
        written["xl/sharedStrings.xml"] = writer.texts()
        for part in empty.namelist():
            if part not in written:
                whole.writestr(part, empty.read(part))
        for part, pieces in written.items():
            with io.TextIOWrapper(whole.open(part, "w"), "utf-8", newline="") as stream:
                stream.writelines(pieces)
    return file.getvalue()


class _Writer:
    def __init__(self, numbers: Mapping[Any, str], usual: Usual) -> None:
        self._numbers, self._usual = numbers, usual
        self._texts: defaultdict[str, int] = defaultdict(count().__next__)

    def sheet(self, empty: str, rows: Rows) -> Iterator[str]:
        from xlsxwriter.utility import xl_col_to_name

        found = _SHEET.fullmatch(empty)
        assert found
        head, views, sized_rows, tail = found.groups("")
        sizes = {int(number) - 1: size for number, size in _ROW.findall(sized_rows)}
        columns = list(map(xl_col_to_name, range(max(len(cells) for cells, _ in rows.values()))))
        yield f'{head}<dimension ref="A1:{columns[-1]}{max(rows) + 1}"/>{views}<sheetData>'
        # Most values stand in many cells.
        ending = lru_cache(maxsize=2**16, typed=True)(self._ending)
        for row in sorted(rows):
            number, (values, styles) = str(row + 1), rows[row]
            # A cell holds no offset. The reader takes it from the Clock row of the About sheet.
            plain = [
                datetime.combine(each, each.time()) if isinstance(each, datetime) else each for each in values
            ]
            ends = zip(columns, map(ending, plain, styles), strict=False)
            cells = "".join([f'<c r="{column}{number}{end}' for column, end in ends if end])
            yield f'<row r="{number}"{sizes.get(row, "")}>{cells}</row>'
        yield f"</sheetData>{tail}"

    def _ending(self, cell: Cell, style: Any) -> str:
        """A cell's XML from its place on. Empty if it needs none."""
        numbers, usual = self._numbers, self._usual
        if cell is None or cell == "":
            return f'" s="{numbers[style]}"/>' if style else ""
        if isinstance(cell, str):
            return f'" s="{numbers[style or usual.text]}" t="s"><v>{self._texts[cell]}</v></c>'
        if isinstance(cell, datetime):
            value, own = (cell - _DAY_ZERO) / _DAY, usual.moment
        elif isinstance(cell, date):
            value, own = (cell - _DAY_ZERO.date()).days, usual.day
        elif isfinite(cell):
            value, own = cell, usual.whole if isinstance(cell, int) else usual.number
        else:
            raise InputError(f"a cell cannot hold the number {cell}. Save as CSV instead.")
        return f'" s="{numbers[style or own]}"><v>{value:.16G}</v></c>'

    def texts(self) -> Iterator[str]:
        """Those of the sheets that have been written by the time that this is read."""
        yield f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<sst xmlns="{_NAMESPACE}">'
        for text in self._texts:
            if len(text) > MOST_CHARACTERS:
                raise InputError(
                    f"the text that begins '{text[:30]}' is too long for a cell. Save as CSV instead."
                )
            yield f'<si><t xml:space="preserve">{_SPELLED.sub(_spelled, text)}</t></si>'
        yield "</sst>"


def _spelled(found: re.Match[str]) -> str:
    return _ENTITIES.get(found[0]) or f"_x{ord(found[0]):04X}_"
