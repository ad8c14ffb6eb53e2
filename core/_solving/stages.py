"""The stages of a run, in order of priority: construction, cover, fewest changes, least credit, fairness."""

import math
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rosterx._base.errors import PluginError, blame
from rosterx._engine.construction import Returning
from rosterx._engine.credit_floor import CreditFloor
from rosterx._engine.method import Method
from rosterx._engine.pacing import Budget
from rosterx._engine.parts import Part, divide, undivided
from rosterx._engine.run import Goal, Run
from rosterx._engine.tally import Tally
from rosterx._model.credit import least_credits
from rosterx._model.fairness import share_fractions
from rosterx._model.instance import Assignment, Instance, Member, Pairing
from rosterx._model.suitability import seat_rank, unsuited
from rosterx._plugins.kinds import Construction, terms_of
from rosterx._plugins.queries import barred, is_built_in
from rosterx._plugins.registry import registry
from rosterx._plugins.rest import commitments, rests_after
from rosterx._plugins.techniques import Solver, Task
from rosterx._plugins.views.state import NOBODY
from rosterx._plugins.wishful import wish_terms
from rosterx._solving.awarding import Awarding
from rosterx._solving.choice import DEFAULT_TECHNIQUE, Choice, choose
from rosterx._solving.cover import Cover
from rosterx._solving.effort import Effort
from rosterx._solving.replan import Replan
from rosterx._solving.trials import Trials

REPLAN_TECHNIQUE = "rebalance"
DEFAULT_CONSTRUCTION = "deal"
_COVER_TECHNIQUES = "cover", "cover:packing=false"
_GENTLE_COVER_TECHNIQUE = "restore:reopen=true"
_RESTORE_TECHNIQUE = "restore"
_CREDIT_TECHNIQUE = "reach-credit"

_EARLY_STAGE_SHARE = 0.55
"""A stage that comes before fairness may take this much of the time that is left."""
_DRIFT_ALLOWED = 1e-5


