"""What components can ask of a move, and what they are told of it, against the checker."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import rosterx
from rosterx import NOBODY, Acceptance, Neighborhood, Outcome, Recipe, Selection, Technique, compiled
from rosterx._authoring.cases import FEATURES, make_case, with_crew_rules
from rosterx._engine.method import Method
from rosterx._engine.parts import undivided
from rosterx._engine.run import Run
from rosterx._plugins.registry import registry
from rosterx._solving.choice import objective_of
from rosterx._solving.replan import NEVER

from builders import instance, trip

CASES = [with_crew_rules(make_case(seed)) for seed in range(len(FEATURES))]


@compiled
class Anything(Acceptance):
    def threshold(self, search, random):
        return math.inf


def start_walk(case, neighborhood, objective="both", acceptance=None, **more):
    run, part = Run(case.instance, case.seed, 1), undivided(case.instance)
    run.begin([part], (), (), NEVER)
    run.construct(registry().make("construction", "deal"))
    method = Method(
        neighborhoods=[neighborhood],
        acceptance=acceptance or Anything(),
        objective=objective_of(objective),
        **{"may_open": True} | more,
    )
    return run.new_walk(part, method)


class Curious(Neighborhood):
    """Gives two seats to anybody, and notes the answers about that in `notes`."""

    asks: bool = True

    def prepare(self, context):
        self.notes = np.zeros(7)

    def propose(self, roster, move, random):
        seat = random.below(roster.seat_count - 1)
        first, second = random.below(roster.crew_count), random.below(roster.crew_count + 1) + NOBODY
        if self.asks:
            move.give(seat + 1, first)
            move.score()
            move.clear()
            move.give(seat, second)
            move.is_legal()
        move.regive(seat, first)
        move.give(seat + 1, second)
        if self.asks:
            self.notes[0], self.notes[1], self.notes[2] = seat, first, second
            self.notes[3], self.notes[4] = move.is_legal(), move.line_is_legal(first)
            self.notes[5] = move.score()

    def after_step(self, search, step):
        self.notes[6] = step.outcome


@compiled
class CompiledCurious(Curious):
    pass


@pytest.mark.parametrize("objective", ["both", "range+0.3*evenness:of=days"])
@pytest.mark.parametrize("kind", [Curious, CompiledCurious])
def test_the_answers_are_the_checkers_and_then_come_true(kind, objective):
    outcomes = Counter()
    for case in CASES:
        walk = start_walk(case, kind(), objective)
        part, notes = walk.part, walk.wiring.neighborhoods[0].component.notes
        for _ in range(30):
            before = walk.state.holder.copy()
            walk.advance(1)
            seat, first, second, legal, line_legal, outcome = notes[[0, 1, 2, 3, 4, 6]].astype(int)
            wanted = before.copy()
            wanted[seat : seat + 2] = first, second
            fits = all(
                each == NOBODY or part.seats[at].admits(part.members[each]) for at, each in enumerate(wanted)
            )
            assert legal == (fits and rosterx.check(case.instance, part.assignments(wanted)).legal), case
            assert walk.state.holder.tolist() == (wanted if legal else before).tolist()
            assert (outcome == Outcome.ILLEGAL) == (not legal)
            assert (outcome == Outcome.NO_MOVE) == (wanted.tolist() == before.tolist())
            if legal:
                assert notes[5] == pytest.approx(walk.engine.progress.current, abs=1e-9)
            if fits and not case.instance.pins:
                alone = replace(
                    case.instance,
                    rules=[r for r in case.instance.rules if not isinstance(r, rosterx.CrewRule)],
                )
                line = part.assignments(np.where(wanted == first, first, NOBODY))
                assert line_legal == rosterx.check(alone, line).legal, case
            outcomes[outcome] += 1
    assert outcomes.keys() == set(Outcome) - {Outcome.REJECTED}


@pytest.mark.parametrize("objective", ["both", "range+0.3*evenness:of=days"])
def test_asking_changes_nothing(objective):
    for case in CASES:
        kinds = Curious(), CompiledCurious(), CompiledCurious(asks=False)
        walks = [start_walk(case, each, objective) for each in kinds]
        for walk in walks:
            walk.advance(200)
        assert len({(tuple(each.state.holder), each.engine.progress.current) for each in walks}) == 1


def test_clear_and_regive_leave_earlier_candidates_alone():
    class Dithers(Neighborhood):
        def propose(self, roster, move, random):
            move.give(1, 2)
            move.next_candidate()
            move.regive(1, 0)
            move.clear()

    pairings = [trip("a", 0), trip("b", 0)]
    result = rosterx.solve(instance(pairings, crew=3), Dithers, iterations=1, workers=1)
    assert result.assignments == (("a", "1"), ("b", "3"))


def test_outcomes_gains_and_changes_add_up_to_the_counts_and_the_roster(ta84m):
    steps, own_steps, shadow = [], [], {}

    class Listens(Acceptance):
        def prepare(self, context):
            shadow.update((seat, context.roster.holder(seat)) for seat in range(context.roster.seat_count))

        def threshold(self, search, random):
            self.current, self.best = search.current, search.best
            return search.current + 0.02

        def after_move(self, roster, change):
            for seat, giver, receiver in zip(change.seats, change.givers, change.receivers, strict=True):
                assert (shadow[seat], roster.holder(seat)) == (giver, receiver)
                shadow[seat] = receiver
            true = roster.workload_sd / roster.largest_workload + roster.perdiem_sd / roster.largest_perdiem
            assert change.score == pytest.approx(true)

        def after_step(self, search, step):
            if step.outcome <= Outcome.ACCEPTED:
                assert step.gain == pytest.approx(self.current - search.current)
                assert (step.outcome == Outcome.NEW_BEST) == (search.current < self.best - 1e-9)
                assert (step.outcome <= Outcome.BETTER) == (step.gain > 1e-9)
            else:
                assert step.gain == 0
            steps.append((step.neighborhood, step.outcome, step.gain))

    class Gives(Neighborhood):
        def propose(self, roster, move, random):
            move.give(random.below(roster.seat_count), random.below(roster.crew_count))

        def after_step(self, search, step):
            own_steps.append((step.neighborhood, step.outcome, step.gain))

    class Threes(Technique):
        def recipe(self):
            return Recipe(neighborhoods=["swap", Gives()], acceptance=Listens(), proposals=3)

    result = rosterx.solve(ta84m, Threes, iterations=30, workers=1)
    assert len(steps) == 30 * 84 == sum(each.asked for each in result.neighborhoods)
    assert {outcome for _, outcome, _ in steps} == set(Outcome)
    assert own_steps == [each for each in steps if each[0] == 1]
    for number, usage in enumerate(result.neighborhoods):
        own = [each for each in steps if each[0] == number]
        assert usage.asked == len(own)
        assert usage.accepted == sum(outcome <= Outcome.ACCEPTED for _, outcome, _ in own)
        assert usage.gain == pytest.approx(sum(max(gain, 0) for *_, gain in own))
        assert usage.accepted <= usage.legal <= usage.proposed <= usage.asked
    scores = result.initial_fairness.overall.total_sd - np.cumsum([gain for *_, gain in steps])
    assert scores.min() == pytest.approx(result.total_sd)


def test_a_veto_passes_the_step_to_the_next_best_move():
    class ToAll(Neighborhood):
        def propose(self, roster, move, random):
            for member in (1, 2, 3):
                move.give(0, member)
                move.next_candidate()

    class Vetoes(Anything):
        barred: int

        def permits(self, search, change):
            return change.receivers[0] != self.barred

    crew = [rosterx.Member(id=str(at), prior_workload=prior) for at, prior in enumerate([9, 2, 0, 1])]
    for barred, taker in ((0, "2"), (2, "3")):
        one_seat = instance([trip("a", 0)], crew)
        result = rosterx.solve(one_seat, ToAll, acceptance=Vetoes(barred=barred), iterations=1)
        assert result.assignments == (("a", taker),)


@pytest.mark.parametrize("objective", ["both", "range+0.3*evenness:of=days"])
def test_return_to_best_restores_the_roster_and_its_score(objective):
    class Homesick(Anything):
        def after_step(self, search, step):
            if search.step % 25 == 24:
                search.return_to_best()

    for case in CASES:
        walk = start_walk(case, CompiledCurious(), objective, Homesick())
        for _ in range(4):
            walk.advance(25)
            assert walk.state.holder.tolist() == walk.best.holder.tolist()
            assert walk.engine.progress.current == pytest.approx(walk.best.score, abs=1e-7)
        assert walk.engine.largest_drift < 1e-7


def test_the_selection_decides_who_is_asked(ta84m):
    class Second(Selection):
        def choose(self, search, random):
            return 1

    result = rosterx.solve(ta84m, selection=Second, iterations=3, workers=1)
    assert [each.asked for each in result.neighborhoods] == [0, 3 * 84, 0]


def test_many_proposals_of_many_candidates_find_room(ta84m):
    result = rosterx.solve(ta84m, "tabu:sample=120", neighborhoods=["exchange:partners=all"], iterations=5)
    assert result.total_sd < result.initial_fairness.overall.total_sd
