"""Where a run starts and when it ends, and the mistakes of plugins that must not pass in silence."""

import threading
from dataclasses import replace

import pytest

import rosterx
from rosterx import Assignment, InputError, Neighborhood, PluginError, Recipe, Solver, Technique
from rosterx._authoring.cases import FEATURES, make_case
from rosterx._solving import minder

from builders import instance, trip


def test_a_start_is_kept_and_its_open_seats_are_filled(ta84m):
    good = rosterx.solve(ta84m, iterations=100)
    assert rosterx.solve(ta84m, initial=good, iterations=0).assignments == good.assignments
    assert rosterx.solve(ta84m, "tabu", initial=good, iterations=3).total_sd <= good.total_sd + 1e-9
    for construction in ("deal", "largest-first"):
        filled = rosterx.solve(ta84m, initial=good.assignments[5:], construction=construction, iterations=0)
        assert set(good.assignments[5:]) < set(filled.assignments)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"initial": [("a", "1"), ("b", "1")]}, "initial roster is not legal"),
        ({"initial": [("a", "1"), ("a", "2")]}, "too many crew"),
        ({"initial": [("a", "7")]}, "unknown id 7"),
        ({"initial": [("a", "1")], "published": [("a", "1")]}, "takes no other start"),
        ({"plugin": "largest-first"}, "Give it as --construction"),
    ],
)
def test_a_bad_start_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        rosterx.solve(instance([trip("a", 0), trip("b", 0)]), **options)


def test_largest_first_gives_each_pairing_to_the_least_loaded():
    made = instance([trip(size, size, workload=size) for size in (1, 2, 4, 8)], pins=(Assignment("1", "1"),))
    result = rosterx.solve(made, construction="largest-first", iterations=0, objective="workload")
    assert result.assignments == (("1", "1"), ("2", "1"), ("4", "1"), ("8", "2"))


@pytest.mark.parametrize("case", list(map(make_case, range(len(FEATURES)))), ids=lambda case: case.feature)
def test_largest_first_leaves_open_only_what_nobody_can_take(case):
    made = case.instance
    result = rosterx.solve(made, construction="largest-first", iterations=0)
    for seat in result.unassigned[:3]:
        assert not any(
            rosterx.check(made, [*result.assignments, (seat.pairing, m.id)]).legal for m in made.crew
        )


class Capped(Technique):
    fixed: bool = False

    def recipe(self):
        return Recipe(neighborhoods=["swap"], acceptance="anneal", iterations=3, fixed_length=self.fixed)


@pytest.mark.parametrize(
    ("plugin", "time_limit", "iterations"),
    [(Capped(), None, 3), (Capped(), 0.05, None), (Capped(fixed=True), 60, 3), ("direct", 60, 10)],
)
def test_a_recipes_iterations_give_way_to_a_time_limit(ta84m, plugin, time_limit, iterations):
    assert rosterx.solve(ta84m, plugin, time_limit=time_limit).iterations == iterations


def test_a_solver_is_stopped_by_the_time_limit(ta84m):
    class Waits(Solver):
        def solve(self, task):
            while not task.stopped():
                pass
            task.report(task.start)

    assert not rosterx.solve(ta84m, Waits, time_limit=0.05).interrupted


def test_a_solver_that_reports_nothing_is_named(ta84m):
    class Mute(Solver):
        returns: bool

        def solve(self, task):
            return self.returns and list(task.start)

    with pytest.warns(UserWarning, match="'mute' reported no roster"):
        rosterx.solve(ta84m, Mute(returns=False))
    with pytest.raises(PluginError, match="'mute' returned a roster"):
        rosterx.solve(ta84m, Mute(returns=True))


def test_a_prediction_that_is_not_the_value_is_named(ta84m):
    class Delta(rosterx.Objective):
        def value(self, roster):
            return roster.workload_sd

        def predict(self, roster, change):
            return change.workload_sd - roster.workload_sd

    with pytest.warns(UserWarning, match="'delta' predicted a score that differs"):
        rosterx.solve(ta84m, objective=Delta, iterations=2)


def test_a_misspelt_method_is_pointed_out(ta84m):
    class Typo(Neighborhood):
        def propse(self, roster, move, random):
            pass

    with pytest.raises(PluginError, match=r"`propse`, which is never called\. Did you mean propose"):
        rosterx.solve(ta84m, Typo, iterations=1)


@pytest.mark.parametrize("by_solver", [False, True])
def test_a_plugin_that_never_returns_is_named_and_ended(ta84m, by_solver, monkeypatch, caplog):
    monkeypatch.setattr(minder, "WARN_AFTER_SECONDS", 0.05)
    monkeypatch.setattr(minder, "GIVE_UP_AFTER_SECONDS", 0.3)
    ended = threading.Event()

    class Spins(Neighborhood):
        def propose(self, roster, move, random):
            try:
                while True:
                    pass
            finally:
                ended.set()

    class Searches(Solver):
        def solve(self, task):
            task.search(task.start, Spins)

    with pytest.raises(PluginError, match="'spins' has not returned from one call of propose"):
        rosterx.solve(replace(ta84m), Searches if by_solver else Spins, time_limit=0.4)
    assert "'spins' has not returned" in caplog.text
    assert ended.wait(60)
