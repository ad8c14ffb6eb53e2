"""Writes rows to a workbook's sheets in one style, with text always as text."""

import io
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cache
from typing import Any

from rosterx import InputError
from rosterx.plugins.formats.cells import Usual, filled
from rosterx.plugins.formats.tables import Cell

MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
_WIDEST_COLUMN = 70
_WIDEST_HEADER, _MOST_HEADER_LINES = 22, 6
LINE_POINTS = 16
_ROWS_MEASURED = 300


class Book:
    """An XlsxWriter workbook and its cell styles."""

    def __init__(self) -> None:
        import xlsxwriter

        self.workbook = xlsxwriter.Workbook(io.BytesIO(), {"in_memory": True})
        self._styles: list[Any] = []
        self._sheets: defaultdict[str, dict[int, tuple[list[Cell], list[Any]]]] = defaultdict(dict)
        # The text format also keeps what a planner types later, such as 0012, from turning into a number.
        self.text = self.style(num_format="@", align="left", indent=1)
        self.paragraph = self.style(num_format="@", text_wrap=True, align="left", indent=1)
        self.header = self.heading(num_format="@")
        self.text_header = self.heading(num_format="@", align="left", indent=1)
        self.whole = self.style(num_format="0")
        self.number = self.style(num_format="#,##0.00")
        self.precise = self.style(num_format="0.0000")
        self.day = self.style(num_format="yyyy-mm-dd")
        self.moment = self.style(num_format="yyyy-mm-dd hh:mm")

    def to_bytes(self) -> bytes:
        usual = Usual(self.text, self.whole, self.number, self.day, self.moment)
        return filled(self.workbook, self._styles, usual, self._sheets)

    def style(self, **properties: object) -> Any:
        self._styles.append(self.workbook.add_format({"valign": "vcenter", **properties}))
        return self._styles[-1]

    def heading(self, **properties: object) -> Any:
        look = {
            "bold": True,
            "font_color": "white",
            "bg_color": "#24405E",
            "text_wrap": True,
            "align": "right",
        }
        return self.style(**look | properties)

    def table(
        self, name: str, rows: Iterable[Sequence[Cell]], frozen_columns: int = 1, number: Any = None
    ) -> Any:
        """A new sheet of these rows. The first holds the headers, which stay in view and on each page."""
        headers, *body = rows
        if len(body) >= MOST_ROWS or len(headers) > MOST_COLUMNS:
            raise InputError(f"the {name} sheet would be larger than Excel allows. Save as CSV instead.")
        sheet, header_lines = self.workbook.add_worksheet(name), 2
        for column, header in enumerate(headers):
            cells = [row[column] for row in body[:_ROWS_MEASURED]]
            wordy = all(cell is None or isinstance(cell, str) for cell in cells)
            self.write(sheet, 0, column, header, self.text_header if wordy else self.header)
            width = max([_header_width(str(header)), *(shown_width(cell) + 3 for cell in cells)])
            sheet.set_column(column, column, min(width, _WIDEST_COLUMN), self.text if wordy else None)
            header_lines = max(header_lines, line_count(str(header), max(width - 4, 1)))
        for index, row in enumerate(body, 1):
            styles = (
                [number if isinstance(cell, float) else None for cell in row] if number else [None] * len(row)
            )
            self._sheets[name][index] = list(row), styles
            if isinstance(last := row[-1], str) and len(last) > _WIDEST_COLUMN:
                self.write(sheet, index, len(row) - 1, last, self.paragraph)
                sheet.set_row(index, LINE_POINTS * line_count(last, _WIDEST_COLUMN - 4))
        sheet.set_row(0, min(header_lines, _MOST_HEADER_LINES) * LINE_POINTS)
        sheet.freeze_panes(1, frozen_columns)
        sheet.autofilter(0, 0, len(body), len(headers) - 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        return sheet

    def write(self, sheet: Any, row: int, column: int, cell: Cell, style: Any = None) -> None:
        cells, styles = self._sheets[sheet.name].setdefault(row, ([], []))
        while len(cells) <= column:
            cells.append(None)
            styles.append(None)
        cells[column], styles[column] = cell, style


def line_count(text: str, width: int) -> int:
    """How many lines the text takes in a cell that wraps it at spaces."""
    return len(_line(width).findall(text))


@cache
def _line(width: int) -> re.Pattern[str]:
    return re.compile(rf"\S.{{0,{width - 1}}}(?!\S)|\S{{{width}}}")


def shown_width(cell: Cell) -> int:
    """About how many digits would take as much room."""
    if isinstance(cell, datetime):
        return len("2026-01-01 00:00")
    text = f"{cell:,.2f}" if isinstance(cell, float) else str(cell or "")
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(character) == "W" else 1 for character in text)


def _header_width(header: str) -> int:
    """Room for the header on two lines, or for a long one on more, beside the filter's button."""
    words = header.split()
    halves = (max(len(" ".join(words[:cut])), len(" ".join(words[cut:]))) for cut in range(len(words)))
    return 4 + max([min([*halves, _WIDEST_HEADER]), *map(len, words)])
