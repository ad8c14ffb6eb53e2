"""`task.score` and `task.search`."""

import random
import time
from dataclasses import replace

import pytest

import rosterx
from rosterx import Assignment, InputError, Member, PluginError, Rule, Solver
from rosterx._authoring.cases import FEATURES, make_case, with_crew_rules, with_crews
from rosterx._solving import trials

from builders import instance, trip


def in_a_solver(made, work, **options):
    """What `work` returns when it is given a task."""
    found = []

    class Works(Solver):
        def solve(self, task):
            found.append(work(task))
            task.report(task.start)

    rosterx.solve(made, Works, **options)
    return found[0]


CASES = [*(with_crew_rules(make_case(seed)) for seed in range(len(FEATURES))), with_crews(make_case(1))]


@pytest.mark.parametrize("objective", ["both", "range+0.3*evenness:of=days"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.feature)
def test_a_legal_roster_scores_its_objective_value(case, objective):
    result = rosterx.solve(case.instance, objective=objective, iterations=5)

    def work(task):
        task.search(task.start, iterations=2)
        return task.score(result.assignments), task.search(result.assignments[::-1], iterations=0)

    for trial in in_a_solver(case.instance, work, objective=objective):
        assert set(trial.assignments) == set(result.assignments)
        assert trial[:2] == (len(result.unassigned), pytest.approx(result.objective_value))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.feature)
def test_any_assignments_become_a_legal_roster_in_the_order_given(case):
    made, draw = case.instance, random.Random(case.seed)
    given = [Assignment(draw.choice(made.pairings).id, draw.choice(made.crew).id) for _ in range(50)]
    kept = list(made.pins)
    for each in given:
        if rosterx.check(made, [*kept, each]).legal:
            kept.append(each)
    scored, *searched = in_a_solver(
        made,
        lambda task: [task.score(iter(given)), *(task.search(given, each, 3) for each in ("anneal", "tabu"))],
    )
    if not any(each.other_ranks for each in made.crew):
        assert set(scored.assignments) == set(kept)
    for trial in (scored, *searched):
        audit = rosterx.check(made, trial.assignments)
        assert audit.legal
        assert trial.score == pytest.approx(audit.fairness.overall.total_sd, abs=1e-7)
        assert trial.open_seats == sum(each.needed - len(each.crew) for each in audit.missing)
        assert (trial.open_seats, trial.score - 1e-7) <= scored[:2]


def test_a_pin_holds_against_what_is_given_and_leaves_room_where_it_can():
    crew = [
        Member(id="either", rank="CA", other_ranks=("FO",)),
        Member(id="ca", rank="CA"),
        Member(id="ca2", rank="CA"),
    ]
    made = instance([trip("a", 0, needs=(("CA", 1), ("FO", 1)))], crew, pins=(Assignment("a", "either"),))
    given = [], [("a", "ca")], [("a", "ca"), ("a", "ca2")]
    found = in_a_solver(made, lambda task: [task.score(each).assignments for each in given])
    assert [{crew for _, crew in each} for each in found] == [{"either"}, {"either", "ca"}, {"either", "ca"}]


def test_a_line_that_is_legal_only_as_a_whole_is_kept():
    class Pairs(Rule):
        def allows(self, roster, line):
            return len(line.seats) != 1

    made, roster = instance([trip("a", 0), trip("b", 1)], rules=[Pairs()]), (("a", "1"), ("b", "1"))
    assert in_a_solver(made, lambda task: task.score(roster)).assignments == roster


def test_a_rule_that_keeps_count_is_prepared_for_each_roster(ta84m):
    class Counts(Rule):
        def prepare(self, context):
            self.open = len(context.roster.open_seats)

        def after_move(self, roster, change):
            self.open += change.receivers.count(-1) - change.givers.count(-1)
            assert self.open == len(roster.open_seats)

        def allows(self, roster, line):
            return True

    made = replace(ta84m, rules=(Counts(),))
    found = in_a_solver(made, lambda task: [task.search(task.start[cut:], iterations=1) for cut in (0, 9)])
    assert found[0].open_seats == 0


@pytest.mark.parametrize(
    ("work", "error", "message"),
    [
        (lambda task: task.score([("1", "nobody")]), PluginError, r"\('1', 'nobody'\), which is not the id"),
        (lambda task: task.score([1, 2]), PluginError, r"as \(pairing, crew\) pairs"),
        (lambda task: task.score(task.score(task.start)), PluginError, r"as \(pairing, crew\) pairs"),
        (lambda task: task.search(task.start, "cp-sat"), InputError, "not a solver"),
        (lambda task: task.search(task.start, "aneal"), InputError, "Did you mean anneal"),
        (lambda task: task.search(task.start, iterations=-1), InputError, "iterations must be"),
    ],
)
def test_a_bad_request_is_named(ta84m, work, error, message):
    with pytest.raises(error, match=message):
        in_a_solver(ta84m, work)


def test_searches_differ_from_each_other_and_repeat_under_a_seed(ta84m):
    def work(task):
        return [task.search(task.start, f"anneal:hot=0.{1 + at % 40:02}", 1) for at in range(45)]

    first, second = (in_a_solver(ta84m, work, seed=4) for _ in range(2))
    assert first == second
    assert len(set(first)) == 45


def test_a_long_search_ends_with_the_time_limit(ta84m):
    def work(task):
        return task.search(task.start, iterations=10**12).open_seats, task.stopped()

    assert in_a_solver(ta84m, work, time_limit=0.05) == (0, True)


def test_compiling_is_not_counted_against_the_time_limit(ta84m, monkeypatch):
    clock, walk, skipped = time.perf_counter, trials.Walk, []

    def slow_to_compile(*arguments):
        skipped.append(3600)
        return walk(*arguments)

    monkeypatch.setattr(time, "perf_counter", lambda: clock() + sum(skipped))
    monkeypatch.setattr(trials, "Walk", slow_to_compile)

    def work(task):
        task.search(task.start, "anneal", 1)
        after_the_first = task.stopped()
        task.search(task.start, "anneal:hot=0.2", 1)
        return after_the_first, task.stopped()

    assert in_a_solver(ta84m, work, time_limit=1000) == (False, True)
