"""Cells as another library reads them."""

import io
from datetime import UTC, date, datetime

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from rosterx import InputError
from rosterx.plugins.formats.sheets import Book, line_count


def test_each_kind_of_cell_keeps_its_value_style_and_place():
    book = Book()
    book.table("First", [["a"]])
    row = [date(2027, 3, 1), datetime(2027, 3, 1, 8, 30, tzinfo=UTC), 3, None, 1e-20, "0012"]
    sheet = book.table("Second", [list("abcdef"), row], number=book.precise)
    book.write(sheet, 4, 27, None, book.header)
    sheet.set_row(4, 48)
    first, read = openpyxl.load_workbook(io.BytesIO(book.to_bytes()))
    assert list(first.values) == [("a",)]
    assert [(cell.value, cell.number_format) for cell in read[2][:6]] == [
        (datetime(2027, 3, 1), "yyyy-mm-dd"),
        (datetime(2027, 3, 1, 8, 30), "yyyy-mm-dd hh:mm"),
        (3, "0"),
        (None, "General"),
        (1e-20, "0.0000"),
        ("0012", "@"),
    ]
    assert (read["AB5"].font.bold, read.row_dimensions[5].height) == (True, 48)
    assert openpyxl.load_workbook(io.BytesIO(book_of("x")), read_only=True).active.max_row == 2


def book_of(*cells):
    book = Book()
    book.table("Only", [["header"], *([cell] for cell in cells)])
    return book.to_bytes()


def test_text_that_xml_would_change_comes_back():
    texts = [" a ", "<r>&amp;</r>", "a\nb", "a\rb", "\x01", "_x0001_", "_x005F_x0001_", "=1+1"]
    rows = CalamineWorkbook.from_filelike(io.BytesIO(book_of(*texts))).get_sheet_by_index(0).to_python()
    assert [row[0] for row in rows[1:]] == texts


@pytest.mark.parametrize("cell", [float("nan"), float("inf"), "a" * 32_768])
def test_what_no_cell_can_hold_is_refused(cell):
    with pytest.raises(InputError, match="Save as CSV"):
        book_of(cell)


@pytest.mark.parametrize(("text", "lines"), [("", 0), ("abcde", 1), ("ab cd ef", 2), ("a" * 11, 3)])
def test_lines_of_wrapped_text(text, lines):
    assert line_count(text, 5) == lines
