"""What a replanning takes over from the published result."""

from datetime import date

import pytest

import rosterx
from rosterx import InputError

RULES = {"days_off": [{"days": 7, "off": 3}]}
CREW = [{"crew": "a", "leave": "3"}, {"crew": "b", "leave": ""}]


def flights(**days):
    return [
        {"pairing": name, "start": f"{day} 08:00", "end": f"{day} 12:00", "block_hours": 3}
        for name, day in days.items()
    ]


@pytest.fixture
def march(tmp_path):
    pairings, history = (
        flights(p="2027-03-01", q="2027-03-05"),
        [{**flights(old="2027-02-27")[0], "crew": "a"}],
    )
    instance = rosterx.load(pairings, crew=CREW, rules=RULES, history=history, timezone="Asia/Bangkok")
    rosterx.solve(instance, iterations=0).save(tmp_path / "march.json")
    return tmp_path / "march.json"


def test_rules_history_zone_and_day_one_hold_when_the_first_day_is_cancelled(march):
    earlier = rosterx.read_result(march).instance
    again = rosterx.load(flights(q="2027-03-05"), crew=CREW, published=march)
    assert (again.rules, again.start, again.utc_offset_minutes) == (earlier.rules, date(2027, 3, 1), 420)
    assert (again.crew, again.notes) == (earlier.crew, ())


def test_what_is_given_wins_and_differences_are_noted(march):
    again = rosterx.load(flights(new="2027-02-28", q="2027-03-06"), crew=CREW, rules="thai", published=march)
    assert (again.rules_name, again.start) == ("thai", date(2027, 2, 28))
    assert again.day_label(again.crew[0].history[0].first_day) == "2027-02-27"
    assert [note.split()[:3] for note in again.notes] == [
        ["the", "crew", "given:"],
        ["The", "rules", "differ"],
        ["Day", "1", "is"],
        ["Retimed", "since", "the"],
    ]


def test_a_plain_roster_lends_nothing(march):
    rosterx.read_result(march).save(march.with_suffix(".csv"))
    assert (
        rosterx.load(flights(q="2027-03-05"), crew=2, published=march.with_suffix(".csv")).rules_name
        == "thai"
    )


def test_two_versions_of_a_period_are_refused_as_history(march):
    first = rosterx.read_result(march)
    second = rosterx.solve(first.instance, published=[("p", "b"), ("q", "a")], iterations=0)
    assert rosterx.load(flights(r="2027-04-01"), crew=CREW, history=[march, first]).crew[0].history
    with pytest.raises(InputError, match="disagree on whether a flew p"):
        rosterx.load(flights(r="2027-04-01"), crew=CREW, history=[march, second])


@pytest.mark.parametrize("form", ["json", "xlsx"])
def test_the_zone_is_inherited_by_name(tmp_path, form):
    pairings = flights(p="2027-03-20", q="2027-03-30")
    first = rosterx.load(pairings, crew=2, timezone="Europe/Paris")
    rosterx.solve(first, iterations=0).save(path := tmp_path / f"march.{form}")
    again = rosterx.load(pairings, crew=2, published=path)
    assert (again.pairings, again.clock) == (first.pairings, first.clock)
    assert not any("Retimed" in note for note in again.notes)
    assert any("brings no rules, history, leave" in note for note in again.notes) == (form == "xlsx")


def test_a_start_and_a_zone_given_afterwards_reach_every_clock(tmp_path):
    days = [{"pairing": "p", "day": 9, "days": 2, "block_hours": 3}]
    rosterx.solve(rosterx.load(days, crew=1), iterations=0).save(path := tmp_path / "days.json")
    instance = rosterx.read_result(path, start="2027-03-20", timezone="Europe/Paris").instance
    (pairing,) = instance.pairings
    assert pairing.clock == instance.crew[0].clock == instance.clock
    assert (pairing.clock.start, pairing.first_day, pairing.last_day) == (date(2027, 3, 20), 8, 9)
    assert pairing.end - pairing.start == 47 * 60


def test_a_zone_given_afterwards_must_leave_the_roster_legal(tmp_path):
    night = [
        {"crew": "1", "pairing": "h", "start": "2027-03-27 20:00", "end": "2027-03-28 00:00", "block": 2}
    ]
    instance = rosterx.load(flights(p="2027-03-28"), crew=1, history=night)
    rosterx.solve(instance, iterations=0).save(path := tmp_path / "march.json")
    assert rosterx.read_result(path, timezone="Asia/Bangkok").assignments
    with pytest.raises(InputError, match=r"breaks 'rest'\. Run again with --timezone Europe/Paris"):
        rosterx.read_result(path, timezone="Europe/Paris")
