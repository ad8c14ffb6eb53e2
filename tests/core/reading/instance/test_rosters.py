"""Rosters, pins and history, from tables and from what rosterx itself writes."""

import json
from dataclasses import replace

import openpyxl
import pytest

import rosterx
from rosterx import Result

DAY = 1440
HEADER = "pairing,departure,arrival\n"
MARCH = HEADER + (
    "M1,2026-03-27 20:00,2026-03-28 05:00\nM1,2026-03-30 10:00,2026-03-30 13:00\n"
    "M2,2026-03-31 20:00,2026-04-01 03:00\n"
)
APRIL = HEADER + "A1,2026-04-01 09:00,2026-04-01 12:00\nA2,2026-04-01 10:00,2026-04-01 13:00\n"
DAYS = "pairing,day,days,block_hours,workload,perdiem\n"


def result_of(instance, *pairs):
    roster = tuple(rosterx.Assignment(*pair) for pair in pairs)
    return Result(
        instance=instance, assignments=roster, unassigned=(), initial=roster, plugin="", objective="both"
    )


def timing(line):
    return [(p.id, p.start, p.end, p.block_by_day, p.duty_by_day, p.last_duty_minutes) for p in line]


def test_a_roster_skips_open_seats_keeps_doubles_and_ids(write):
    path = write("Crew,Pairing\n0001,'=1+1\n,B\n<script>,ก\n<script>,ก\n")
    assert rosterx.read_roster(path) == (("=1+1", "0001"), ("ก", "<script>"), ("ก", "<script>"))
    assert rosterx.read_roster(write('{"assignments": [{"pairing": 1, "crew": "x"}]}', "r.json")) == (
        ("1", "x"),
    )


def test_a_roster_with_a_row_a_leg_gives_each_assignment_once(write):
    assert rosterx.read_roster(write("pairing,crew,departure\nA,x,08:00\nA,x,12:00\n")) == (("A", "x"),)


def test_a_guess_about_a_roster_is_not_silent(write):
    with pytest.warns(UserWarning, match="cp1252"):
        rosterx.read_roster(write("pairing,crew\nA,Zürich-1\n", encoding="cp1252"))


def test_an_edited_workbook_is_read_from_the_sheet_named(load, tmp_path):
    path = tmp_path / "march.xlsx"
    result_of(load(MARCH), ("M1", "1"), ("M2", "1")).save(path)
    book = openpyxl.load_workbook(path)
    cell = next(cell for row in book["Timetable"] for cell in row if cell.value == "M2")
    cell.offset(row=1).value, cell.value = "M2", None
    book.save(path)
    with pytest.raises(rosterx.InputError, match="disagree"):
        rosterx.read_roster(path)
    assert rosterx.read_roster(path, sheet="Assignments") == (("M1", "1"), ("M2", "1"))
    assert rosterx.read_roster(path, sheet="Timetable") == (("M1", "1"), ("M2", "2"))
    crew = load(APRIL, history=path, sheet="Timetable").crew
    assert [[pairing.id for pairing in member.history] for member in crew] == [["M1"], ["M2"]]


