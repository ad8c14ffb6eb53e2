"""Seeded properties of the loop, for every built-in neighborhood and objective."""

import math
from dataclasses import replace

import pytest

import rosterx
from rosterx import NOBODY, Acceptance, Neighborhood, PluginError, compiled
from rosterx._authoring.cases import FEATURES, make_case, with_requests
from rosterx._engine.construction import Returning
from rosterx._engine.method import Method
from rosterx._engine.parts import undivided
from rosterx._engine.run import Run
from rosterx._plugins.registry import registry
from rosterx._solving.replan import NEVER

from brute_force import best_by_brute_force
from builders import instance, trip

NEIGHBORHOODS, OBJECTIVES = registry().names("neighborhood"), registry().names("objective")
CASES = [with_requests(make_case(seed)) for seed in range(len(FEATURES))]


@compiled
class Anything(Acceptance):
    def threshold(self, search, random):
        return math.inf


def start_walk(case, neighborhood, objective):
    make = registry().make
    method = Method(
        neighborhoods=[make("neighborhood", neighborhood)],
        acceptance=Anything(),
        objective=make("objective", objective),
        may_open=True,
    )
    run, part = Run(case.instance, case.seed, 1), undivided(case.instance)
    run.begin([part], (), case.published, NEVER)
    run.construct(Returning())
    run.construct(make("construction", "deal"))
    return run.new_walk(part, method)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("neighborhood", NEIGHBORHOODS)
def test_predictions_hold_and_rosters_stay_legal(neighborhood, objective):
    applied = 0
    for case in CASES:
        for steps_between_refreshes in (1, 50):
            walk = start_walk(case, neighborhood, objective)
            walk.engine.steps_between_refreshes = walk.engine.steps_to_refresh = steps_between_refreshes
            walk.advance(300)
            assert walk.engine.largest_drift < 1e-7, case
            assert rosterx.check(case.instance, walk.part.assignments(walk.state.holder)).legal, case
            applied += walk.engine.moves_applied
    assert applied > 50


@pytest.mark.parametrize("neighborhood", NEIGHBORHOODS)
def test_the_running_score_is_the_checkers_total_sd_after_every_step(neighborhood):
    for case in map(with_requests, map(make_case, range(10, 10 + len(FEATURES)))):
        walk = start_walk(case, neighborhood, "both")
        walk.engine.steps_to_refresh = 10**9
        for _ in range(25):
            walk.advance(1)
            audit = rosterx.check(case.instance, walk.part.assignments(walk.state.holder))
            assert audit.legal, case
            assert walk.engine.progress.current == pytest.approx(audit.fairness.overall.total_sd, abs=1e-7)
            assert walk.state.open.count == sum(each.needed - len(each.crew) for each in audit.missing)


@pytest.mark.parametrize("technique", sorted(set(registry().names("technique")) - {"cp-sat"}))
def test_every_seat_is_filled_once_or_listed_as_open(technique):
    for case in map(make_case, range(20, 20 + len(FEATURES))):
        result = rosterx.solve(case.instance, technique, iterations=5, seed=case.seed)
        listed = sorted(each.pairing for each in (*result.assignments, *result.unassigned))
        needed = sorted(
            each.id for each in case.instance.pairings for _, count in each.needs for _ in range(count)
        )
        assert listed == needed
        assert rosterx.check(case.instance, result.assignments).legal
        assert len(result.assignments) >= len(result.initial)


@pytest.mark.parametrize("seed", range(2 * len(FEATURES)))
def test_the_default_search_matches_brute_force(seed):
    tiny = make_case(seed, pairing_count=6, crew_count=3).instance
    open_seats, least = best_by_brute_force(tiny)
    result = rosterx.solve(tiny, iterations=3000, workers=1)
    assert len(result.unassigned) == open_seats
    assert result.total_sd == pytest.approx(least, abs=1e-7)


