"""Scores rosters and runs short searches for a solver, with little set-up after the first of each."""

import math
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property
from itertools import chain

import numpy as np

from rosterx._base.errors import InputError, PluginError, require_whole
from rosterx._engine.binding import Prepared
from rosterx._engine.construction import method_of
from rosterx._engine.laying import Laying
from rosterx._engine.method import Method
from rosterx._engine.pacing import run_walk
from rosterx._engine.parts import Part, undivided
from rosterx._engine.run import Run
from rosterx._engine.walk import Walk, rebuild
from rosterx._model.instance import Assignment
from rosterx._model.suitability import seat_rank, seated_ranks
from rosterx._plugins.kinds import Objective
from rosterx._plugins.techniques import Trial
from rosterx._plugins.views.randomness import seeded
from rosterx._plugins.views.state import NOBODY
from rosterx._plugins.views.struct import Ints
from rosterx._solving.choice import DEFAULT_TECHNIQUE, AnyPlugin, choose

_WALKS_KEPT = 32
"""A solver that tunes its searches may ask for any number of different ones."""


class _Places(dict[tuple[str, str], tuple[int, int, int]]):
    """By assignment, as `Laying` takes it: the member, and the first and the end of the seats for them."""

    def __init__(self, part: Part) -> None:
        self.part, self.numbers = part, {member.id: number for number, member in enumerate(part.members)}
        self.flexible = any(member.other_ranks for member in part.members)

    def __missing__(self, assignment: tuple[str, str]) -> tuple[int, int, int]:
        instance, (pairing, crew) = self.part.instance, assignment
        if pairing not in instance.pairing_by_id or crew not in self.numbers:
            raise PluginError(
                f"A solver gave {tuple(assignment)!r}, which is not the id of a pairing and that of a member."
            )
        rank = seat_rank(instance.pairing_by_id[pairing], instance.member_by_id[crew])
        place = self[assignment] = self._in_rank(pairing, crew, rank)
        return place

    def _in_rank(self, pairing: str, crew: str, rank: str | None) -> tuple[int, int, int]:
        seats = self.part.seats_for(pairing, rank)
        return (self.numbers[crew], seats[0], seats[-1] + 1) if seats else (0, 0, 0)

    def of(self, assignments: list[tuple[str, str]]) -> Ints:
        places = list(map(self.__getitem__, assignments))
        if self.flexible:
            ranks = seated_ranks(self.part.instance, [Assignment(*each) for each in assignments])
            places = [self._in_rank(*each, rank) for each, rank in zip(assignments, ranks, strict=True)]
        return np.fromiter(chain.from_iterable(places), np.int64, 3 * len(places))


class _Assignments(dict[int, Assignment]):
    """By seat and member, as one number. Looking one up costs a fraction of making it."""

    def __init__(self, part: Part) -> None:
        self.part, self.first_of_seat = part, np.arange(len(part.seats)) * len(part.members)

    def __missing__(self, number: int) -> Assignment:
        seat, member = divmod(number, len(self.part.members))
        made = self[number] = Assignment(self.part.pairings[seat].id, self.part.members[member].id)
        return made

    def of(self, holder: Ints) -> tuple[Assignment, ...]:
        return tuple(map(self.__getitem__, (self.first_of_seat + holder)[holder != NOBODY].tolist()))


class _Bench:
    """The whole instance as one part, in a state that all the trials' walks share."""

    def __init__(self, run: Run, new_walk: Callable[["_Bench", Method], Walk], objective: Objective) -> None:
        self.pins: list[tuple[str, str]] = list(run.instance.pins)
        self.part = undivided(run.instance)
        self.state, self.places = self.part.new_state(), _Places(self.part)
        self.assignments = _Assignments(self.part)
        self.pinned_alone = self.part.seated(run.instance.pins)
        self.layer = new_walk(self, method_of(Laying()))
        self.scorer = new_walk(self, method_of(Laying(), objective))

    def lay_out(self, assignments: list[tuple[str, str]]) -> None:
        state, rows = self.state, self.places.of(assignments).reshape(-1, 3)
        state.holder[:] = self._pinned_beside(assignments) if self.pins else NOBODY
        state.pinned[:] = state.holder != NOBODY
        rebuild(state)
        self.layer.restart()
        laying = self.layer.wiring.neighborhoods[0]
        assert isinstance(laying.component, Laying)
        laying.component.ask_for(rows[len(self.pins) :].ravel())
        laying.refill()
        self.layer.advance(len(rows) + 1)

    def _pinned_beside(self, assignments: list[tuple[str, str]]) -> Ints:
        """A pinned member of several ranks takes the seat that leaves room for the others."""
        if not self.places.flexible:
            return self.pinned_alone
        holder = self.part.seated(Assignment(*each) for each in assignments)
        pinned = self.part.holding(holder, self.part.instance.pins)
        return np.where(pinned, holder, NOBODY) if pinned.sum() == len(self.pins) else self.pinned_alone


