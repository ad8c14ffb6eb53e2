"""What a workbook shows is what is read, in each of its formats."""

import datetime as dt
import re
import struct
import zipfile

import pytest
import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import CoveredTableCell, Table, TableCell, TableRow, TableRowGroup
from odf.text import P

HEADER = ["pairing", "day", "days", "block_hours", "qualification"]
ROWS = [HEADER, ["A", 1, 3, 5, "A350"], ["B", 5, 3, 5, "A350"]]


def quals(instance):
    return [" ".join(each.qualifications) for each in instance.pairings]


def rewritten(path, part, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    before, parts[part] = parts[part], change(parts[part])
    assert parts[part] != before
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def xlsx(path, edit, rows=ROWS, **options):
    with xlsxwriter.Workbook(path, options) as workbook:
        workbook.add_worksheet("Cover")
        sheet = workbook.add_worksheet("R&D <May>")
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
        edit(sheet, workbook)
    return path


def xls(path, edit, dates_1904=False):
    workbook = xlwt.Workbook()
    workbook.dates_1904 = dates_1904
    workbook.add_sheet("Cover").row(1).set_cell_error(1, "#REF!")
    sheet = workbook.add_sheet("May", cell_overwrite_ok=True)
    for index, row in enumerate(ROWS):
        for place, cell in enumerate(row):
            sheet.write(index, place, cell)
    edit(sheet)
    workbook.save(path)
    return path


def ods_cell(value, **attributes):
    cell = TableCell(valuetype="string", **attributes)
    cell.addElement(P(text=str(value)))
    return cell


def ods(path, rows):
    """The data lie in a group of rows, below a run of blank ones."""
    document, table, group = OpenDocumentSpreadsheet(), Table(name="R&D <May>"), TableRowGroup()
    table.addElement(blank := TableRow(numberrowsrepeated=2))
    blank.addElement(TableCell())
    table.addElement(group)
    for cells in rows:
        group.addElement(row := TableRow())
        for cell in cells:
            row.addElement(ods_cell(cell) if isinstance(cell, str | int) else cell)
    document.spreadsheet.addElement(table)
    document.save(path)
    return path


def test_ods_cells_merged_down(load, tmp_path):
    first = ["A", ods_cell(1, numbercolumnsrepeated=2), 5, ods_cell("A350", numberrowsspanned=2)]
    rows = [HEADER, first, ["B", 3, 1, 5, CoveredTableCell()], ["C", 5, 1, 5]]
    assert quals(load(ods(tmp_path / "a.ods", rows))) == ["A350", "A350", ""]


@pytest.mark.parametrize("error", ["#N/A", "#DIV/0!", "#REF!"])
def test_an_xlsx_error_is_one_fault(refusal, tmp_path, error):
    path = xlsx(tmp_path / "a.xlsx", lambda sheet, _: sheet.write_formula("E3", "=X1", None, error))
    assert refusal(path).endswith(f"row 3, column qualification: '{error}' is a spreadsheet error.")
    assert "faults" not in refusal(path)


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    ],
    ids=["no addresses", "prefixed"],
)
def test_xlsx_as_other_programs_write_it(refusal, tmp_path, change):
    path = xlsx(tmp_path / "a.xlsx", lambda sheet, _: sheet.write_formula("E3", "=X1"))
    message = refusal(rewritten(path, "xl/worksheets/sheet2.xml", change))
    assert "row 3, column qualification: the cell is a formula that was never calculated" in message


def test_a_formula_without_a_result_is_a_fault(refusal, book, tmp_path):
    never = "row 3, column {}: the cell is a formula that was never calculated"
    assert never.format("qualification") in refusal(book({"May": [*ROWS[:2], ["B", 5, 3, 5, "=E2"]]}))
    path = xlsx(tmp_path / "a.xlsx", lambda sheet, _: sheet.write_formula("D3", "=D2"))
    assert never.format("block_hours") in refusal(path)


def test_a_calculated_zero_or_empty_text_is_read(load, tmp_path):
    def edit(sheet, _):
        sheet.write_formula("D3", "=0")
        sheet.write_formula("E3", '=""', None, "gone")

    path = rewritten(
        xlsx(tmp_path / "a.xlsx", edit), "xl/workbook.xml", lambda xml: xml.replace(b"full", b"no")
    )
    instance = load(rewritten(path, "xl/worksheets/sheet2.xml", lambda xml: xml.replace(b"gone", b"")))
    assert (quals(instance), instance.pairings[1].block_hours) == (["A350", ""], 0)


