from dataclasses import replace

import pytest

import rosterx
from rosterx._authoring.cases import make_case


@pytest.mark.parametrize("seed", range(5))
def test_annealing_finds_the_optimum_of_ta84m(ta84m, seed):
    assert rosterx.solve(ta84m, iterations=2000, seed=seed, workers=1).total_sd <= 0.238703


@pytest.mark.parametrize("plugin", ["anneal", "late-acceptance"])
def test_going_uphill_beats_descent_over_the_same_moves(plugin):
    month = make_case(1, pairing_count=150, crew_count=25).instance

    def mean(**more):
        return sum(
            rosterx.solve(month, plugin, iterations=1500, seed=s, workers=1, **more).total_sd
            for s in range(3)
        )

    assert mean() < 0.85 * mean(acceptance="no-worse")


def test_the_units_of_per_diem_make_no_difference(ta84m):
    """A power of two changes no rounding, so the whole search must repeat itself."""
    pairings = tuple(replace(each, perdiem=each.perdiem * 1024) for each in ta84m.pairings)
    scaled = replace(ta84m, pairings=pairings, largest_perdiem=ta84m.largest_perdiem * 1024)
    first, second = (rosterx.solve(each, iterations=100) for each in (ta84m, scaled))
    assert first.assignments == second.assignments