@dataclass(kw_only=True)
class Stages:
    instance: Instance
    choice: Choice
    iterations: int | None
    time_limit: float | None
    seed: int
    workers: int
    replan: Replan | None
    frozen_before: int
    extra_changes: int
    construction: Construction | None = None
    """In place of the default."""
    start: Sequence[Assignment] = ()
    tolerance: float | None = None
    parts: Sequence[Part] = ()
    """If the instance has been divided already."""

    def __post_init__(self) -> None:
        self.run = Run(self.instance, self.seed, self.workers)
        self.cover = Cover(self.instance, self.frozen_before)
        self._trials = Trials(self.run, self.choice.objective, self._stopped)
        seats = sum(count for pairing in self.instance.pairings for _, count in pairing.needs)
        self._effort = Effort(seats, len(self.replan.held) if self.replan else None, self.extra_changes > 0)
        self.stage = "preparing"
        self.initial: Sequence[Assignment] | None = None
        self.restored: Sequence[Assignment] | None = None
        self.from_solver: Sequence[Assignment] | None = None
        self.solver_trace: list[tuple[float, Sequence[Assignment]]] = []
        self.solver_began: float | None = None
        self.proven_optimal = False
        self.tally: Tally | None = None
        self.awarding: Awarding | None = None
        self.doubts: list[str] = []

    @property
    def iteration_limit(self) -> int | None:
        """The user's. Else with no time limit the technique's, or one fitted to the instance."""
        if self.iterations is not None:
            return self.iterations
        if self.time_limit is not None and not self.choice.fixed_length:
            return None
        if self.choice.iterations is not None or not self.choice.method:
            return self.choice.iterations
        return self._effort.of_technique(self._awards)

    @property
    def _awards(self) -> bool:
        return bool(wish_terms(self.choice.objective))

    @property
    def seconds(self) -> float:
        if not self.solver_began:
            return self.run.seconds
        return self.run.seconds - self._trials.seconds_compiling + time.perf_counter() - self.solver_began

    def _stopped(self) -> bool:
        return self.run.stop.is_set() or self.seconds >= (self.time_limit or math.inf)

    def _seconds_left(self, share: float = 1.0) -> float | None:
        return None if self.time_limit is None else max(self.time_limit - self.run.seconds, 0.0) * share

    def execute(self) -> None:
        run, replan = self.run, self.replan
        self._begin(self.parts or divide(self.instance), replan.held if replan else self.start)
        self.stage = "constructing"
        if replan:
            run.construct(Returning())
        if self.construction:
            run.construct(self.construction, self.choice.objective)
        else:
            self._fill()
        self.initial = run.assignments()
        if self.iterations == 0:
            return
        if isinstance(self.choice.technique, Solver):
            self._hand_over(self.choice.technique, self.initial)
            return
        if replan:
            self._cover(_GENTLE_COVER_TECHNIQUE)
        for technique in _COVER_TECHNIQUES:
            self._cover(technique)
        if replan:
            self._restore(replan)
        self._even_out()
        # Evening out may have made room for a seat that is still open.
        if replan:
            run.construct(Returning())
        self._fill()
        if self.awarding:
            self.awarding.settle_claims(self._goals(0))

    def _fill(self) -> None:
        self.run.construct(registry().make("construction", DEFAULT_CONSTRUCTION))

    def _begin(self, parts: Sequence[Part], held: Sequence[Assignment]) -> None:
        self.run.begin(parts, held, self.replan.keepable if self.replan else (), self.frozen_before)

    def _early_stage(self, name: str, goals: dict[Part, Goal]) -> None:
        if not goals:
            return
        choice, seats = choose(name), sum(len(part.seats) for part in goals)
        assert choice.method
        assert choice.iterations
        iterations = self._effort.of_early_stage(choice.iterations, seats)
        # Undoing changes settles quickly. Only cover repays all the time that it is given.
        by_time_alone = self.time_limit and self.iterations is None and name in _COVER_TECHNIQUES
        budget = Budget(None if by_time_alone else iterations, self._seconds_left(_EARLY_STAGE_SHARE))
        self.run.improve(choice.method, goals, budget)

    def _cover(self, technique: str) -> None:
        self.stage, goals = "covering", {}
        for part, best in self.run.best.items():
            is_open, pinned = best.holder == NOBODY, self.run.pinned[part]
            if np.any(is_open & ~pinned):
                hopeless, least = self.cover.least_open(part, np.flatnonzero(is_open).tolist())
                pinned[hopeless] = True
                least = max(least, int(np.sum(is_open & pinned)))
                if best.open_count > least:
                    goals[part] = Goal(open_count=least)
        self._early_stage(technique, goals)

    def _changes_made(self, part: Part) -> int:
        published = self.run.published[part]
        return int(np.sum((published != NOBODY) & (published != self.run.best[part].holder)))

    def _restore(self, replan: Replan) -> None:
        self.stage = "undoing changes"
        least = {part: replan.least_changes(member.id for member in part.members) for part in self.run.best}
        goals = {
            part: Goal(len(part.seats), count)
            for part, count in least.items()
            if self._changes_made(part) > count
        }
        self._early_stage(_RESTORE_TECHNIQUE, goals)
        self.restored = self.run.assignments()

    def _goals(self, extra_changes: int) -> dict[Part, Goal]:
        if extra_changes and len(self.run.best) > 1:
            # The allowance is one for all parts, so they are searched as one.
            self._begin([undivided(self.instance)], self.run.assignments())
        allowance = extra_changes if self.replan else math.inf
        return {
            part: Goal(change_limit=int(min(self._changes_made(part) + allowance, 2**62)))
            for part in self.run.best
        }

    def _even_out(self) -> None:
        run, goals, method = self.run, self._goals(self.extra_changes), self.choice.method
        assert method
        if wanting := {
            part: goal for part, goal in goals.items() if any(least_credits(self.instance, part.members))
        }:
            self.stage = "reaching the least credit"
            reached = {
                part: goal._replace(open_count=run.best[part].open_count, score=0.0)
                for part, goal in wanting.items()
            }
            self._early_stage(_CREDIT_TECHNIQUE, reached)
            method = replace(method, guards=[*method.guards, CreditFloor()])
        self.stage = "evening out"
        if self._awards and not self.instance.requests:
            self.doubts.append(f"The objective {method.objective} has no requests to award: add --requests.")
        try:
            if self._awards:
                self._award(method, goals)
            else:
                run.improve(method, goals, Budget(self.iteration_limit, self._seconds_left()), scout=True)
        finally:
            self.tally = self.awarding.tally if self.awarding else run.tally
        outside = [term.name for _, term in terms_of(method.objective) if not is_built_in(term)]
        if outside and self.tally and self.tally.largest_drift > _DRIFT_ALLOWED:
            self.doubts.append(
                f"The objective '{' or '.join(outside)}' predicted a score that differs from its value by "
                f"{self.tally.largest_drift:.3g}, so the search was misled. "
                "`rosterx test-plugin` finds where."
            )

    def _award(self, method: Method, goals: dict[Part, Goal]) -> None:
        evening = choose(REPLAN_TECHNIQUE if self.replan else DEFAULT_TECHNIQUE).method
        assert evening
        self.awarding = awarding = Awarding(
            run=self.run,
            method=replace(
                method,
                guards=[
                    CreditFloor(firm=True) if isinstance(each, CreditFloor) else each
                    for each in method.guards
                ],
            ),
            evening=replace(evening, guards=method.guards, bound=method.bound),
            tolerance=self.tolerance,
            seconds_left=self._seconds_left,
            announce=partial(setattr, self, "stage"),
        )
        by_default = self.iterations is None and self.time_limit is None
        iterations = self._effort.of_technique(awarding=False) if by_default else self.iterations
        if self.replan:
            # Extra changes are for fairness, so wishes get none of them.
            awarding.hold_to_tolerance()
            awarding.award(self._goals(0), self.iteration_limit, by_turns=False)
        else:
            awarding.measure_from(goals, iterations, keep_start=bool(self.start))
            awarding.award(goals, self.iteration_limit, by_turns=True)
        awarding.tidy(goals, iterations if self.replan else iterations and iterations // 2 + 1)

    def _hand_over(self, solver: Solver, start: Sequence[Assignment]) -> None:
        def report(assignments: Iterable[Assignment]) -> None:
            self.from_solver = [Assignment(*each) for each in assignments]
            self.solver_trace.append((self.seconds, self.from_solver))

        def seat_for(member: Member, pairing: Pairing) -> str | None:
            clashes = any(
                start < rested[pairing.id] and pairing.start < end for start, end in busy[member.id]
            )
            refused = clashes or pairing.id in unfit or any(unsuited(member, pairing))
            return None if refused else seat_rank(pairing, member)

        rules, pairings = self.instance.rules, self.instance.pairings
        busy = dict(zip(self.instance.member_by_id, commitments(rules, self.instance.crew), strict=True))
        rested = {
            each.id: each.end + rest
            for each, rest in zip(pairings, rests_after(rules, pairings), strict=True)
        }
        unfit = barred(self.instance)
        self.stage, self.solver_began = "solving", time.perf_counter()
        task = Task(
            instance=self.instance,
            start=tuple(start),
            objective=self.choice.objective,
            share_fractions=dict(share_fractions(self.instance)),
            seat_for=seat_for,
            time_limit=self._seconds_left(),
            iterations=self.iterations,
            seed=self.seed,
            workers=self.workers,
            report=report,
            stopped=self._stopped,
            score=self._trials.score,
            search=self._trials.search,
        )
        with blame(solver):
            answer: object = solver.solve(task)
        self.proven_optimal = answer is True
        if self.from_solver is None and isinstance(answer, Iterable):
            raise PluginError(
                f"The solver '{solver.name}' returned a roster, but must pass it to task.report."
            )
        if self.from_solver is None and not self.proven_optimal:
            self.doubts.append(f"The solver '{solver.name}' reported no roster, so this is only its start.")
