from statistics import median

import pytest

import rosterx


def test_ten_seeds_beat_the_thesis_by_half(ta84m):
    reached = [rosterx.solve(ta84m, "hill-climbing", seed=seed, workers=1).total_sd for seed in range(10)]
    assert median(reached) <= 0.25
    assert max(reached) <= 0.27


@pytest.mark.parametrize("options", ["", "improvement=best", "sideways=false"])
def test_it_stops_by_itself(ta84m, options):
    result = rosterx.solve(ta84m, f"hill-climbing:{options}", iterations=10**12, workers=1)
    assert result.total_sd < 0.35


def test_restarts_search_longer_and_never_lose_the_first_descent(ta84m):
    once, often = (rosterx.solve(ta84m, f"hill-climbing:restarts={n},patience=5", workers=1) for n in (0, 8))
    assert often.moves_evaluated > 3 * once.moves_evaluated
    assert often.total_sd <= once.total_sd + 1e-9


def test_best_improvement_scores_every_partner_in_a_step(ta84m):
    first, best = (
        rosterx.solve(ta84m, f"hill-climbing:improvement={kind}", iterations=1, workers=1)
        for kind in ("first", "best")
    )
    assert (first.moves_evaluated, best.moves_evaluated) == (84, 84 * 29)


def test_without_sideways_moves_an_even_roster_stays_as_it_is():
    from builders import instance, trip

    even = instance([trip(day, day) for day in range(6)], crew=3)
    still, drifting = (
        rosterx.solve(even, f"hill-climbing:restarts=0,sideways={on}", workers=1) for on in (False, True)
    )
    assert still.assignments == still.initial != drifting.assignments
