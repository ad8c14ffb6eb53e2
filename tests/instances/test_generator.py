import csv

import pytest

import rosterx
from rosterx import InputError
from rosterx.instances import generate
from rosterx.instances.generator import pairing_rows
from rosterx.instances.synthetic import SIZES, SYNTHETIC


@pytest.mark.parametrize("haul", ["short", "mixed", "long"])
@pytest.mark.parametrize(("pairings", "days"), [(1, 14), (7, 1), (97, 14), (400, 60)])
def test_any_size_can_be_covered(haul, pairings, days):
    instance = generate(pairings, haul=haul, days=days, seed=pairings)
    assert (len(instance.pairings), instance.days) == (pairings, days)
    assert not rosterx.solve(instance, "direct", iterations=0).unassigned


def test_the_seed_decides():
    assert generate(30, seed=1) == generate(30, seed=1)
    assert generate(30, seed=1).pairings != generate(30, seed=2).pairings


def test_hauls_differ():
    short, mixed, long = (
        [row["block_hours"] for row in pairing_rows(84, haul=haul, days=14, seed=0)]
        for haul in ("short", "mixed", "long")
    )
    assert max(short) < min(long)
    assert min(mixed) < 9 < 17 < max(mixed)


def test_too_few_crew_get_a_note():
    assert "5 crew may be too few" in generate(84, crew=5).notes[-1]


@pytest.mark.parametrize("fault", [{"pairings": 0}, {"haul": "far"}, {"days": 0}, {"seed": -1}, {"crew": 0}])
def test_bad_arguments_are_named(fault):
    with pytest.raises(InputError, match=next(iter(fault))):
        generate(**{"pairings": 10} | fault)


@pytest.mark.parametrize("place", range(8))
def test_a_bundled_instance_is_what_its_seed_gives_and_can_be_covered(place):
    (pairings, haul, crew), bundle = SIZES[place], SYNTHETIC[place]
    made = pairing_rows(pairings, haul=haul, days=14, seed=place + 1)
    with bundle.arguments["source"].open(newline="") as file:
        assert list(csv.DictReader(file)) == [{key: str(row[key]) for key in row} for row in made]
    instance = rosterx.load(bundle.name)
    assert (len(instance.pairings), len(instance.crew)) == (pairings, crew)
    assert not rosterx.solve(instance, "direct", iterations=0).unassigned
