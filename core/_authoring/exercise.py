"""Puts one plugin through one case after another, as its kind is used."""

import math
import threading
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from rosterx._authoring.cases import Case, with_crew_rules, with_crews, with_names, with_requests
from rosterx._authoring.twin import Calls, Fault, watched
from rosterx._authoring.verdicts import try_crews, try_lines, try_total
from rosterx._base.background import wait_for
from rosterx._base.errors import InputError, blame
from rosterx._checking.checker import check
from rosterx._checking.rulebook import notes_of
from rosterx._engine.construction import Returning
from rosterx._engine.method import Method
from rosterx._engine.pacing import Budget, run_walks
from rosterx._engine.parts import undivided
from rosterx._engine.run import Run
from rosterx._engine.walk import Walk
from rosterx._engine.watch import StuckError, Watch, break_off, give_up, unreturned
from rosterx._plugins.kinds import (
    Acceptance,
    Component,
    Construction,
    CrewRule,
    Format,
    LineObjective,
    Neighborhood,
    Objective,
    Plugin,
    Rule,
    Selection,
    is_compiled,
)
from rosterx._plugins.registry import registry
from rosterx._plugins.techniques import Solver
from rosterx._plugins.views.randomness import Random
from rosterx._plugins.views.search import Search
from rosterx._solving.choice import choose
from rosterx._solving.replan import NEVER
from rosterx._solving.solve import require_legal, solve
from rosterx._solving.stages import DEFAULT_CONSTRUCTION, Stages

T = TypeVar("T")

PATIENCE_SECONDS = 5.0
"""For one call, and for a solver past its time limit."""
_SOLVER_SECONDS = 0.5
_STEPS, _ITERATIONS = 200, 5
_DRIFT_ALLOWED = 1e-6
_PLAIN_MOVES = ("relocate", "swap", "exchange")


class AnyMove(Acceptance):
    def threshold(self, search: Search, random: Random) -> float:
        return math.inf


def _require_same(first: object, second: object) -> None:
    if first != second:
        raise Fault(
            "gave two results under one seed. Draw only from `random`, and keep state only in `self`."
        )