def test_pins_from_a_table_or_pairs(load):
    assert load(APRIL, pins="pairing,crew\nA1,2\nA2,\nA1,2\n").pins == load(APRIL, pins=[("A1", 2)]).pins
    assert load(APRIL, pins=[("A1", 2)]).pins == (("A1", "2"),)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("a1,1", "row 2, column pairing: 'a1' is not among the pairings. Did you mean A1"),
        ("A1,9", "row 2, column crew: '9' is not among the crew"),
        ("A1,1\nA1,2", "row 3, column pairing: 'A1' is pinned to 1, 2, and needs only 1"),
        ("A1,1\nA2,1", "row 3, column crew: '1' cannot be pinned to A1, A2 (overlap"),
    ],
)
def test_bad_pins(refusal, rows, cause):
    assert cause in refusal(APRIL, pins=f"pairing,crew\n{rows}\n")


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_last_months_roster_is_exact_history(load, tmp_path, ending):
    march = load(MARCH)
    result_of(march, ("M1", "1"), ("M2", "1")).save(path := tmp_path / f"march.{ending}")
    april = load(APRIL, history=path, rules="thai")
    moved = [replace(p, start=p.start - 5 * DAY, end=p.end - 5 * DAY) for p in march.pairings]
    assert timing(april.crew[0].history) == timing(moved)
    assert april.notes == ()
    # M2 is released at 03:30 after 8.5 hours of duty, so ten hours of rest are due.
    assert [breach.rule for breach in rosterx.check(april, [("A1", "1"), ("A2", "2")]).breaches] == ["rest"]


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_history_from_before_a_clock_change_keeps_its_true_times(load, tmp_path, ending):
    paris = {"timezone": "Europe/Paris"}
    result_of(load(MARCH, **paris), ("M1", "1"), ("M2", "1")).save(path := tmp_path / f"march.{ending}")
    april = load(APRIL, history=path, **paris)
    assert april.utc_offset_minutes == 120
    assert april.crew[0].history[-1].end == 3 * 60 + 30
    assert [pairing.block_hours for pairing in april.crew[0].history] == [12, 7]


def test_a_result_carries_its_own_history_on_and_nothing_counts_twice(load, write):
    february = write("crew,pairing,start,end,block\n1,F,2026-02-01 08:00,2026-02-01 18:00,6\n", "feb.csv")
    march = result_of(load(MARCH, history=february), ("M1", "1"), ("M2", "2"))
    for history in (march, [march, february]):
        assert [pairing.id for pairing in load(APRIL, history=history).crew[0].history] == ["F", "M1"]


def test_history_as_legs_flown_by_several(load):
    legs = MARCH.splitlines()[1:3]
    history = "crew," + HEADER + "".join(f"{crew},{leg}\n" for leg in legs for crew in ("1", "2", "gone"))
    april = load(APRIL, history=history)
    assert [member.history[0].block_by_day for member in april.crew] == [(4, 5, 0, 3)] * 2
    assert "gone is left out" in april.notes[0]


def test_undated_history_ends_the_day_before_day_1(load):
    instance = load(
        DAYS + "a,1,1,5,1,1\n", rules="thai", history="crew," + DAYS + "1,h,13,2,30,1,1\n2,g,1,1,1,1,1\n"
    )
    assert [(m.history[0].first_day, m.history[0].last_day) for m in instance.crew] == [(-2, -1), (-14, -14)]
    assert rosterx.check(instance, [("a", "1")]).breaches[0].amount == pytest.approx(1)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("1,H,2026-04-02 08:00,2026-04-02 18:00,6,", "is not before the period"),
        ("1,H,2006-03-02 08:00,2006-03-02 18:00,6,", "history may go back 3,660"),
        ("x,H,2026-03-02 08:00,2026-03-02 18:00,6,", "none of them is among the crew"),
        ("1,H,2026-03-02 08:00Z,2026-03-02 18:00Z,6,", "--timezone"),
        ("1,H,2026-03-02 08:00,2026-03-02 18:00,6,5", "adds up to 5 hours, not 6"),
        ("1,H,2026-03-02 08:00,2026-03-02 18:00,6,\n1,G,2026-03-02 09:00,2026-03-02 19:00,6,", "at once"),
    ],
)
def test_bad_history(refusal, rows, cause):
    assert cause in refusal(APRIL, history=f"crew,pairing,start,end,block_hours,block_by_day\n{rows}\n")


def test_dated_history_with_a_day_table_needs_a_start(refusal):
    history = "crew,pairing,start,end,block\n1,H,2026-03-02 08:00,2026-03-02 18:00,6\n"
    assert "--start" in refusal(DAYS + "a,1,1,5,1,1\n", history=history)


def test_a_saved_result_is_an_instance_even_with_its_roster_edited(load, refusal, tmp_path):
    march = load(MARCH, rules="thai")
    result_of(march, ("M1", "1"), ("M2", "2")).save(path := tmp_path / "march.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | {"assignments": []}))
    assert rosterx.load(path) == march
    assert rosterx.load(path, rules="thesis").rules_name == "thesis"
    assert "--days cannot change" in refusal(path, days=2)
