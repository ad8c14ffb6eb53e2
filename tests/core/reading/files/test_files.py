"""Files as people save them give the same instance as a clean one."""

import datetime as dt

import openpyxl
import pandas as pd
import pytest
import xlwt

import rosterx

CLEAN = """pairing,day,days,block_hours,workload,perdiem,station
0001,1,2,8.75,45.92,4795.76,Delhi
B,2,3,26.5,32.5,10698.12,Sydney
"""
LEGS = [
    ["pairing", "departure", "arrival", "deadhead"],
    [7, dt.datetime(2026, 3, 1, 22), dt.datetime(2026, 3, 2), False],
    [7, dt.datetime(2026, 3, 2, 1, 10), dt.datetime(2026, 3, 2, 8, 30), True],
]
LEGS_AS_TEXT = "".join(",".join(map(str, row)) + "\n" for row in LEGS)
HEADER, *BODY = CLEAN.splitlines(keepends=True)

SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "pipes": CLEAN.replace(",", "|"),
    "sep line": "sep=^\r\n" + CLEAN.replace(",", "^"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decimal comma": CLEAN.replace(",", ";").replace(".", ",").replace("10698", "10.698"),
    "thousands": CLEAN.replace("10698.12", '"10,698.12"').replace("4795", "฿4\xa0795"),
    "hours and minutes": CLEAN.replace("8.75", "8:45").replace("26.5", "26h30"),
    "spelled headers": "Trip No., DAY ,Days,Block Time (h),Workload Score,Per Diem,station\n" + "".join(BODY),
    "titles and blanks": f"March, final\n\nBase,BKK\n{HEADER},,,\n{BODY[0]}  \n{HEADER}{BODY[1]},,,,,,\n",
    "units and totals": f"{HEADER}-,-,days,h,(points),THB,\n{''.join(BODY)}Total,,,35.25,78.42,15493.88,\n",
    "fenced": f"```csv\n{CLEAN}```\n",
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_text_as_saved(load, write, content):
    assert load(write(content)).pairings == load(CLEAN).pairings


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp874", ["ลูกเรือ๑", "กรุงเทพ", "เชียงใหม่"]),
        ("cp874", ["ภูเก็ต"]),
        ("cp1252", ["Zürich", "São Paulo"]),
        ("cp1251", ["Москва", "Казань"]),
    ],
)
def test_code_pages_are_recognised_and_said(load, write, encoding, names):
    instance = load(CLEAN, crew=write("\n".join(["crew", *names]), "crew.csv", encoding))
    assert [member.id for member in instance.crew] == names
    assert encoding in instance.notes[0]


def test_a_code_page_that_cannot_be_told_is_asked_for(load, refusal, write):
    crew = write("crew\n東京\n", "crew.csv", "cp932")
    assert "crew.csv, line 2" in refusal(CLEAN, crew=crew)
    assert "--encoding" in refusal(CLEAN, crew=crew)
    assert load(CLEAN, crew=crew, encoding="cp932").crew[0].id == "東京"


def save_workbook(path, sheets):
    if path.suffix == ".xls":
        book = xlwt.Workbook()
        for title, rows in sheets.items():
            sheet = book.add_sheet(title)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    shown = "yyyy-mm-dd hh:mm" if isinstance(cell, dt.datetime) else "General"
                    sheet.write(row, column, cell, xlwt.easyxf(num_format_str=shown))
        book.save(path)
    else:
        with pd.ExcelWriter(path, engine="odf" if path.suffix == ".ods" else "openpyxl") as writer:
            for title, rows in sheets.items():
                pd.DataFrame(map(dict, map(enumerate, rows))).to_excel(
                    writer, sheet_name=title, header=False, index=False
                )
    return path


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_pairings_and_crew_as_sheets_of_one_workbook(load, tmp_path, ending):
    sheets = {"Read me": [["Draft"]], "Crew": [["Staff No", "FTE"], [1001, 0.125]], "May": [["Legs"], *LEGS]}
    instance = rosterx.load(save_workbook(tmp_path / f"month.{ending}", sheets))
    assert instance.pairings == load(LEGS_AS_TEXT).pairings
    assert [(member.id, member.fte) for member in instance.crew] == [("1001", 0.125)]


