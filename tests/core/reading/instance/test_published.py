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