class Scribble(Neighborhood):
    """Any seats to anybody, with no thought for the rules."""

    def propose(self, roster, move, random):
        first = random.below(roster.seat_count)
        for seat in range(first, min(first + 1 + random.below(3), roster.seat_count)):
            move.give(seat, random.below(roster.crew_count + 1) + NOBODY)


@compiled
class CompiledScribble(Scribble):
    pass


@pytest.mark.parametrize("seed", range(len(FEATURES)))
def test_no_neighborhood_can_break_a_rule_a_pin_or_the_cover(seed):
    case = make_case(seed)
    result = rosterx.solve(case.instance, CompiledScribble, acceptance=Anything, iterations=200)
    assert set(case.instance.pins) <= set(result.assignments)
    assert len(result.assignments) >= len(result.initial)


def test_compiling_a_component_changes_nothing_but_its_speed(ta84m):
    plain, fast = (
        rosterx.solve(ta84m, each, iterations=20, workers=1) for each in (Scribble, CompiledScribble)
    )
    assert plain.assignments == fast.assignments != plain.initial
    assert plain.moves_evaluated == fast.moves_evaluated


def test_how_steps_are_batched_changes_nothing():
    whole, pieces = (start_walk(make_case(3), "redivide", "both") for _ in range(2))
    whole.advance(5000)
    for _ in range(40):
        pieces.advance(125)
    assert whole.state.holder.tolist() == pieces.state.holder.tolist()


def test_among_equal_candidates_the_last_wins():
    class OfferToAll(Neighborhood):
        def propose(self, roster, move, random):
            for member in (3, 1, 2):
                move.give(0, member)
                move.next_candidate()

    result = rosterx.solve(instance([trip("a", 0)], crew=4), OfferToAll, iterations=1, workers=1)
    assert result.assignments == (("a", "3"),)


@pytest.mark.parametrize("is_compiled", [False, True])
@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (0, "seat out of range"),
        (1, "member out of range"),
        (2, "same seat twice"),
        (3, "seat out of range"),
        (4, "index .*out of"),
        (5, "by zero"),
        (6, "too many seats"),
    ],
)
def test_a_faulty_neighborhood_is_named_and_crashes_nothing(ta84m, fault, message, is_compiled):
    faulty = CompiledFaulty if is_compiled else Faulty
    with pytest.raises(PluginError, match=f"neighborhood '{faulty.name}' failed.*{message}"):
        rosterx.solve(ta84m, faulty(fault=fault), iterations=1)


class Faulty(Neighborhood):
    fault: int

    def propose(self, roster, move, random):
        if self.fault == 0:
            move.give(roster.seat_count, 0)
        elif self.fault == 1:
            move.give(0, -2)
        elif self.fault == 2:
            move.give(0, 5)
            move.give(0, 6)
        elif self.fault == 3:
            roster.holder(-1)
        elif self.fault == 4:
            move.give(roster.line(0)[10**7], 0)
        elif self.fault == 5:
            move.give(1 // len(roster.open_seats), 0)
        while self.fault == 6:
            move.give(0, 1)


@compiled
class CompiledFaulty(Faulty):
    pass


def test_the_view_cannot_be_written_to(ta84m):
    class Vandal(Neighborhood):
        def propose(self, roster, move, random):
            roster.line(0)[0] = 5
            assert roster.line(0)[0] == 0
            roster.crew_count = 1

    with pytest.raises(PluginError, match=r"crew_count cannot be set.*test_loop.py, line \d+"):
        rosterx.solve(ta84m, Vandal, iterations=1)


def test_a_roster_corrupted_through_private_state_is_withheld(ta84m):
    class Burglar(Neighborhood):
        def propose(self, roster, move, random):
            roster._state.ready[:] = 0
            move.give(random.below(roster.seat_count), random.below(roster.crew_count))

    with pytest.raises(PluginError, match="failed its check"):
        rosterx.solve(replace(ta84m), Burglar, iterations=100)
