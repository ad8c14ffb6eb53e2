"""Whatever the planner does, members who import each version have their current work, or it is said."""

import json
import os
import random
import shutil
from dataclasses import replace
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from sample_calendars import Members, planned, problem, work_of
from sample_results import day_table, not_only_flying

import rosterx

STORED = Path(__file__).parents[2] / "releases" / "159eafb" / "stored"
TRIPS = {"A": 1, "B": 56, "C": 104, "D": 200}
APRIL = {name: hour + 31 * 24 - 2 for name, hour in TRIPS.items()}
PINS = [("A", "Ann"), ("B", "Bo"), ("C", "Ann"), ("D", "Bo")]
SAME, NEW = Path("same.ics"), Path("new.ics")


@pytest.fixture
def members(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Members()


@pytest.fixture
def first(members):
    made = planned(TRIPS, pins=PINS)
    for ending in ("json", "csv", "xlsx"):
        made.save(f"first.{ending}")
    assert "call off nothing" in members.send(made, SAME)
    return made


def swap_by_hand(path, one, other):
    swapped = {one: other, other: one}
    if path.endswith("xlsx"):
        book = openpyxl.load_workbook(path)
        for cell in (*book["Timetable"]["A"], *book["Assignments"]["B"]):
            cell.value = swapped.get(cell.value, cell.value)
        book.save(path)
    elif path.endswith("json"):
        content = json.loads(Path(path).read_text())
        for each in content["assignments"]:
            each["crew"] = swapped.get(each["crew"], each["crew"])
        Path(path).write_text(json.dumps(content))
    else:
        rows = [line.split(",") for line in Path(path).read_text().splitlines()]
        Path(path).write_text("\n".join(",".join(swapped.get(cell, cell) for cell in row) for row in rows))


WAYS = [
    ("first.json", NEW),
    ("first.xlsx", NEW),
    *((f"first.{end}", SAME) for end in ("json", "xlsx", "csv")),
]


@pytest.mark.parametrize(("source", "folder"), WAYS)
def test_a_swap_by_hand(source, folder, members, first):
    swap_by_hand(source, "Ann", "Bo")
    second = planned(TRIPS, source=source)
    assert bool(members.send(second, folder)) == (folder == NEW)
    assert members.work == work_of(second) != work_of(first)


@pytest.mark.parametrize(("source", "folder"), [*WAYS, (None, SAME)])
@pytest.mark.parametrize("trips", [TRIPS | {"A": -1}, {"B": 56, "C": 104}, {"D": 200}])
def test_day_1_moves_and_the_uids_stay(trips, source, folder, members, first):
    before = members.uids
    second = planned(trips, source=source, pins=[each for each in PINS if each[0] in trips])
    members.send(second, folder)
    assert (members.work, members.uids) == (work_of(second), before)


@pytest.mark.parametrize(("ending", "folder"), [("json", NEW), ("xlsx", NEW), ("csv", SAME)])
@pytest.mark.parametrize("weeks", [([8], [8, 15]), ([8, 15], [8])])
def test_a_trip_number_gains_or_loses_its_date(weeks, ending, folder, members):
    source = None
    for days, target in zip(weeks, (SAME, folder), strict=True):
        names = [f"4101@2027-03-{day:02}" if len(days) > 1 else "4101" for day in days]
        trips = {name: 24 * (day - 1) + 8 for name, day in zip(names, days, strict=True)}
        instance = problem(trips, published=source)
        published = source and rosterx.read_roster(source, instance=instance)
        made = rosterx.solve(instance, iterations=0, published=published)
        made.save(source := f"{len(days)}.{ending}")
        members.send(made, target)
    assert members.work == work_of(made)


def test_an_old_result_exported_again_changes_nothing(members, first):
    second = planned(TRIPS, ["Ann", "Cy"], "first.json")
    members.send(second, SAME)
    files = {file: file.read_bytes() for file in SAME.iterdir()}
    members.send(rosterx.read_result("first.json"), NEW)
    assert "holds a later version" in members.send(rosterx.read_result("first.json"), SAME)
    assert members.send(second, SAME) == ""
    assert files == {file: file.read_bytes() for file in SAME.iterdir()}
    assert members.work == work_of(second)
    assert members.send(planned(TRIPS, source="first.json"), SAME) == ""
    assert members.work == work_of(first)


def test_two_runs_in_a_row_are_the_same_roster_in_a_higher_revision():
    one, two = (planned(TRIPS, seed=3) for _ in range(2))
    assert replace(one, lineage=two.lineage) == one
    assert one.assignments == two.assignments
    assert one.lineage.revision < two.lineage.revision


@pytest.mark.parametrize("source", [None, "first.json", "first.xlsx", "first.csv"])
def test_next_month_leaves_last_month_standing_and_that_can_still_be_changed(source, members, first):
    april = planned(APRIL, source=source and source.replace("csv", "json"))
    assert "2027-03-01 to 2027-03-09 are left standing" in members.send(april, SAME)
    assert members.work == work_of(first, april)
    march = planned({"B": 56, "C": 104}, ["Ann"], source)
    assert members.send(march, SAME) == ""
    assert members.work == work_of(march, april)


def test_trips_that_have_become_history_are_not_called_off(members, first):
    flown = [{"pairing": "A", "crew": "Ann", "start": "2027-03-01 01:00", "end": "2027-03-01 05:00"}]
    history = [row | {"block_hours": 2} for row in flown]
    rest = planned({"B": 56, "C": 104, "D": 200}, source="first.csv", history=history)
    assert members.send(rest, SAME) == ""
    assert members.work == work_of(first)


def test_another_fleet_in_the_same_folder_calls_nothing_off(members, first):
    other = planned(TRIPS, ["Cy", "Di"])
    assert "left standing" in members.send(other, SAME)
    assert members.work == work_of(first, other)


def test_one_day_table_exported_for_two_months(members):
    rosterx.solve(day_table(start=date(2027, 3, 1)).instance, iterations=0).save("days.json")
    for start in ("2027-03-01", "2027-04-01"):
        members.send(rosterx.read_result("days.json", start=start), SAME)
    assert sorted(start.month for _, _, start in members.work) == [3, 3, 3, 4, 4, 4]


@pytest.mark.parametrize("folder", [SAME, NEW])
def test_a_ground_duty_that_moves_or_goes(folder, members):
    instance = not_only_flying().instance
    before = rosterx.solve(instance, iterations=0)
    members.send(before, SAME)
    ann, bo = instance.crew
    later = replace(ann.ground_duties[-1], start=ann.ground_duties[-1].start + 60)
    crew = replace(ann, ground_duties=(later,)), bo
    after = rosterx.solve(replace(instance, crew=crew), published=before, iterations=0)
    members.send(after, folder)
    assert members.work == work_of(after)


def test_a_damaged_calendar_is_named(members, first):
    (SAME / "Bo.ics").write_text("BEGIN:VCALENDAR\nnonsense")
    assert "Bo.ics could not be read" in members.send(first, SAME)


@pytest.mark.parametrize(
    ("source", "folder"), [("result.json", NEW), ("roster.xlsx", NEW), ("roster.csv", SAME), (None, SAME)]
)
def test_the_first_releases_calendars_are_replaced_under_their_uids(source, folder, members):
    shutil.copytree(STORED / "calendars.ics", SAME)
    members.take(SAME)
    before = members.uids
    legs = [line for line in (STORED / "legs.csv").read_text().splitlines() if not line.startswith("A,")]
    Path("legs.csv").write_text("\n".join(legs))
    source = source and STORED / source
    pins = [("B", "Bo"), ("C", "Bo"), ("D", "Ann")]
    instance = rosterx.load(
        "legs.csv", crew=STORED / "crew.csv", timezone="Europe/Paris", pins=pins, published=source
    )
    made = rosterx.solve(instance, iterations=0, published=source and rosterx.read_roster(source))
    # The stored files' SEQUENCE is their time of export, which this machine's clock need not have reached.
    made = replace(made, lineage=replace(made.lineage, revision=62_051_754 if folder == NEW else 1))
    members.send(made, folder)
    assert (members.work, members.uids) == (work_of(made), before)


def test_a_result_of_the_first_release_is_as_old_as_its_file(members):
    shutil.copy(STORED / "result.json", "old.json")
    os.utime("old.json", (0, 1_735_689_600 + 1_000))
    old = rosterx.read_result("old.json")
    assert old.lineage.revision == 1_001
    members.send(rosterx.solve(old.instance, published=old, iterations=0), SAME)
    assert "holds a later version" in members.send(old, SAME)


def changed(chance, trips, crew):
    """The next inputs. Three trips and two members always stay, for --from to recognise."""
    trips, name = dict(trips), chance.choice(sorted(trips.keys() - {"K", "L", "M"}) or ["K"])
    action = chance.choice(["cancel", "retime", "add", "rename", "crew", "nothing"]) if name != "K" else "add"
    if action == "cancel":
        del trips[name]
    elif action == "retime":
        trips[name] += chance.choice([-3, 2, 24])
    elif action == "add":
        trips[str(chance.randrange(4100, 4110))] = chance.randrange(-48, 400)
    elif action == "rename":
        trips[name.split("@")[0] if "@" in name else f"{name}@2027-03-08"] = trips.pop(name)
    elif action == "crew":
        crew = sorted(set(crew) ^ {chance.choice(["Cy Lee", "Di"])})
    return trips, crew


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("habit", ["one folder", "one chain", "anything"])
def test_random_planning(habit, seed, members):
    """One folder always suffices, and so does an unbroken chain of results and workbooks."""
    chance = random.Random(seed)
    trips, crew = {"4100": 1, "4101": 30, "K": 100, "L": 200, "M": 300}, ["Ann", "Bo", "Cy Lee"]
    versions, current, folder, warned, april = [], None, SAME, False, []
    for step in range(9):
        trips, crew = changed(chance, trips, crew)
        source = None
        if habit == "one chain" and versions:
            source = f"{step - 1}.{chance.choice(['json', 'xlsx'])}"
        elif versions and chance.random() < 0.75:
            source = f"{chance.randrange(step)}.{chance.choice(['json', 'xlsx', 'csv'])}"
        if source and chance.random() < 0.4:
            source = shutil.copy(source, f"edited-{source}")
            swap_by_hand(source, "Ann", "Bo")
        versions.append(planned(trips, crew, source, seed=step))
        for ending in ("json", "xlsx", "csv"):
            versions[-1].save(f"{step}.{ending}")
        if chance.random() < 0.2:
            continue
        if habit != "one folder" and chance.random() < 0.5:
            folder = Path(f"{step}.ics")
        warning = members.send(rosterx.read_result(f"{step}.json"), folder)
        warned |= bool(warning and current)
        current = versions[-1]
        if chance.random() < 0.3:
            old = rosterx.read_result(f"{chance.randrange(step + 1)}.json")
            members.send(old, Path(f"old-{step}.ics") if habit == "one chain" else folder)
        if not april and chance.random() < 0.2:
            april = [planned(APRIL)]
            members.send(april[0], folder)
        assert members.work == work_of(current, *april) or (habit == "anything" and warned)
        assert not (warned and habit == "one folder")
