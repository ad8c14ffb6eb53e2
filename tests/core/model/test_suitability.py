"""Members who may fill several ranks."""

import random
from dataclasses import replace
from itertools import product

import pytest

import rosterx
from rosterx import InputError, Member

from builders import instance, trip

BOTH = (("CA", 1), ("FO", 1))
CAPTAIN, EITHER, OFFICER = (
    Member(id="c", rank="CA"),
    Member(id="e", rank="CA", other_ranks=("FO",)),
    Member(id="o", rank="FO"),
)


def test_somebody_steps_down_so_that_all_are_seated():
    made = instance([trip("A", 0, needs=BOTH)], [EITHER, CAPTAIN, OFFICER])
    assert rosterx.check(made, [("A", "e"), ("A", "c")]).seats == {("A", "e"): "FO", ("A", "c"): "CA"}
    assert rosterx.check(made, [("A", "e"), ("A", "o")]).seats == {("A", "e"): "CA", ("A", "o"): "FO"}
    assert not rosterx.check(made, [("A", "e"), ("A", "o"), ("A", "c")]).legal
    twice = rosterx.check(made, [("A", "e"), ("A", "e")])
    assert (twice.legal, len(twice.missing)) == (False, 1)


def test_seating_matches_trying_every_way():
    draw = random.Random(0)
    for _ in range(300):
        needs = tuple((rank, draw.randint(1, 2)) for rank in "XYZ")
        choices = [draw.sample("XYZ", draw.randint(1, 3)) for _ in range(draw.randint(2, 6))]
        crew = [Member(id=str(n), rank=own[0], other_ranks=tuple(own[1:])) for n, own in enumerate(choices)]
        fits = any(all(way.count(rank) <= count for rank, count in needs) for way in product(*choices))
        audit = rosterx.check(instance([trip("A", 0, needs=needs)], crew), [("A", each.id) for each in crew])
        assert audit.legal == fits


def test_the_search_uses_the_other_rank_and_keeps_a_pin():
    made = instance(
        [trip(day, day, needs=BOTH) for day in range(4)], [EITHER, CAPTAIN, replace(OFFICER, leave=((0, 1),))]
    )
    result = rosterx.solve(made, iterations=50)
    assert not result.unassigned
    assert [result.audit.seats[day, "e"] for day in "01"] == ["FO", "FO"]
    pinned = replace(made, pins=(rosterx.Assignment("0", "e"),))
    again = rosterx.solve(pinned, published=result, iterations=50)
    assert (again.assignments, again.changes) == (result.assignments, ())
    with pytest.raises(InputError, match="cannot model members who fill several ranks"):
        rosterx.solve(made, "cp-sat")