def test_a_choice_of_sheets_is_the_users(load, refusal, tmp_path):
    sheets = {"May": LEGS, "June": LEGS[:2], "BKK": [["crew"], ["a"]], "HKT": [["crew"], ["b"]]}
    book = save_workbook(tmp_path / "year.xlsx", sheets)
    assert "May or June. Choose with --sheet NAME" in refusal(book)
    assert "--sheet crew=NAME" in refusal(book, sheet="May", crew=book)
    assert "Did you mean June?" in refusal(book, sheet="Jun")
    instance = load(book, crew=book, sheet={"pairings": "june", "crew": "HKT"})
    assert (len(instance.pairings[0].legs), instance.crew[0].id) == (1, "b")


@pytest.mark.parametrize("shown", ["[h]:mm", "h:mm"])
def test_spreadsheet_durations_over_a_day(load, tmp_path, shown):
    book = openpyxl.Workbook()
    for row in (["pairing", "day", "days", "block"], ["a", 1, 3, 26.5 / 24], ["b", 1, 1, 8.75 / 24]):
        book.active.append(row)
    book.active["D2"].number_format = book.active["D3"].number_format = shown
    book.save(tmp_path / "days.xlsx")
    assert [p.block_hours for p in load(tmp_path / "days.xlsx").pairings] == pytest.approx([26.5, 8.75])


def test_an_id_merged_down_its_legs(load, tmp_path):
    book = openpyxl.load_workbook(save_workbook(tmp_path / "legs.xlsx", {"Legs": LEGS}))
    book.active.merge_cells("A2:A3")
    book.save(tmp_path / "legs.xlsx")
    assert load(tmp_path / "legs.xlsx").pairings == load(LEGS_AS_TEXT).pairings


def test_a_stray_far_cell_is_refused_before_the_sheet_is_laid_out(refusal, tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "pairing", "oops"
    book.save(tmp_path / "far.xlsx")
    assert "XFD1048576" in refusal(tmp_path / "far.xlsx")


def test_rows_and_frames(load):
    expected = load(LEGS_AS_TEXT).pairings
    rows = [dict(zip(LEGS[0], row, strict=True)) for row in LEGS[1:]]
    frame = pd.DataFrame(rows).assign(base=float("nan"), remark=pd.NaT)
    for source in (rows, iter(rows), frame, frame.set_index("pairing"), frame.itertuples(index=False)):
        assert load(source).pairings == expected


def test_python_values_in_crew_rows(load):
    crew = [{"crew": 1, "qualifications": {"A350", "B787"}, "leave": [1, (3, 4)], "fte": 0.125}]
    member = load(CLEAN, crew=crew).crew[0]
    assert (member.qualifications, member.leave, member.fte) == ({"A350", "B787"}, ((0, 0), (2, 3)), 0.125)


def test_any_other_header_can_be_mapped(load, refusal):
    renamed = CLEAN.replace("pairing", "Umlauf")
    assert "--columns pairing=HEADER" in refusal(renamed)
    assert load(renamed, columns={"pairing": "umlauf"}).pairings == load(CLEAN).pairings
    assert "no table has the header 'Ort'" in refusal(CLEAN, columns={"base": "Ort"})
    assert "rosterx's name first" in refusal(renamed, columns={"Umlauf": "pairing"})


def test_two_headers_for_one_column_are_not_guessed_between(load, refusal):
    table = "Trip,Rotation,day,days,block\na,b,1,1,1\n"
    assert "'Trip' and 'Rotation' could each be pairing" in refusal(table)
    assert load(table, columns={"pairing": "Rotation"}).pairings[0].id == "b"


def test_a_header_that_nearly_fits_is_pointed_out(load):
    assert "--columns rank='Rank code'" in load(CLEAN, crew="crew,Rank code\na,Y\n").notes[0]


def test_a_title_above_a_single_column_is_no_member(load):
    assert [member.id for member in load(CLEAN, crew="Crew\n\nName\nx\n").crew] == ["x"]


def test_sources_are_the_files_read(load, tmp_path):
    instance = load(CLEAN, crew="crew\na\n", rules='preset = "thai"\n', pins="pairing,crew\nB,a\n")
    assert set(instance.sources) == {str(path) for path in tmp_path.iterdir()}


def test_a_day_table_may_carry_departure_and_arrival_along(load):
    instance = load("pairing,day,days,block,departure,arrival\na,1,2,3,BKK,08:30\n")
    assert instance.pairings[0].extra == {"departure": "BKK", "arrival": "08:30"}
    assert "read as a day table" in instance.notes[0]
