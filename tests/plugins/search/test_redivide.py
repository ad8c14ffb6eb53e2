from dataclasses import replace

import pytest

import rosterx
from rosterx._authoring.cases import make_case
from rosterx._model.fairness import measure

from brute_force import legal_rosters
from builders import instance, trip


@pytest.mark.parametrize("seed", range(1, 120, 10))
def test_one_iteration_finds_the_best_split_between_two_members(seed):
    pair = replace(make_case(seed, pairing_count=8, crew_count=2).instance, rules=())
    start = rosterx.solve(pair, iterations=0).assignments
    pair = replace(pair, pairings=tuple(each for each in pair.pairings if each.id in dict(start)))
    splits = [each for each in legal_rosters(pair) if len(each) == len(start)]
    least = min(measure(pair, each).overall.workload_sd for each in splits)
    result = rosterx.solve(
        pair, "redivide", objective="workload", acceptance="no-worse", iterations=1, workers=1
    )
    assert result.fairness.overall.workload_sd == pytest.approx(least, abs=1e-9)


def test_loads_too_small_to_be_scaled_do_no_harm():
    trips = [trip(n, n // 3, perdiem=(1e-157, 1e-157, 8e-170)[n % 3]) for n in range(12)]
    assert not rosterx.solve(instance(trips, 3), objective="perdiem", iterations=2000).unassigned
