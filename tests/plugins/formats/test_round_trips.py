"""What rosterx writes, the reader takes back: as a roster, and as the next period's history."""

from dataclasses import replace
from datetime import date

import openpyxl
import pytest
from sample_results import awkward, day_table, replanned

import rosterx

ENDINGS = ["json", "csv", "xlsx"]


def with_confusing_columns():
    made = replanned()
    of_crew = {"Start date": "2019-01-01", "Block hours": "9000", "pairing": "none", "Staff No": "55"}
    crew = tuple(replace(member, extra=of_crew) for member in made.instance.crew)
    pairings = tuple(replace(pairing, extra={"Crew": "4"}) for pairing in made.instance.pairings)
    return replace(made, instance=replace(made.instance, crew=crew, pairings=pairings))


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("made", [day_table(), replanned(), awkward(), with_confusing_columns()])
def test_every_format_gives_the_same_assignments(made, ending, tmp_path):
    made.save(tmp_path / f"roster.{ending}")
    assert rosterx.read_roster(tmp_path / f"roster.{ending}") == made.assignments


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("made", [replanned(), with_confusing_columns()])
def test_a_timed_roster_is_the_next_periods_history(made, ending, tmp_path):
    made.save(tmp_path / f"roster.{ending}")
    following = [
        {"pairing": "x", "start": "2026-03-11 08:00+07:00", "end": "2026-03-11 12:00+07:00", "block_hours": 2}
    ]
    crew = [{"crew": member.id} for member in made.instance.crew]
    history = (
        rosterx.load(following, crew=crew, history=tmp_path / f"roster.{ending}").member_by_id["y1"].history
    )
    for read, flown in zip(history, made.audit.lines["y1"], strict=True):
        assert (read.start, read.end) == (flown.start - 14_400, flown.end - 14_400)
        assert read.last_duty_minutes == flown.last_duty_minutes
        assert read.block_by_day + read.duty_by_day == pytest.approx(flown.block_by_day + flown.duty_by_day)


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_dated_day_table_keeps_its_dates_as_history(ending, tmp_path):
    day_table(start=date(2026, 3, 1)).save(tmp_path / f"roster.{ending}")
    following = [{"pairing": "x", "day": 1, "days": 1, "block_hours": 1, "workload": 1, "perdiem": 1}]
    problem = rosterx.load(following, crew=3, start="2026-03-11", history=tmp_path / f"roster.{ending}")
    assert [(each.first_day, each.last_day) for each in problem.crew[0].history] == [(-10, -9), (-8, -8)]


def test_a_planner_edits_only_the_timetable(tmp_path):
    path = tmp_path / "roster.xlsx"
    day_table().save(path)
    book = openpyxl.load_workbook(path)
    book["Timetable"]["G2"], book["Timetable"]["G4"] = None, 2
    book.save(path)
    with pytest.raises(
        rosterx.InputError, match=r"crew 3 \(cell G4\) where Assignments has crew 1 \(cell B3\)"
    ):
        rosterx.read_roster(path)
    assert dict(rosterx.read_roster(path, sheet="Timetable")) == {"1": "1", "2": "3", "3": "2"}
    assert rosterx.read_roster(path, sheet="Assignments") == day_table().assignments