def test_an_error_in_a_column_that_is_not_read_is_blank(load, book):
    rows = [[*HEADER, "Hotel"], [*ROWS[1], "#N/A"], [*ROWS[2], "Ritz"], [*[None] * 5, "#N/A"]]
    assert [dict(each.extra) for each in load(book({"May": rows})).pairings] == [{}, {"Hotel": "Ritz"}]


def test_xls_errors(refusal, tmp_path):
    path = xls(tmp_path / "a.xls", lambda sheet: sheet.row(2).set_cell_error(4, 42))
    assert "row 3, column qualification: '#N/A' is a spreadsheet error" in refusal(path)
    path = xls(tmp_path / "b.xls", lambda sheet: sheet.write(2, 4, xlwt.Formula("1/0")))
    empty_text, division = (struct.pack("<BxB3xH", *each, 0xFFFF) for each in ((3, 0), (2, 7)))
    path.write_bytes(path.read_bytes().replace(empty_text, division))
    assert "row 3, column qualification: '#DIV/0!' is a spreadsheet error" in refusal(path)


def test_ods_errors(load, refusal, tmp_path):
    def ending_in(cell):
        return ods(tmp_path / "a.ods", [*ROWS[:2], ["B", 5, 3, 5, cell]])

    shown = ods_cell("#N/A", formula="of:=IF(1>0;NA())", stringvalue="")
    assert "row 5, column qualification: '#N/A' is a spreadsheet error" in refusal(ending_in(shown))
    assert "never calculated" in refusal(ending_in(TableCell(formula="of:=[.E4]")))
    (empty_text := TableCell(formula='of:=""')).addElement(P())
    assert quals(load(ending_in(empty_text))) == ["A350", ""]


@pytest.mark.parametrize("dates_1904", [False, True])
@pytest.mark.parametrize(
    ("days", "hours"), [(0, 0), (1 - 1e-16, 24), (1 - 4e-10, 24), (1, 24), (26.5 / 24, 26.5), (2 - 2e-16, 48)]
)
def test_durations_in_cells_that_show_a_time_of_day(load, tmp_path, dates_1904, days, hours):
    def edit(sheet, workbook):
        sheet.write("D3", days, workbook.add_format({"num_format": "h:mm"}))

    style = xlwt.easyxf(num_format_str="h:mm")
    for path in (
        xlsx(tmp_path / "a.xlsx", edit, date_1904=dates_1904),
        xls(tmp_path / "a.xls", lambda sheet: sheet.write(2, 3, days, style), dates_1904),
    ):
        assert load(path).pairings[1].block_hours == pytest.approx(hours, abs=1e-9)


@pytest.mark.parametrize(("text", "hours"), [("PT23H59M59.999999991S", 24), ("P1DT2H30M0S", 26.5)])
def test_ods_durations(load, tmp_path, text, hours):
    path = ods(tmp_path / "a.ods", [HEADER, ["A", 1, 3, TableCell(valuetype="time", timevalue=text)]])
    assert load(path).pairings[0].block_hours == pytest.approx(hours, abs=1e-9)


def test_a_time_a_hair_short_keeps_its_minute(load, book):
    legs = [["pairing", "departure", "arrival"]]
    legs.append(["A", dt.datetime(2027, 3, 1, 8), dt.datetime(2027, 3, 1, 9, 59, 59, 998_000)])
    assert load(book({"May": legs})).pairings[0].block_hours == 2


def test_true_and_one_stay_apart(load, book):
    rows = [[*HEADER, "Hotel"], [*ROWS[1], 1], [*ROWS[2], True]]
    assert [each.extra["Hotel"] for each in load(book({"May": rows})).pairings] == ["1", "TRUE"]


def test_an_error_does_not_pass_a_column_off_as_one_that_is_not_read(load, refusal, book):
    crew = [["crew", "rank", "Leave from", "Leave to", "Sick leave"], ["ann", "FO", 1, 2, "#N/A"]]
    path = book({"May": ROWS, "Crew": crew})
    assert "column Sick leave: '#N/A' is a spreadsheet error" in refusal(path, crew=None)
    seats = book({"May": [[*HEADER, "FO"], [*ROWS[1], "#REF!"]]})
    assert "column FO: '#REF!' is a spreadsheet error" in refusal(seats)
    assert load(seats, columns={"needs": ""}).pairings
