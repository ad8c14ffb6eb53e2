"""What release 159eafb wrote, and what it was made from, still opens whole."""

import json
from pathlib import Path

import pytest

import rosterx

STORED = Path(__file__).parent / "159eafb" / "stored"
SAVED = json.loads((STORED / "result.json").read_text())
ROSTER = {(each["pairing"], each["crew"]) for each in SAVED["assignments"]}


def holds(new, old):
    """Whether all of `old` is in `new`, which may have gained keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_a_result_loses_nothing():
    again = rosterx.read_result(STORED / "result.json").to_dict()
    assert [key for key in SAVED if key != "version" and not holds(again[key], SAVED[key])] == []


@pytest.mark.parametrize("name", ["result.json", "roster.csv", "roster.xlsx"])
def test_each_form_is_a_roster_and_a_history(name):
    assert set(rosterx.read_roster(STORED / name)) == ROSTER
    april = [{"pairing": "E", "start": "2027-04-05 08:00", "end": "2027-04-05 12:00", "block_hours": 2}]
    instance = rosterx.load(april, crew=STORED / "crew.csv", history=STORED / name, timezone="Europe/Paris")
    flown = {(past.id, member.id): past for member in instance.crew for past in member.history}
    assert flown.keys() - {("H", "Bo")} == ROSTER
    assert instance.time_label(flown["C", "Bo"].start) == "2027-03-29 07:00"
    assert flown["C", "Bo"].block_hours == pytest.approx(3)


def test_the_inputs_and_rules_file_still_pass_the_roster():
    files = {name: STORED / f"{name}.csv" for name in ("crew", "history")}
    instance = rosterx.load(
        STORED / "legs.csv", **files, rules=STORED / "rules.toml", timezone="Europe/Paris"
    )
    audit = rosterx.check(instance, ROSTER)
    assert (audit.legal, audit.missing) == (True, ())
    assert instance.rules == rosterx.read_result(STORED / "result.json").instance.rules
