import itertools
import math
from dataclasses import replace

import pytest

import rosterx
from rosterx import Acceptance, Conditions, Request, WishObjective, compiled
from rosterx._engine.method import Method
from rosterx._engine.parts import undivided
from rosterx._engine.run import Run
from rosterx._plugins.registry import registry
from rosterx._solving.replan import NEVER

from brute_force import legal_rosters
from builders import instance, trip
from sample_wishes import fly, off, wishing


@compiled
class Anything(Acceptance):
    def threshold(self, search, random):
        return math.inf


def walk_from(made, held, neighborhood, seed=0):
    make = registry().make
    run, part = Run(made, seed, 1), undivided(made)
    run.begin([part], [rosterx.Assignment(*each) for each in held], (), NEVER)
    method = Method(
        neighborhoods=[make("neighborhood", neighborhood)],
        acceptance=Anything(),
        objective=make("objective", "points"),
    )
    return run.new_walk(part, method)


def points(made, roster):
    return rosterx.check(made, roster).awards.points


@pytest.mark.parametrize("seed", range(8))
def test_bargain_finds_the_best_other_split_of_two_lines(seed):
    made = replace(wishing(seed, crew_count=2, pairing_count=5, days=14), rules=())
    rosters = list(legal_rosters(made))
    start = max(rosters, key=len)
    others = [each for each in rosters if [p for p, _ in each] == [p for p, _ in start] and each != start]
    walk = walk_from(made, start, "bargain")
    walk.advance(1)
    assert -walk.engine.progress.current == max(points(made, each) for each in others)


@pytest.mark.parametrize("objective", ["fair-share", "seniority", "points"])
def test_a_ring_is_found_that_no_two_members_could_begin(objective):
    trips = [trip(number, 0) for number in range(5)]
    crew = [rosterx.Member(id=str(number), seniority=number + 1) for number in range(5)]
    keeping = [fly(number, str(number), points=3) for number in range(5)]
    passing = [fly(number, str((number + 1) % 5), points=4) for number in range(5)]
    made = instance(trips, crew, requests=(*keeping, *passing))
    assert rosterx.solve(made, objective=objective, iterations=1000, workers=1).audit.awards.points == 20


def test_the_market_alone_finds_the_best_assignment_with_several_seats_and_a_pin():
    trips = [trip(name, 0, needs=(("", 2),)) for name in "abc"]
    worth = [[7, 6, 1], [9, 2, 3], [8, 7, 2], [5, 5, 4], [9, 8, 1], [6, 1, 5]]
    requests = [
        fly(crew + 1, name, points=each)
        for crew, row in enumerate(worth)
        for name, each in zip("abc", row, strict=True)
    ]
    made = instance(trips, 6, requests=tuple(requests), pins=(rosterx.Assignment("c", "5"),))
    orders = (order for order in itertools.permutations([0, 0, 1, 1, 2, 2]) if order[4] == 2)
    best = max(sum(row[at] for row, at in zip(worth, order, strict=True)) for order in orders)
    result = rosterx.solve(made, neighborhoods=["market"], objective="points", iterations=500, workers=1)
    assert result.audit.awards.points == best


def test_the_market_does_better_than_annealing_alone_in_a_short_search():
    made = wishing(0, crew_count=30, pairing_count=150, days=28)
    liked = [
        fly(member.id, *(each.id for each in made.pairings[at % 7 :: 5 + at % 4]))
        for at, member in enumerate(made.crew)
    ]
    made = replace(made, requests=(*made.requests, *liked))
    by_market, by_swaps = (
        rosterx.solve(made, neighborhoods=[each], objective="points", iterations=150, workers=1)
        for each in ("market", "exchange")
    )
    assert by_market.audit.awards.points > by_swaps.audit.awards.points


def test_more_days_off_than_one_word_holds_are_all_counted():
    trips = [trip(day, day) for day in range(70)]
    requests = [off(1 + day % 2, day) for day in range(70) for _ in range(3)]
    result = rosterx.solve(
        instance(trips, requests=tuple(requests)), objective="points", iterations=100, workers=1
    )
    assert (result.audit.awards.points, result.objective_value) == (210, -210)


def test_an_outside_way_to_award_needs_only_prices():
    class PartTimersFirst(WishObjective):
        def prices(self, context):
            return [1 / each.fte for each in context.members], [0] * len(context.members)

    crew = [rosterx.Member(id="1"), rosterx.Member(id="2", fte=0.5)]
    requests = tuple(Request(each, "fly", Conditions(pairing=("a",))) for each in "12")
    result = rosterx.solve(
        instance([trip("a", 0)], crew, requests=requests), objective=PartTimersFirst(), iterations=50
    )
    assert (result.plugin, result.assignments) == ("award", (("a", "2"),))
    assert rosterx.plugin_faults(PartTimersFirst, cases=3) == []


def test_cover_packs_hours_that_fit_only_one_way():
    hours = [[11, 6, 3], [9, 7, 4], [8, 7, 5], [13, 5, 2], [10, 6, 4], [12, 5, 3]]
    sizes = sorted(each for line in hours for each in line)
    made = instance(
        [trip(day, day, block=size) for day, size in enumerate(sizes)], 6, {"credit": [{"max_hours": 20}]}
    )
    assert rosterx.solve(made, iterations=0).unassigned
    assert not rosterx.solve(made, iterations=1, workers=1).unassigned
