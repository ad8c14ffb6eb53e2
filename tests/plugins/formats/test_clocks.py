"""Every output shows the time on the wall at each pairing's base."""

import csv
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest
from sample_results import autumn

import rosterx


def rows_of(made, path):
    made.save(path)
    if path.suffix == ".csv":
        return {row[0]: tuple(row[4:6]) for row in csv.reader(path.read_text().splitlines())}
    book = openpyxl.load_workbook(path)
    return {row[0]: row[4:6] for row in book["Assignments"].values} | dict(book["About"].values)


def test_csv_has_the_offset_that_holds_at_each_time(tmp_path):
    rows = rows_of(autumn(), tmp_path / "roster.csv")
    assert rows["across"] == ("2027-10-30 20:00+02:00", "2027-10-31 02:30+01:00")
    assert rows["late"] == ("2027-11-01 23:30+01:00", "2027-11-03 06:00+01:00")
    assert rows["west"] == ("2027-10-30 21:00-04:00", "2027-10-30 23:00-04:00")


def test_the_workbook_names_each_zone_and_spells_out_the_repeated_hour(tmp_path):
    rows = rows_of(autumn(), tmp_path / "roster.xlsx")
    assert rows["Clock"] == "CDG: Europe/Paris; JFK: America/New_York"
    assert rows["across"] == (datetime(2027, 10, 30, 20), "2027-10-31 02:30+01:00")
    assert rows["first"] == (datetime(2027, 10, 31, 1, 59), "2027-10-31 02:00+02:00")
    assert rows["west"] == (datetime(2027, 10, 30, 21), datetime(2027, 10, 30, 23))


def test_a_zone_without_a_name_spells_out_what_its_offset_does_not_cover(tmp_path):
    made = autumn()
    pairings = tuple(replace(each, clock=replace(each.clock, zone="")) for each in made.instance.pairings)
    rows = rows_of(replace(made, instance=replace(made.instance, pairings=pairings)), tmp_path / "r.xlsx")
    assert rows["Clock"] == "CDG: UTC+02:00; JFK: UTC-04:00"
    assert rows["late"] == ("2027-11-01 23:30+01:00", "2027-11-03 06:00+01:00")


def test_the_timetable_has_local_days_to_the_last_release(tmp_path):
    autumn().save(tmp_path / "roster.xlsx")
    headers, ann, _, cy = openpyxl.load_workbook(tmp_path / "roster.xlsx")["Timetable"].values
    assert headers[-1] == datetime(2027, 11, 3)
    assert ann[-5:] == ("across", "→", "late", "→", "→")
    assert cy[-5:] == ("west", None, None, None, None)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_local_times_read_back_as_history_to_the_minute(ending, tmp_path):
    made = autumn()
    made.save(tmp_path / f"roster.{ending}")
    following = [{"pairing": "x", "start": "2027-11-09 08:00", "end": "2027-11-09 12:00", "block_hours": 2}]
    crew = [{"crew": member.id} for member in made.instance.crew]
    read = rosterx.load(following, crew=crew, history=tmp_path / f"roster.{ending}", timezone="UTC")
    later = 10 * 1440 + 120
    assert {
        past.id: (past.start + later, past.end + later) for each in read.crew for past in each.history
    } == {each.id: (each.start, each.end) for each in made.instance.pairings}
