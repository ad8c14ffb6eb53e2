import hashlib
import json
from collections import Counter

import pytest

import rosterx
from rosterx import InputError
from rosterx.instances import generate_airline
from rosterx.instances.airline.bundled import AIRLINES
from rosterx.instances.airline.tables import make_airline

CABIN = {"IM": 1, "AP": 1, "F": 2, "E": 3, "R": 3, "Y": 4}


@pytest.mark.parametrize("haul", ["short", "mixed", "long"])
@pytest.mark.parametrize(
    "options",
    [
        {"crew": 2, "days": 14},
        {"crew": 16, "days": 184, "start": "2027-10-01"},
        {"crew": 50, "bases": 8, "start": "2027-03-10"},
        {"crew": 75, "bases": 2, "ranks": CABIN, "start": "2027-10-15"},
    ],
    ids=["tiny", "winter", "spring", "cabin"],
)
def test_the_tightest_airline_has_a_full_roster_under_both_laws(haul, options):
    made = make_airline(**options, haul=haul, block_hours=100, seed=options["crew"])
    for rules in ("easa", "faa-117"):
        instance = rosterx.load(**made.arguments | {"rules": rules})
        audit = rosterx.check(instance, [(row["pairing"], row["crew"]) for row in made.roster])
        assert (audit.breaches, audit.missing, audit.doubled, audit.cautions) == ((), (), (), ())
        assert (audit.legal, len(instance.crew)) == (True, options["crew"])


def test_crew_are_shared_by_base_and_by_seats():
    instance = generate_airline(120, bases=2, ranks={"PU": 1, "FA": 3})
    pools = Counter(member.pool for member in instance.crew)
    assert pools == {"FRA / PU": 20, "FRA / FA": 60, "LHR / PU": 10, "LHR / FA": 30}
    assert {frozenset(each.needs) for each in instance.pairings} == {frozenset({("PU", 1), ("FA", 3)})}
    assert any(member.leave for member in instance.crew)
    assert any(member.fte < 1 for member in instance.crew)


@pytest.mark.parametrize("hours", [40, 80])
def test_the_crew_fly_the_hours_asked_for(hours):
    instance = generate_airline(60, haul="short", block_hours=hours)
    at_work = sum(
        each.fte * (30 - sum(last - first + 1 for first, last in each.leave)) / 30 for each in instance.crew
    )
    assert 2 * sum(each.block_hours for each in instance.pairings) / at_work == pytest.approx(hours, rel=0.03)


def test_the_seed_decides():
    assert generate_airline(10, seed=1) == generate_airline(10, seed=1)
    assert generate_airline(10, seed=1).pairings != generate_airline(10, seed=2).pairings


def test_the_bundled_airlines_never_change():
    tables = json.dumps([[each.arguments["source"], each.arguments["crew"]] for each in AIRLINES])
    assert hashlib.sha256(tables.encode()).hexdigest()[:16] == "edcaaf50463989ce"


@pytest.mark.parametrize("name", [each.name for each in AIRLINES])
def test_the_search_covers_a_bundled_airline(name):
    assert rosterx.solve(rosterx.load(name), iterations=1, workers=1).unassigned == ()


@pytest.mark.parametrize(
    ("fault", "named"),
    [
        ({"crew": 3, "bases": 2}, "crew, for these bases and ranks, must be a whole number from 4"),
        ({"crew": 100, "ranks": {"FA": 100}, "days": 14}, "100 crew are too few"),
        ({"bases": 9}, "bases"),
        ({"ranks": {}}, "ranks"),
        ({"ranks": "CA:1"}, "ranks"),
        ({"ranks": {"First Officer": 1}}, "single words"),
        ({"ranks": {"CA": 1, "ca": 1}}, "case"),
        ({"ranks": {"CA": 0}}, "seats of CA"),
        ({"haul": "far"}, "haul"),
        ({"block_hours": 101}, "block hours"),
        ({"start": "1 June"}, "start"),
        ({"days": 7}, "days"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_arguments_are_named(fault, named):
    with pytest.raises(InputError, match=named):
        generate_airline(**{"crew": 10} | fault)
