from dataclasses import replace

import pytest

import rosterx
from rosterx._authoring.cases import FEATURES, make_case
from rosterx._model.fairness import measure
from rosterx._solving.bound import patterns

from brute_force import best_by_brute_force, legal_rosters
from builders import instance, trip

FIGURES = {"both": "total_sd", "workload": "workload_sd", "perdiem": "perdiem_sd"}


def least_with_the_same_seats(result, figure):
    def seats(roster):
        return sorted((pairing, result.instance.member_by_id[crew].rank) for pairing, crew in roster)

    rosters = (each for each in legal_rosters(result.instance) if seats(each) == seats(result.assignments))
    return min(getattr(measure(result.instance, each).overall, figure) for each in rosters)


@pytest.mark.parametrize("columns", [patterns._MOST_COLUMNS, 12, 0])
@pytest.mark.parametrize("seed", range(2 * len(FEATURES)))
def test_the_bound_never_passes_the_true_optimum(seed, columns, monkeypatch):
    """From the construction, so that the roster in hand cannot cap a wrong bound."""
    monkeypatch.setattr(patterns, "_MOST_COLUMNS", columns)
    monkeypatch.setattr(patterns, "_MOST_WHOLE_COLUMNS", 1500 if seed % 2 else 6)
    tiny = make_case(seed, pairing_count=6, crew_count=3).instance
    objective = list(FIGURES)[seed % 3]
    result = rosterx.with_lower_bound(rosterx.solve(tiny, objective=objective, iterations=0))
    least = least_with_the_same_seats(result, FIGURES[objective])
    assert result.lower_bound.value <= least * (1 + 1e-7) + 1e-9
    if result.optimal:
        assert getattr(result.fairness.overall, FIGURES[objective]) == pytest.approx(
            least, rel=1e-6, abs=1e-9
        )


@pytest.mark.parametrize("seed", [0, 1, 3, 10, 11, 13, 20, 21, 23])
def test_on_a_tiny_pool_the_bound_is_the_optimum(seed):
    tiny = make_case(seed, pairing_count=6, crew_count=4).instance
    result = rosterx.with_lower_bound(rosterx.solve(tiny, "direct"))
    assert result.lower_bound.value == pytest.approx(least_with_the_same_seats(result, "total_sd"), rel=1e-6)


def test_recurring_pairings_are_bounded_without_their_days(monkeypatch):
    loads = [(3, 10), (5, 4), (3, 10), (5, 4), (3, 10), (9, 1), (5, 4)]
    daily = instance([trip(at, at // 2, workload=w, perdiem=p) for at, (w, p) in enumerate(loads)], 3)
    monkeypatch.setattr(patterns, "_MOST_COLUMNS", 15)
    bound = rosterx.with_lower_bound(rosterx.solve(daily, "direct")).lower_bound
    assert "days left out" in bound.method
    assert 0 < bound.value <= best_by_brute_force(daily)[1] + 1e-9


def test_ta84m_is_proven_optimal(ta84m):
    from_greedy = rosterx.with_lower_bound(rosterx.solve(ta84m, "direct"), time_limit=60)
    assert from_greedy.lower_bound.value == pytest.approx(0.2387016, abs=1e-7)
    assert (from_greedy.optimal, from_greedy.lower_bound.weak) == (False, False)
    best = rosterx.with_lower_bound(rosterx.solve(ta84m, iterations=2000), time_limit=60)
    assert (best.optimal, best.gap) == (True, pytest.approx(0, abs=1e-6))


def test_a_bound_from_arithmetic_alone_is_called_weak():
    month = make_case(1, pairing_count=150, crew_count=25).instance
    result = rosterx.with_lower_bound(rosterx.solve(month, "direct"))
    assert (result.lower_bound.weak, result.optimal) == (True, False)


def test_with_open_seats_nothing_is_called_optimal():
    result = rosterx.with_lower_bound(
        rosterx.solve(instance([trip(name, 0) for name in "abc"]), iterations=5)
    )
    assert (result.gap, result.optimal) == (0, False)
    assert "same seats open" in result.lower_bound.method


def test_when_the_time_runs_out_the_bound_is_still_valid(ta84m):
    bound = rosterx.with_lower_bound(rosterx.solve(replace(ta84m), "direct"), time_limit=1e-9).lower_bound
    assert bound.weak
    assert 0 <= bound.value < 0.2387
