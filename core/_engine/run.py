"""A roster under construction and improvement: the best so far of every part, stage after stage."""

import math
import threading
import time
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rosterx._engine.binding import Prepared
from rosterx._engine.construction import method_of
from rosterx._engine.method import Method
from rosterx._engine.pacing import Budget, Runner, run_walks
from rosterx._engine.parts import Part
from rosterx._engine.tally import Tally
from rosterx._engine.walk import Best, Walk, rebuild
from rosterx._model.fairness import Spread, spread_of
from rosterx._model.instance import Assignment, Instance
from rosterx._plugins.kinds import Construction, Objective
from rosterx._plugins.views.randomness import seeded
from rosterx._plugins.views.state import NOBODY, State
from rosterx._plugins.views.struct import Flags, FloatTable, Ints

# Parts are searched apart, but total_sd weighs workload against per diem by how even the whole
# roster is. A short first round settles those weights for the long one.
_SCOUTING_SHARE = 0.06
_BY_UNEVENNESS = 0.6
_TRACE_SPACING = 1.05


class Goal(NamedTuple):
    """When a stage has done all it can for a part, and what it may not exceed."""

    open_count: int = -1
    score: float = math.inf
    change_limit: int = 2**62


class Terms(NamedTuple):
    """What wishes may cost in one part, and what they have won. `State` explains each."""

    tolerance: float = math.inf
    exceptions: FloatTable | None = None
    promised: Ints | None = None


class Snapshot(NamedTuple):
    """The best roster of every part at one moment."""

    seconds: float
    spread: Spread
    best: Mapping[Part, Best]

    @property
    def open_count(self) -> int:
        return sum(best.open_count for best in self.best.values())

    def assignments(self) -> list[Assignment]:
        return [each for part, best in self.best.items() for each in part.assignments(best.holder)]


