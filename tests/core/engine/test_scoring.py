"""Objectives over lines, and sums of objectives, against a plain recomputation."""

import math
from collections import defaultdict
from dataclasses import replace
from datetime import date
from statistics import stdev

import pytest

import rosterx
from rosterx import Acceptance, InputError, LineObjective, Member, compiled
from rosterx._authoring.cases import FEATURES, make_case
from rosterx._engine.method import Method
from rosterx._engine.pacing import Budget
from rosterx._engine.parts import divide, undivided
from rosterx._engine.run import Goal, Run
from rosterx._plugins.registry import registry
from rosterx._solving.choice import objective_of
from rosterx._solving.replan import NEVER

from brute_force import legal_rosters
from builders import instance, trip


class Hours(LineObjective):
    def score_line(self, roster, line):
        hours = -10.0
        for seat in line.seats:
            hours += roster.block_hours(seat)
        return hours * hours

    def total(self, lines):
        return math.sqrt(lines.sum)


@compiled
class CompiledHours(Hours):
    pass


@compiled
class Anything(Acceptance):
    def threshold(self, search, random):
        return math.inf


def plainly(made, assignments):
    """Of `both + 0.25 * hours`."""
    audit = rosterx.check(made, assignments)
    squares = sum((sum(each.block_hours for each in line) - 10) ** 2 for line in audit.lines.values())
    return audit.fairness.overall.total_sd + 0.25 * math.sqrt(squares)


def fair_and(hours):
    return objective_of("both") + 0.25 * hours


def started(made, parts, hours):
    make, run = registry().make, Run(made, 1, 1)
    run.begin(parts, (), (), NEVER)
    run.construct(make("construction", "deal"))
    method = Method(
        neighborhoods=[make("neighborhood", each) for each in ("exchange:partners=all", "eject", "rebuild")],
        selection=make("selection", "fixed"),
        acceptance=Anything(),
        objective=fair_and(hours),
        proposals=2,
        may_open=True,
    )
    return run, method


@pytest.mark.parametrize("hours", [Hours(), CompiledHours()], ids=str)
def test_the_running_score_is_the_plain_one_after_every_step(hours):
    open_counts = set()
    for case in map(make_case, range(len(FEATURES))):
        part = undivided(case.instance)
        run, method = started(case.instance, [part], hours)
        walk = run.new_walk(part, method)
        walk.engine.steps_to_refresh = 10**9
        for _ in range(12):
            walk.advance(1)
            true = plainly(case.instance, part.assignments(walk.state.holder))
            assert walk.engine.progress.current == pytest.approx(true, abs=1e-7), case
            open_counts.add(walk.state.open.count)
    assert len(open_counts) > 5


def test_each_part_scores_the_whole_instance():
    made = make_case(2).instance
    parts = divide(made)
    run, method = started(made, parts, CompiledHours())
    start = dict(run.best)
    run.improve(method, dict.fromkeys(parts, Goal()), Budget(iterations=3))
    assert len(run.walks) == 4
    for walk in run.walks:
        holders = {part: best.holder for part, best in start.items()} | {walk.part: walk.state.holder}
        roster = [each for part, holder in holders.items() for each in part.assignments(holder)]
        assert walk.engine.progress.current == pytest.approx(plainly(made, roster), abs=1e-7)


@pytest.mark.parametrize("seed", range(len(FEATURES)))
def test_the_search_finds_the_least_sum_and_reports_it(seed, tmp_path):
    tiny = make_case(seed, pairing_count=5, crew_count=3).instance
    rosters = list(legal_rosters(tiny))
    most = max(map(len, rosters))
    least = min(plainly(tiny, each) for each in rosters if len(each) == most)
    result = rosterx.solve(tiny, objective=fair_and(CompiledHours()), iterations=3000, workers=1)
    assert result.objective_value == pytest.approx(plainly(tiny, result.assignments))
    assert result.objective_value == pytest.approx(least, abs=1e-7)
    result.save(tmp_path / "result.json")
    reopened = rosterx.read_result(tmp_path / "result.json")
    assert (reopened.objective_value, reopened.neighborhoods) == (
        result.objective_value,
        result.neighborhoods,
    )


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("both+0.5*range", [(1, "both"), (0.5, "range")]),
        (" 2 * workload + .5*perdiem", [(2, "workload"), (0.5, "perdiem")]),
        ("both+1e+06*evenness:of=days", [(1, "both"), (1e6, "evenness:of=days")]),
        ("range+1E-3*both", [(1, "range"), (1e-3, "both")]),
        ("weighted:workload=1e+2+range", [(1, "weighted:workload=100.0"), (1, "range")]),
        ("evenness:column=a+b+both", [(1, "evenness:column=a+b"), (1, "both")]),
    ],
)
def test_a_sum_is_read_and_written(text, terms):
    objective = objective_of(text)
    assert [(weight, str(term)) for weight, term in objective.parts] == terms
    assert objective_of(str(objective)) == objective


@pytest.mark.parametrize("text", ["both+", "both+-1*range", "both+1e999*range", "both-range", "0.5"])
def test_a_malformed_sum_is_refused(text):
    with pytest.raises(InputError):
        objective_of(text)


def two_pools():
    """From a Friday. Nobody is of the rank that the last pairing needs."""
    crew = [Member(id=f"{rank}{number}", rank=rank) for rank in "XY" for number in range(3)]
    days = {"X": [(0, 3), (1, 1), (3, 2), (7, 2), (9, 1)], "Y": [(1, 2), (4, 1), (8, 1)], "Z": [(1, 2)]}
    pairings = [
        trip(f"{rank}-{day}", day, length, workload=day + 1, needs=((rank, 1),), extra={"Nights": str(day)})
        for rank, spans in days.items()
        for day, length in spans
    ]
    return instance(pairings, crew, start=date(2027, 1, 1))


@pytest.mark.parametrize(
    ("objective", "amounts"),
    [
        ("evenness", [1] * 9),
        ("evenness:of=days", [3, 1, 2, 2, 1, 2, 1, 1, 2]),
        ("evenness:of=weekends", [2, 1, 0, 1, 1, 2, 0, 1, 2]),
        ("evenness:column=nights", [0, 1, 3, 7, 9, 1, 4, 8, 1]),
        ("evenness:column=nights,equals=1", [0, 1, 0, 0, 0, 1, 0, 0, 1]),
    ],
)
def test_evenness_is_the_sd_around_each_pools_mean(objective, amounts):
    made = two_pools()
    result = rosterx.solve(made, objective=objective, iterations=50)
    amount = dict(zip(made.pairing_by_id, amounts, strict=True))
    pools = defaultdict(list)
    for member, line in result.audit.lines.items():
        pools[member[0]].append(sum(amount[each.id] for each in line))
    excesses = [each - sum(pool) / 3 for pool in pools.values() for each in pool]
    assert [each.pairing for each in result.unassigned] == ["Z-1"]
    assert result.objective_value == pytest.approx(stdev(excesses) / max(amounts))


def test_evenness_of_weekends_needs_dates():
    with pytest.raises(InputError, match="needs dates"):
        rosterx.solve(replace(two_pools(), start=None), objective="evenness:of=weekends", iterations=1)


def test_the_value_of_range_is_by_pool_as_it_was_searched():
    result = rosterx.solve(two_pools(), objective="range:tie_break=0,perdiem=0", iterations=50)
    totals = [[result.fairness.members[f"{rank}{at}"].workload for at in range(3)] for rank in "XY"]
    assert result.objective_value == pytest.approx(sum((max(each) - min(each)) / 2 for each in totals) / 10)
