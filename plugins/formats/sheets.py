"""Writes rows to a workbook's sheets in one style, with text always as text."""

import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

from rosterx import InputError
from rosterx.plugins.formats.tables import Cell

MOST_ROWS, MOST_COLUMNS, MOST_CHARACTERS = 1_048_576, 16_384, 32_767
_WIDEST_COLUMN = 70
_WIDEST_HEADER, _MOST_HEADER_LINES = 22, 6
LINE_POINTS = 16
_ROWS_MEASURED = 300


class Book:
    """An XlsxWriter workbook and its cell styles."""

    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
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

    def style(self, **properties: object) -> Any:
        return self.workbook.add_format({"valign": "vcenter", **properties})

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
            header_lines = max(header_lines, len(textwrap.wrap(str(header), max(width - 4, 1))))
        for index, row in enumerate(body, 1):
            for column, cell in enumerate(row):
                self.write(sheet, index, column, cell, number if isinstance(cell, float) else None)
            if len(str(row[-1])) > _WIDEST_COLUMN:
                self.write(sheet, index, len(row) - 1, row[-1], self.paragraph)
                sheet.set_row(index, LINE_POINTS * len(textwrap.wrap(str(row[-1]), _WIDEST_COLUMN - 4)))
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
        if isinstance(cell, datetime):
            # A cell holds no offset. The reader takes it from the Clock row of the About sheet.
            sheet.write_datetime(row, column, cell.replace(tzinfo=None), style or self.moment)
        elif isinstance(cell, date):
            sheet.write_datetime(row, column, cell, style or self.day)
        elif isinstance(cell, int | float):
            sheet.write_number(
                row, column, cell, style or (self.whole if isinstance(cell, int) else self.number)
            )
        elif not cell:
            sheet.write_blank(row, column, None, style)
        elif len(cell) > MOST_CHARACTERS:
            raise InputError(
                f"the text that begins '{cell[:30]}' is too long for a cell. Save as CSV instead."
            )
        elif cell.startswith("<r>") and cell.endswith("</r>"):
            # XlsxWriter would copy such a string into the file as XML. In pieces, it is escaped.
            sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:], style or self.text)
        else:
            sheet.write_string(row, column, cell, style or self.text)


def shown_width(cell: Cell) -> int:
    """About how many digits would take as much room."""
    if isinstance(cell, datetime):
        return len("2026-01-01 00:00")
    text = f"{cell:,.2f}" if isinstance(cell, float) else str(cell or "")
    return sum(2 if unicodedata.east_asian_width(character) == "W" else 1 for character in text)


def _header_width(header: str) -> int:
    """Room for the header on two lines, or for a long one on more, beside the filter's button."""
    words = header.split()
    halves = (max(len(" ".join(words[:cut])), len(" ".join(words[cut:]))) for cut in range(len(words)))
    return 4 + max([min([*halves, _WIDEST_HEADER]), *map(len, words)])