class Run:
    def __init__(self, instance: Instance, seed: int, workers: int) -> None:
        self.instance, self.seed, self.workers = instance, seed, workers
        self.stop = threading.Event()
        self.best: dict[Part, Best] = {}
        self.pinned: dict[Part, Flags] = {}
        self.published: dict[Part, Ints] = {}
        self.terms: dict[Part, Terms] = {}
        self.moves_scored = 0
        self.snapshots: list[Snapshot] = []
        """Since the latest call of `improve`. Earlier stages went by other scores."""
        self.tally: Tally | None = None
        """Of the latest call of `improve`."""
        self.walks: Sequence[Walk] = ()
        self._searched = False
        self._rules: defaultdict[tuple[Part, int], dict[int, Prepared]] = defaultdict(dict)
        self._rounds = 0
        self._seconds = 0.0
        self._round_began: float | None = None
        self._lock = threading.Lock()

    def begin(
        self,
        parts: Sequence[Part],
        held: Sequence[Assignment],
        published: Sequence[Assignment],
        frozen_before: int,
    ) -> None:
        """Start from `held`. Pins stay as they are, and so do seats before the day `frozen_before`."""
        best = {}
        for part in parts:
            frozen = part.arrays["first_day"] < frozen_before
            self.published[part] = part.seated([*self.instance.pins, *published])
            holder = part.seated([*self.instance.pins, *held], like=self.published[part])
            self.pinned[part] = frozen | part.holding(holder, self.instance.pins)
            best[part] = Best(int(np.sum(holder == NOBODY)), math.inf, holder, part.idle_squares)
        self.best = best

    @property
    def seconds(self) -> float:
        """Spent searching. The clock stands still while walks are set up and compiled."""
        began = self._round_began
        return self._seconds + (0.0 if began is None else time.perf_counter() - began)

    @property
    def spread(self) -> Spread:
        workload, perdiem = np.sum([best.squares for best in self.best.values()], axis=0).tolist()
        return spread_of(self.instance, len(self.instance.crew), workload, perdiem)

    @property
    def snapshot(self) -> Snapshot:
        return Snapshot(self.seconds, self.spread, dict(self.best))

    @property
    def round_fraction(self) -> float:
        """How much of the present round is done."""
        sizes = [(walk.fraction_done, walk.state.seat_count) for walk in self.walks]
        return sum(done * size for done, size in sizes) / max(sum(size for _, size in sizes), 1)

    def assignments(self) -> list[Assignment]:
        return self.snapshot.assignments()

    def construct(self, construction: Construction, objective: Objective | None = None) -> None:
        """Fill open seats as the roster stands."""
        moves = self.moves_scored
        parts = [part for part, best in self.best.items() if best.open_count or not self._rounds]
        # Enough to offer each seat to every member several times over.
        budget = Budget(iterations=10 * max((len(part.members) for part in parts), default=0) + 100)
        self._round(method_of(construction, objective), dict.fromkeys(parts, Goal()), budget)
        self.moves_scored = moves

    def improve(
        self,
        method: Method,
        goals: Mapping[Part, Goal],
        budget: Budget,
        scout: bool = False,
        runner: Runner | None = None,
    ) -> None:
        efforts, self.tally = None, Tally(method)
        self._searched, self.snapshots = True, []
        if scout and method.random and method.bound == "none" and len(goals) > 1:
            began = self.seconds
            first = budget.share(_SCOUTING_SHARE)
            self._round(method, goals, first)
            efforts = self._efforts(goals, method.objective.emphasis)
            budget = Budget(
                None if budget.iterations is None else budget.iterations - (first.iterations or 0),
                None if budget.seconds is None else budget.seconds - (self.seconds - began),
            )
        self._round(method, goals, budget, efforts, runner)

    def _efforts(self, parts: Collection[Part], emphasis: tuple[float, float]) -> dict[Part, float]:
        """The seats, dealt out again so that the most uneven parts get most of the search."""
        seats = np.array([len(part.seats) for part in parts], dtype=float)
        squares = np.array([self.best[part].squares for part in parts]).clip(0)
        unevenness = (squares / (squares.sum(axis=0) + 1e-300)) @ emphasis * (seats > 0)
        if not unevenness.any():
            return dict(zip(parts, seats.tolist(), strict=True))
        efforts = (1 - _BY_UNEVENNESS) * seats + _BY_UNEVENNESS * seats.sum() * unevenness / unevenness.sum()
        return dict(zip(parts, efforts.tolist(), strict=True))

    def _round(
        self,
        method: Method,
        goals: Mapping[Part, Goal],
        budget: Budget,
        efforts: Mapping[Part, float] | None = None,
        runner: Runner | None = None,
    ) -> None:
        goals = {part: goal for part, goal in goals.items() if part.seats}
        efforts = {part: efforts[part] if efforts else len(part.seats) for part in goals}
        self._rounds += 1
        # Plain Python components hold the interpreter's lock, so more threads would only slow them.
        workers = self.workers if method.is_compiled(self.instance.rules) else 1
        starts = _starts(efforts, workers if method.random else 1)
        walks: list[Walk] = []
        for part, goal in goals.items():
            for start in range(starts[part]):
                if self.stop.is_set():
                    return
                walk = self.new_walk(part, method, len(walks), start)
                walk.engine.enough_open_count, walk.engine.enough_score, walk.engine.change_limit = goal
                walks.append(walk)
        _share_line_sums(walks)
        for walk in walks:
            self.best[walk.part] = walk.best
        self.walks = walks
        self._take_snapshot()
        self._round_began = time.perf_counter()
        try:
            run_walks(
                {walk: efforts[walk.part] for walk in walks},
                budget,
                workers,
                self.stop,
                self._note_progress,
                runner,
            )
        finally:
            self._seconds, self._round_began = self.seconds, None
            if self.tally and self.tally.method is method:
                self.tally.add(walks)
            self.moves_scored += sum(walk.engine.moves_scored for walk in walks)
        for part in {walk.part for walk in walks}:
            self.best[part] = min(
                (walk.best for walk in walks if walk.part is part), key=lambda best: best[:2]
            )

    def new_walk(self, part: Part, method: Method, number: int = 0, start: int = 0) -> Walk:
        """From the part's best roster so far. It is walk `number` of its round, and `start` of its part."""
        state = self._laid_out(part, self.best[part])
        state.outside_squares[:] = sum(best.squares for other, best in self.best.items() if other is not part)
        self.walks = [
            Walk(part, state, method, seeded(self.seed, self._rounds, number), self._rules[part, start])
        ]
        return self.walks[0]

    def _laid_out(self, part: Part, best: Best) -> State:
        state = part.new_state()
        state.holder[:] = best.holder
        state.pinned, state.published = self.pinned[part], self.published[part]
        for name, value in self.terms.get(part, Terms())._asdict().items():
            if value is not None:
                setattr(state, name, value)
        return state

    def state_of(self, part: Part, best: Best | None = None) -> State:
        """With the part's best roster so far, or another."""
        state = self._laid_out(part, best or self.best[part])
        state.asked = part.asked
        rebuild(state)
        return state

    def _note_progress(self, walk: Walk) -> None:
        with self._lock:
            if walk.best[:2] <= self.best[walk.part][:2]:
                self.best[walk.part] = walk.best
            self._take_snapshot()

    def _take_snapshot(self) -> None:
        due = self.snapshots[-1].seconds * _TRACE_SPACING if self.snapshots else 0.0
        if self._searched and self.seconds >= due:
            self.snapshots.append(self.snapshot)


def _share_line_sums(walks: Sequence[Walk]) -> None:
    """Tell each walk what the other parts' lines score, so that a total weighs as it does overall."""
    scored = [walk for walk in walks if walk.engine.scores_lines]
    for walk in scored:
        unscored = walk.best
        walk.advance(0)
        walk.best, walk.engine.progress.stopped = unscored, False
    sums = {walk.part: walk.engine.line_sum for walk in scored}
    for walk in scored:
        walk.engine.outside_line_sum[:] = sum(own for part, own in sums.items() if part is not walk.part)


def _starts(efforts: Mapping[Part, float], workers: int) -> dict[Part, int]:
    """One walk a part; spare workers make independent starts on the largest."""
    starts = dict.fromkeys(efforts, 1)
    for _ in range(workers - len(starts) if starts else 0):
        starts[max(starts, key=lambda part: efforts[part] / starts[part])] += 1
    return starts
