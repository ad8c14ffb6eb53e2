from datetime import date

import pytest

from rosterx import Assignment, InputError
from rosterx._reading.tables.timetable import read_timetable, reconcile

HEADERS = ["crew", "block hours", 1.0, 2.0]


@pytest.mark.parametrize(
    ("cell", "pairings"),
    [
        (12.0, ["12"]),
        ("0012", ["0012"]),
        ("→ TG 1, b;c\nd", ["TG 1", "b", "c", "d"]),
        ("12 (swapped, ask Ann)", ["12"]),
        ('"a,""b""", "(c)"', ['a,"b"', "(c)"]),
        ("(leave)", []),
        (" → ", []),
    ],
)
def test_what_a_cell_may_hold(cell, pairings):
    assert read_timetable("r.xlsx", [HEADERS, [7.0, 9.5, cell, ""]]) == tuple(
        (each, "7") for each in pairings
    )


def test_added_titles_columns_and_repeats_change_nothing():
    rows = [
        ["March"],
        [],
        ["notes", "Crew", date(2026, 3, 1), "day 2", "phone"],
        ["new", "a", "1", "1", 5.0],
        [],
    ]
    assert read_timetable("r.xlsx", rows) == (("1", "a"),)


def test_unreadable_cells_are_named_together():
    rows = [HEADERS, ["a", 0, date(2026, 1, 2), "(3"], ["", 0, "", "4"]]
    with pytest.raises(
        InputError, match=r"(?s)r\.xlsx.*C2: '2026-01-02'.*D2: '\(3'.*D3: '4'.*no crew in cell A3"
    ):
        read_timetable("r.xlsx", rows)


def test_lost_headers_are_not_taken_for_an_empty_roster():
    with pytest.raises(InputError, match="lost its headers"):
        read_timetable("r.xlsx", [["a", 0, "1"]])


def test_disagreements_name_the_cells_on_both_sheets():
    listed = [Assignment("1", "a"), Assignment("2", "b"), Assignment("3", "b")]
    sheets = {
        "Timetable": [["crew", *range(1, 28)], ["a", "3", "4"], ["b", "2", *[""] * 25, "1"]],
        "Assignments": [["pairing", "crew"], *listed],
    }
    with pytest.raises(InputError) as caught:
        reconcile("r.xlsx", sheets, listed)
    message = str(caught.value)
    assert "pairing 1: Timetable has crew b (cell AB3) where Assignments has crew a (cell B2)" in message
    assert "pairing 4: Timetable has crew a (cell C2) where Assignments has nobody" in message
    assert "pairing 2" not in message
    assert "--sheet Timetable" in message


def test_a_row_listed_twice_is_kept_for_the_checker_to_find():
    listed = (Assignment("1", "a"),) * 2
    assert reconcile("r.xlsx", {"Timetable": [HEADERS, ["a", 0, "1"]]}, listed) == listed


def test_a_long_list_of_disagreements_is_cut():
    with pytest.raises(InputError, match="and 20 more"):
        reconcile("r.xlsx", {"Timetable": [HEADERS]}, [Assignment(str(n), "a") for n in range(30)])