class Exercise:
    def __init__(self, subject: Plugin) -> None:
        self.subject, self._calls = subject, Calls()
        self.twin = watched(subject, self._calls)
        self._scored = self._applied = self._reported = 0
        self._watch: Watch | None = None
        self._stages: Stages | None = None

    def idleness(self) -> str | None:
        """What the plugin has never done, in all the cases so far."""
        if isinstance(self.subject, Solver):
            return None if self._reported else "passed no roster to task.report"
        if self._applied:
            return None
        if isinstance(self.subject, Neighborhood | Construction):
            return "proposed no legal move" if self._scored else "never proposed anything"
        return "never accepted a move" if isinstance(self.subject, Acceptance) else None

    def take(self, case: Case) -> None:
        """InputError means that the plugin refuses the case."""
        self.patiently(lambda: self._try(case))

    def patiently(self, work: Callable[[], T]) -> T:
        """In another thread, which is left behind if the plugin does not return."""
        done: list[T] = []
        try:
            wait_for(lambda: done.append(work()), threading.Event(), self._look)
        finally:
            if self._watch:
                self._watch.run.stop.set()
            self._watch = self._stages = None
        return done[0]

    def _look(self) -> None:
        stages, watch = self._stages, self._watch
        if watch and (walk := watch.stuck(PATIENCE_SECONDS)):
            raise give_up(walk, PATIENCE_SECONDS)
        if not (call := self._calls.stuck(PATIENCE_SECONDS)):
            return
        if not isinstance(self.subject, Solver):
            break_off(call.thread)
            raise StuckError(unreturned(self.subject, call.method, PATIENCE_SECONDS))
        if stages and stages.seconds > _SOLVER_SECONDS + PATIENCE_SECONDS:
            break_off(call.thread)
            raise StuckError(
                f"The solver '{self.subject.name}' was still running {PATIENCE_SECONDS:g} s after its time "
                "limit. It must end when task.stopped()."
            )

    def _try(self, case: Case) -> None:
        subject, twin = self.subject, self.twin
        if isinstance(twin, Format):
            self._try_format(twin, case)
        elif isinstance(twin, Component) and isinstance(subject, Component):
            # As plain Python first: there an exception shows its line, and each call can be watched.
            for version in [twin, *([subject] if is_compiled(subject) else [])]:
                self._try_component(version, case)
        else:
            self._try_technique(twin, case)

    def _try_format(self, subject: Format, case: Case) -> None:
        result = solve(case.instance, "direct", iterations=0)
        with blame(subject):
            subject.check(case.instance)
            try:
                rendered = subject.render(result)
            except InputError as error:
                raise Fault(f"refused in `render` what `check` let through: {error}") from None
        if not rendered:
            raise Fault("rendered nothing.")

    def _try_technique(self, subject: Plugin, case: Case) -> None:
        is_solver, rosters = isinstance(subject, Solver), []
        for _ in range(2):
            stages = Stages(
                instance=case.instance,
                choice=choose(subject),
                iterations=_ITERATIONS,
                time_limit=_SOLVER_SECONDS if is_solver else None,
                seed=case.seed,
                workers=1,
                replan=None,
                frozen_before=NEVER,
                extra_changes=0,
            )
            self._stages, self._watch = stages, Watch(stages.run)
            stages.execute()
            self._reported += stages.from_solver is not None
            audit = check(case.instance, stages.from_solver or stages.run.assignments())
            require_legal(audit, Fault, "made a roster that fails its check")
            rosters.append(set(audit.assignments))
            if is_solver and stages.seconds > _SOLVER_SECONDS / 4:
                # The clock may have had a say, so a second run need not give the same.
                return
        _require_same(*rosters)

    def _try_component(self, subject: Component, case: Case) -> None:
        make = registry().make
        case = (
            self._for_rule(subject, case)
            if isinstance(subject, Rule)
            else with_requests(with_crew_rules(case))
        )
        if isinstance(subject, Construction):
            _require_same(*(self._constructed(subject, case) for _ in range(2)))
            return
        method = Method(
            neighborhoods=[subject]
            if isinstance(subject, Neighborhood)
            else [make("neighborhood", each) for each in _PLAIN_MOVES],
            selection=subject if isinstance(subject, Selection) else make("selection", "fixed"),
            acceptance=subject if isinstance(subject, Acceptance) else AnyMove(),
            objective=subject if isinstance(subject, Objective) else make("objective", "both"),
        )
        # Refreshing seldom tests an objective's running figures; after every step, each prediction.
        walks = [self._walked(method, case, 40) for _ in range(2)]
        if isinstance(subject, Objective):
            self._walked(method, case, 1)
        _require_same(
            *((each.state.holder.tolist(), each.engine.moves_scored, each.best.score) for each in walks)
        )
        if isinstance(subject, LineObjective):
            try_total(subject, case.instance, float(walks[0].engine.line_sum[0]))

    def _for_rule(self, rule: Rule, case: Case) -> Case:
        """The case under that rule alone, whose verdicts have been tried."""
        case = with_names(with_crews(case) if isinstance(rule, CrewRule) else case, rule.parameters)
        instance = replace(case.instance, rules=(rule,), pins=())
        notes_of(instance)
        if rule is self.twin:
            try_lines(rule, instance)
            if isinstance(rule, CrewRule):
                try_crews(rule, instance, case.seed)
        return replace(case, instance=instance)

    def _begun(self, case: Case) -> Run:
        run = Run(case.instance, case.seed, workers=1)
        self._watch = Watch(run)
        run.begin([undivided(case.instance)], (), case.published, NEVER)
        run.construct(Returning())
        return run

    def _count(self, walk: Walk) -> None:
        self._scored += walk.engine.moves_scored
        self._applied += walk.engine.moves_applied

    def _constructed(self, construction: Construction, case: Case) -> object:
        run = self._begun(case)
        before = run.walks
        run.construct(construction, registry().make("objective", "both"))
        for walk in () if run.walks is before else run.walks:
            self._count(walk)
            if self._applied and not walk.engine.progress.stopped:
                raise Fault("never ends. It must leave the move empty once it has nothing more to offer.")
        return run.assignments()

    def _walked(self, method: Method, case: Case, steps_between_refreshes: int) -> Walk:
        run = self._begun(case)
        run.construct(registry().make("construction", DEFAULT_CONSTRUCTION))
        walk = run.new_walk(next(iter(run.best)), method)
        walk.engine.steps_between_refreshes = walk.engine.steps_to_refresh = steps_between_refreshes
        run_walks({walk: _STEPS}, Budget(iterations=1), 1, run.stop, lambda _: None)
        if (drift := walk.engine.largest_drift) > _DRIFT_ALLOWED:
            raise Fault(f"predicted a score that differs from the true one by {drift:.3g}.")
        if breaches := check(case.instance, walk.part.assignments(walk.state.holder)).breaches:
            raise Fault(f"allows a line that it reports as a breach: {breaches[0].message}.")
        self._count(walk)
        return walk
