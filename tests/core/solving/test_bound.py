from dataclasses import replace

import pytest
from scipy.optimize import linprog

import rosterx
from rosterx._authoring.cases import FEATURES, make_case
from rosterx._model.fairness import measure
from rosterx._solving.bound import patterns, program

from brute_force import best_by_brute_force, legal_rosters
from builders import instance, trip
from extremes import FIGURES, assert_truly_optimal, exact_figure, extreme_case


def with_the_same_seats(result):
    def seats(roster):
        return sorted((pairing, result.instance.member_by_id[crew].rank) for pairing, crew in roster)

    return [each for each in legal_rosters(result.instance) if seats(each) == seats(result.assignments)]


def least_with_the_same_seats(result, figure):
    return min(
        getattr(measure(result.instance, each).overall, figure) for each in with_the_same_seats(result)
    )


@pytest.mark.parametrize("columns", [patterns._MOST_COLUMNS, 12, 0])
@pytest.mark.parametrize("seed", range(2 * len(FEATURES)))
def test_the_bound_never_passes_the_true_optimum(seed, columns, monkeypatch):
    """From the construction, so that the roster in hand cannot cap a wrong bound."""
    monkeypatch.setattr(patterns, "_MOST_COLUMNS", columns)
    monkeypatch.setattr(program, "_MOST_WHOLE_COLUMNS", 1500 if seed % 2 else 6)
    tiny = make_case(seed, pairing_count=6, crew_count=3).instance
    objective = list(FIGURES)[seed % 3]
    result = rosterx.with_lower_bound(rosterx.solve(tiny, objective=objective, iterations=0))
    least = least_with_the_same_seats(result, FIGURES[objective])
    assert result.lower_bound.value <= least
    if result.optimal:
        assert getattr(result.fairness.overall, FIGURES[objective]) == pytest.approx(
            least, rel=1e-6, abs=1e-9
        )


@pytest.mark.parametrize("seed", [0, 1, 3, 10, 11, 13, 20, 21, 23])
def test_on_a_tiny_pool_the_bound_is_the_optimum(seed):
    tiny = make_case(seed, pairing_count=6, crew_count=4).instance
    result = rosterx.with_lower_bound(rosterx.solve(tiny, "direct"))
    assert result.lower_bound.value == pytest.approx(least_with_the_same_seats(result, "total_sd"), rel=1e-6)


@pytest.mark.parametrize("objective", FIGURES)
@pytest.mark.parametrize("seed", range(60))
def test_the_bound_holds_at_any_magnitude(seed, objective):
    case, figure = extreme_case(seed), FIGURES[objective]
    for iterations in 0, 20:
        result = rosterx.with_lower_bound(rosterx.solve(case, objective=objective, iterations=iterations), 60)
        rosters, bound = with_the_same_seats(result), result.lower_bound.value
        assert 0 <= bound <= min(getattr(measure(case, each).overall, figure) for each in rosters)
        assert bound <= min(exact_figure(case, each, figure) for each in rosters)
        if result.optimal:
            assert_truly_optimal(result, rosters, figure)


def lopsided(unit=1, **prior):
    loads = [(30, 5), (30, 2), (20, 3), (20, 1), (21, 4)]
    trips = [trip(at, at, workload=w * unit, perdiem=p) for at, (w, p) in enumerate(loads)]
    return instance(trips, [rosterx.Member(id="1", **prior), rosterx.Member(id="2")])


@pytest.mark.parametrize("unit", [1e-14, 1, 1e12])
@pytest.mark.parametrize("prior", [0, 1e6, 1e15])
def test_neither_the_unit_nor_a_measure_that_does_not_count_moves_the_proof(unit, prior):
    case = lopsided(unit, prior_perdiem=prior)
    for iterations, optimal in (0, False), (200, True):
        result = rosterx.with_lower_bound(
            rosterx.solve(case, objective="workload", iterations=iterations), 60
        )
        # The best split is 60 against 61.
        assert result.lower_bound.value / unit == pytest.approx(0.5**0.5, rel=1e-6)
        assert result.optimal == optimal


def test_a_prior_that_swells_the_figure_does_not_hide_a_misplaced_pairing():
    case = lopsided(prior_workload=1e9)
    best = rosterx.solve(case, objective="workload", iterations=200)
    assert rosterx.with_lower_bound(best, 60).optimal

    class OneWrong(rosterx.Solver):
        def solve(self, task):
            task.report([(each.id, "1" if each.id == "0" else "2") for each in case.pairings])

    wrong = rosterx.with_lower_bound(rosterx.solve(case, OneWrong, objective="workload"), 60)
    assert 0 < wrong.gap < 1e-6
    assert not wrong.optimal


def test_a_roster_that_is_even_but_for_the_last_bit_is_optimal():
    case = instance([trip(at, at, workload=load) for at, load in enumerate([0.1, 0.2, 0.3])])
    result = rosterx.with_lower_bound(rosterx.solve(case, objective="workload", iterations=50))
    assert 0 < result.fairness.overall.workload_sd < 1e-15
    assert result.optimal


@pytest.mark.parametrize(("unit", "prior"), [(1e-200, 0), (1e-320, 1e15)])
def test_a_figure_that_underflows_or_overflows_proves_nothing(unit, prior):
    result = rosterx.with_lower_bound(rosterx.solve(lopsided(unit, prior_workload=prior), iterations=0))
    assert (result.lower_bound.value, result.optimal) == (0, False)


def test_false_duals_cannot_make_a_false_bound(monkeypatch):
    def careless(*arguments, **options):
        solved = linprog(*arguments, **options)
        solved.fun *= 2
        solved.eqlin.marginals[::2] *= 2
        return solved

    monkeypatch.setattr(program, "linprog", careless)
    result = rosterx.with_lower_bound(rosterx.solve(lopsided(), "direct"), 60)
    assert 0 < result.lower_bound.value <= least_with_the_same_seats(result, "total_sd") < result.total_sd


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
