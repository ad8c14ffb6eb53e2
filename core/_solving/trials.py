"""Scores rosters and runs short searches for a solver, with little set-up after the first of each."""

import threading
from collections.abc import Iterable
from dataclasses import replace

from rosterx._base.errors import InputError, require_whole
from rosterx._engine.binding import Prepared
from rosterx._engine.construction import Returning, method_of
from rosterx._engine.method import Method
from rosterx._engine.parts import undivided
from rosterx._engine.walk import Walk, rebuild
from rosterx._model.instance import Assignment, Instance
from rosterx._plugins.kinds import Objective
from rosterx._plugins.techniques import Trial
from rosterx._plugins.views.randomness import seeded
from rosterx._plugins.views.state import NOBODY
from rosterx._solving.choice import DEFAULT_TECHNIQUE, AnyPlugin, choose

_STEPS_BETWEEN_LOOKS = 50_000


class Trials:
    def __init__(self, instance: Instance, objective: Objective, seed: int, stop: threading.Event) -> None:
        self.instance, self.objective, self.seed, self.stop = instance, objective, seed, stop
        self.walks: dict[AnyPlugin | None, Walk] = {}
        self._rules: dict[int, Prepared] = {}
        self._lock = threading.Lock()

    def _walk(self, plugin: AnyPlugin | None) -> Walk:
        """None stands for the one that only lays a roster out."""
        if not self.walks:
            self.part = undivided(self.instance)
            self.state = self.part.new_state()
            self.pins = self.part.seated(self.instance.pins)
            self.state.pinned = self.pins != NOBODY
        if plugin not in self.walks:
            random = seeded(self.seed, len(self.walks))
            self.walks[plugin] = Walk(self.part, self.state, self._method(plugin), random, self._rules)
        return self.walks[plugin]

    def _method(self, plugin: AnyPlugin | None) -> Method:
        if plugin is None:
            return method_of(Returning(), self.objective)
        if not (method := choose(plugin).method):
            raise InputError("task.search takes a technique that the engine runs, and not a solver.")
        return replace(method, objective=self.objective)

    def _lay_out(self, assignments: Iterable[Assignment]) -> Walk:
        walk, state = self._walk(None), self.state
        state.published[:] = self.part.seated(
            [*self.instance.pins, *assignments], like=self.pins if self.instance.pins else None
        )
        state.holder[:] = self.pins
        rebuild(state)
        walk.restart()
        walk.advance(state.seat_count + 1)
        state.published[:] = NOBODY
        rebuild(state)
        return walk

    def _trial(self, walk: Walk) -> Trial:
        best = walk.best
        return Trial(best.open_count, best.score, tuple(self.part.assignments(best.holder)))

    def score(self, assignments: Iterable[Assignment]) -> Trial:
        with self._lock:
            return self._trial(self._lay_out(assignments))

    def search(
        self, assignments: Iterable[Assignment], plugin: AnyPlugin = DEFAULT_TECHNIQUE, iterations: int = 10
    ) -> Trial:
        require_whole("iterations", iterations, 0, 10**12)
        with self._lock:
            self._lay_out(assignments)
            walk = self._walk(plugin)
            steps = walk.steps_for(iterations * self.state.seat_count)
            walk.restart()
            progress, walk.engine.fraction_per_step = walk.engine.progress, 1 / max(steps, 1)
            walk.advance(min(steps, _STEPS_BETWEEN_LOOKS))
            while progress.step < steps and not progress.stopped and not self.stop.is_set():
                walk.advance(min(steps - progress.step, _STEPS_BETWEEN_LOOKS))
            return self._trial(walk)
