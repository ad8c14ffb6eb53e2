import itertools
import math

import pytest

import rosterx
from rosterx import Assignment, InputError, Interrupted, Member, Neighborhood
from rosterx._plugins.registry import registry

from builders import instance, trip

ENGINE_TECHNIQUES = sorted(set(registry().names("technique")) - {"cp-sat"})


@pytest.mark.parametrize("workers", [1, 2, 5])
@pytest.mark.parametrize("name", ["TA84M", "example-air"])
def test_the_same_seed_iterations_and_workers_give_the_same_roster(name, workers):
    loaded = rosterx.load(name)
    first, again, other = (
        rosterx.solve(loaded, iterations=60, seed=seed, workers=workers) for seed in (1, 1, 2)
    )
    assert first.assignments == again.assignments != other.assignments
    assert first.moves_evaluated == again.moves_evaluated


def test_spare_workers_make_independent_starts_and_the_best_wins(ta84m):
    one, four = (rosterx.solve(ta84m, iterations=3, workers=workers) for workers in (1, 4))
    assert four.total_sd < one.total_sd
    assert four.moves_evaluated > 3 * one.moves_evaluated


def test_a_time_limit_ends_a_search_that_has_no_other(ta84m):
    result = rosterx.solve(ta84m, time_limit=0.2)
    assert (result.iterations, result.time_limit) == (None, 0.2)
    assert result.trace[-1] == (result.seconds, result.total_sd)


@pytest.mark.filterwarnings("ignore:.*no requests to award")
def test_any_neighborhood_goes_with_any_acceptance_and_objective(ta84m):
    names = (registry().names(kind) for kind in ("neighborhood", "acceptance", "objective"))
    for neighborhood, acceptance, objective in itertools.product(*names):
        result = rosterx.solve(
            ta84m,
            neighborhoods=[neighborhood],
            acceptance=acceptance,
            objective=objective,
            iterations=1,
            workers=1,
        )
        assert not result.unassigned
        assert result.components["neighborhoods"][0]["name"] == neighborhood


@pytest.mark.parametrize("plugin", ENGINE_TECHNIQUES)
@pytest.mark.parametrize(
    "edge",
    [
        instance([trip("a", 0), trip("b", 1)], 1),
        instance([], 3),
        instance(
            [trip("a", 0, workload=0, perdiem=0, block=0), trip("b", 0, workload=0, perdiem=0, block=0)], 1
        ),
        instance([trip("a", 0, perdiem=0), trip("b", 0, workload=3, perdiem=0)], 3),
        instance([trip("a", 0)], [Member(id="m", leave=((0, 0),)), Member(id="n", leave=((0, 0),))]),
    ],
    ids=["one member", "no pairings", "all zero", "no per diem", "all on leave"],
)
def test_edge_cases_give_finite_figures(plugin, edge):
    result = rosterx.with_lower_bound(rosterx.solve(edge, plugin, iterations=5))
    assert math.isfinite(result.total_sd)
    assert 0 <= result.lower_bound.value <= result.total_sd


def test_a_neighborhood_that_proposes_nothing_does_not_hang(ta84m):
    class Idle(Neighborhood):
        def propose(self, roster, move, random):
            pass

    result = rosterx.solve(ta84m, Idle, acceptance="climb:patience=2", iterations=10**12)
    assert result.assignments == result.initial


def test_ctrl_c_gives_the_best_roster_so_far(ta84m):
    def press_ctrl_c(status):
        if status.stage == "evening out" and status.total_sd < 1:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        rosterx.solve(ta84m, iterations=10**12, progress=press_ctrl_c)
    result = caught.value.result
    assert (result.interrupted, result.audit.legal, result.unassigned) == (True, True, ())
    assert result.total_sd < 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"plugin": "hill-climing"}, "Did you mean hill-climbing"),
        ({"plugin": "hill-climbing:restart=2"}, "Did you mean restarts"),
        (
            {"plugin": "hill-climbing:restarts=-1"},
            "'restarts' must be a whole number of at least 0, not '-1'",
        ),
        ({"plugin": "hill-climbing:restarts=1.5"}, "whole number"),
        ({"plugin": "hill-climbing:improvement=worst"}, "must be first or best"),
        ({"plugin": "hill-climbing:sideways=maybe"}, "true or false"),
        ({"plugin": "anneal:hot"}, "not of the form parameter=value"),
        ({"plugin": "anneal:hot=nan"}, "must be a number"),
        ({"plugin": "rest"}, "rules file"),
        ({"plugin": 3}, "Expected the name of a technique"),
        ({"plugin": "climb", "acceptance": "anneal"}, "itself the acceptance"),
        ({"objective": "per-diem"}, "Did you mean perdiem"),
        ({"bound": "work"}, "Did you mean workload"),
        ({"iterations": -1}, "iterations must be a whole number"),
        ({"workers": 0}, "workers must be a whole number"),
        ({"seed": -1}, "seed must be a whole number"),
        ({"time_limit": math.nan}, "time limit"),
        ({"extra_changes": 1}, "need a published roster"),
    ],
)
def test_a_bad_argument_is_named(ta84m, arguments, message):
    with pytest.raises(InputError, match=message):
        rosterx.solve(ta84m, **arguments)


def test_pins_that_clash_are_refused():
    clashing = instance([trip("a", 0), trip("b", 0)], pins=(Assignment("a", "1"), Assignment("b", "1")))
    with pytest.raises(InputError, match=r"pinned assignments are not legal:\s+1: overlap"):
        rosterx.solve(clashing)