class Trials:
    def __init__(self, run: Run, objective: Objective, stopped: Callable[[], bool]) -> None:
        self.run, self.objective, self.stopped = run, objective, stopped
        self._walks: dict[AnyPlugin, Walk] = {}
        self._rules: dict[int, Prepared] = {}
        self._compiled: set[tuple[type, ...]] = set()
        self._made = 0
        self._compiling: tuple[float, float | None] = 0.0, None
        self._lock = threading.Lock()

    @property
    def seconds_compiling(self) -> float:
        """Setting up the first walk of each set of components, which no time limit counts."""
        seconds, since = self._compiling
        return seconds if since is None else seconds + time.perf_counter() - since

    @cached_property
    def _bench(self) -> _Bench:
        return _Bench(self.run, self._new_walk, self.objective)

    def _new_walk(self, bench: _Bench, method: Method) -> Walk:
        self._made += 1
        if (classes := tuple(map(type, method.components))) not in self._compiled:
            self._compiled.add(classes)
            self._compiling = self.seconds_compiling, time.perf_counter()
        try:
            return Walk(bench.part, bench.state, method, seeded(self.run.seed, self._made), self._rules)
        finally:
            self._compiling = self.seconds_compiling, None

    def _walk(self, plugin: AnyPlugin) -> Walk:
        if plugin not in self._walks:
            if not (method := choose(plugin).method):
                raise InputError("task.search takes a technique that the engine runs, and not a solver.")
            if len(self._walks) == _WALKS_KEPT:
                del self._walks[next(iter(self._walks))]
            self._walks[plugin] = self._new_walk(self._bench, replace(method, objective=self.objective))
        return self._walks[plugin]

    def _lay_out(self, assignments: Iterable[tuple[str, str]]) -> None:
        bench = self._bench
        try:
            distinct = list(dict.fromkeys(chain(bench.pins, map(_pair, assignments))))
        except (TypeError, ValueError) as error:
            raise PluginError(f"A solver must give a roster as (pairing, crew) pairs: {error}.") from error
        self.run.walks = [bench.layer, bench.scorer]
        bench.lay_out(distinct)

    def _trial(self, walk: Walk) -> Trial:
        best = walk.best
        return Trial(best.open_count, best.score, self._bench.assignments.of(best.holder))

    def score(self, assignments: Iterable[tuple[str, str]]) -> Trial:
        with self._lock:
            self._lay_out(assignments)
            walk = self._bench.scorer
            walk.restart()
            walk.advance(0)
            return self._trial(walk)

    def search(
        self,
        assignments: Iterable[tuple[str, str]],
        plugin: AnyPlugin = DEFAULT_TECHNIQUE,
        iterations: int = 10,
    ) -> Trial:
        require_whole("iterations", iterations, 0, 10**12)
        with self._lock:
            self._lay_out(assignments)
            walk = self._walk(plugin)
            self.run.walks = [walk]
            walk.restart()
            walk.advance(0)
            run_walk(walk, walk.steps_for(iterations * walk.state.seat_count), math.inf, self.stopped)
            self.run.moves_scored += walk.engine.moves_scored
            walk.engine.moves_scored = 0
            return self._trial(walk)


def _pair(assignment: tuple[str, str]) -> tuple[str, str]:
    pairing, crew = assignment
    return pairing, crew
