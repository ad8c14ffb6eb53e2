"""An airline with training, standby, languages, wishes and a month before."""

import shlex
from collections import Counter
from dataclasses import replace
from datetime import date

import pytest

import rosterx
from rosterx.instances import generate_airline
from rosterx.instances.airline.tables import make_airline

ALL = {"training": 1, "standby": 8, "languages": 4, "wishes": 10}


def known_roster(made):
    return [(row["pairing"], row["crew"]) for row in made.roster]


@pytest.mark.parametrize(("haul", "start"), [("short", "2027-03-31"), ("mixed", "2027-11-01")])
def test_both_months_have_a_full_roster_one_after_the_other(haul, start):
    made = make_airline(40, ranks={"PU": 1, "FA": 3}, haul=haul, start=start, previous_month=True, **ALL)
    before = rosterx.load(**made.previous.arguments)
    assert before.start == {"short": date(2027, 2, 28), "mixed": date(2027, 10, 1)}[haul]
    earlier = rosterx.check(before, known_roster(made.previous))
    flown = replace(
        rosterx.solve(replace(before, requests=()), iterations=0), assignments=earlier.assignments
    )
    for audit in (earlier, rosterx.check(rosterx.load(**made.arguments, history=flown), known_roster(made))):
        assert (audit.breaches, audit.missing, audit.doubled) == ((), (), ())


def test_each_member_has_what_was_asked_for():
    instance = generate_airline(120, ranks={"PU": 1, "FA": 3}, block_hours=72, **ALL)
    assert {len(each.ground_duties) for each in instance.crew} == {1}
    assert sorted(each.seniority for each in instance.crew) == list(range(1, 121))
    assert set(Counter(each.crew for each in instance.requests).values()) == {10}
    assert {each.wish for each in instance.requests} == {"off", "fly", "avoid"}
    assert not [note for note in instance.notes if "requests" in note]
    assert sum(rule.name == "on_board" for rule in instance.rules) == 4
    assert 4 * sum(each.activity == "standby" for each in instance.pairings) == pytest.approx(
        0.08 * 120 * 30, rel=0.2
    )
    wanted = Counter(day for each in instance.requests for day in each.conditions.dates)
    assert max(wanted.values()) > 2 * wanted.total() / 30


def test_wishes_change_nothing_that_is_flown():
    assert make_airline(10, wishes=3).roster == make_airline(10).roster


def test_a_language_that_no_trip_needs_gets_no_rule():
    made = make_airline(2, haul="short", days=14, block_hours=1, languages=1)
    assert {row["language"] for row in made.legs} == {""}
    assert rosterx.load(**made.arguments).rules_name == "easa"


def test_the_commands_that_it_prints_run(cli):
    options = "--crew 16 --days 14 --block-hours 40 --training 1 --standby 5 --languages 1 --wishes 2"
    options += " --previous-month"
    assert cli("generate", "--airline", *options.split(), "--out", "air.xlsx").exit_code
    done = cli("generate", "--airline", *options.split(), "--out", "air")
    before, after = (shlex.split(line)[1:] for line in done.output.splitlines()[1:])
    for words in (before, [*after, "--out", "june.json"]):
        assert cli(*words, "--iterations", "1", "--objective", "both").exit_code == 0
    assert any(each.history for each in rosterx.read_result("june.json").instance.crew)
