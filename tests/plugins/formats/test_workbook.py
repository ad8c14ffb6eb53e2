import zipfile
from datetime import datetime

import openpyxl
import pytest
from python_calamine import CalamineWorkbook
from sample_results import (
    AWKWARD_TEXTS,
    awkward,
    day_table,
    not_only_flying,
    replanned,
    result,
    short_of_credit,
)

from rosterx import InputError, read_roster
from rosterx._reading.tables.timetable import read_timetable

from builders import instance


@pytest.fixture
def path(tmp_path):
    return tmp_path / "roster.xlsx"


def test_the_timetable_has_totals_dates_and_frozen_headers(path):
    replanned().save(path)
    sheet = openpyxl.load_workbook(path)["Timetable"]
    headers, _, second, _ = sheet.values
    assert headers[:8] == (
        "crew",
        "name",
        "base",
        "rank",
        "block hours",
        "workload",
        "per diem",
        datetime(2026, 3, 1),
    )
    assert second[:5] == ("y1", "Zoë", "BKK", "Y", pytest.approx(5 + 200 / 60))
    assert second[7:] == ("N1", "→ D2", None, "(leave)", "(leave)")
    assert sheet.freeze_panes == "C2"
    assert sheet.auto_filter.ref == "A1:L4", "sorting must carry the days along"
    assert sheet["J3"].number_format == "@", "an id typed into a free day must stay text"


def test_the_other_sheets(path):
    made = replanned()
    made.save(path)
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}
    assert sheets["Assignments"][1][:7] == (
        "N1",
        "007",
        "IM",
        "BKK",
        datetime(2026, 3, 1, 21),
        datetime(2026, 3, 2, 2),
        5,
    )
    fairness = dict(zip(sheets["Fairness"][0], sheets["Fairness"][3], strict=True))
    load, earlier = made.fairness.members["y2"], made.initial_fairness.members["y2"]
    assert fairness["workload over share, after"] == pytest.approx(load.workload - load.workload_share)
    assert fairness["per diem over share, before"] == pytest.approx(earlier.perdiem - earlier.perdiem_share)
    assert fairness["hours left: block_limit 34 h in 7 days"] == 34 - 5 - 8
    assert sheets["Pools"][-1][-1] == pytest.approx(made.total_sd)
    assert sheets["Open pairings"][1][-2:] == ("proven", "the base has 2 crew of rank Y")
    assert sheets["Changes"][1] == ("D3", "y1", "y2", "yes", "y1 is on leave")
    assert ("Clock", "UTC+07:00") in sheets["About"]


@pytest.mark.parametrize("made", [day_table(), result(instance([], 1), [])])
def test_without_dates_or_changes(made, path):
    made.save(path)
    book = CalamineWorkbook.from_path(path)
    assert book.sheet_names == ["Timetable", "Assignments", "Fairness", "Pools", "Open pairings", "About"]
    assert read_timetable(path, book.get_sheet_by_name("Timetable").to_python()) == made.assignments


def test_text_stays_text(path):
    awkward().save(path)
    with zipfile.ZipFile(path) as archive:
        sheets = b"".join(archive.read(name) for name in archive.namelist() if "worksheets" in name)
    assert b"<f>" not in sheets
    assert b"<f " not in sheets
    assert b"hyperlink" not in sheets
    book = CalamineWorkbook.from_path(path)
    assert tuple(row[0] for row in book.get_sheet_by_name("Assignments").to_python()[1:]) == AWKWARD_TEXTS
    assert read_timetable(path, book.get_sheet_by_name("Timetable").to_python()) == awkward().assignments


def test_text_too_long_for_a_cell_is_refused_not_cut(path):
    with pytest.raises(InputError, match="too long for a cell"):
        awkward(["x" * 40_000]).save(path)
    assert not path.exists()


def test_work_that_is_not_flying_is_marked_and_the_sheet_reads_back(path):
    made = not_only_flying()
    made.save(path)
    book = openpyxl.load_workbook(path)
    _, ann, bo = (row[-6:] for row in book["Timetable"].values)
    assert ann[:3] == ("S1 (standby)", "F1 (SIM [A320] 09:00-13:00)", None)
    assert ann[3:] == ("(Office)", "(→ Office)", "(Office 09:00-17:00)")
    assert bo == ("(not yet joined)", "P1 (deadhead)", None, None, "(leave)", "(has left)")
    assert [row[-1] for row in book["Assignments"].values] == ["activity", "standby", "flight", "deadhead"]
    assert read_roster(path, sheet="Timetable") == made.assignments


def test_the_seat_filled_the_verdict_and_shortfalls(path):
    made = short_of_credit()
    made.save(path)
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}
    assert sheets["Assignments"][1][:3] == ("A", "Ann", "FO")
    assert sheets["Short of credit"][1:] == [("Ann", "CP", 7)]
    assert ("Verdict", "The roster as saved is legal under thai.") in sheets["About"]
    assert ("Caution", made.audit.cautions[0]) in sheets["About"]
