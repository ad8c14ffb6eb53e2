"""The best roster so far, and the time that is left to improve it."""

import math
import time
from collections import Counter
from collections.abc import Iterable

from ortools.sat.python import cp_model

from rosterx import Assignment, Task
from rosterx.plugins.cp_sat.model import Seat

_SECONDS_BY_DEFAULT = 30.0
_SECONDS_BETWEEN_REPORTS = 0.25


class Incumbent:
    def __init__(self, task: Task) -> None:
        unlimited = math.inf if task.iterations else _SECONDS_BY_DEFAULT
        self.task, self._reported_at, self._unreported = task, time.perf_counter(), False
        self._deadline = self._reported_at + (unlimited if task.time_limit is None else task.time_limit)
        self.lines: dict[str, dict[str, str]] = {member.id: {} for member in task.instance.crew}
        """By member and then pairing, the rank of the seat held."""
        self.vacant: Counter[Seat] = Counter(
            {(pairing.id, rank): count for pairing in task.instance.pairings for rank, count in pairing.needs}
        )
        self._give(task.start)

    @property
    def assignments(self) -> list[Assignment]:
        return [Assignment(pairing, crew) for crew, line in self.lines.items() for pairing in line]

    def _give(self, assignments: Iterable[Assignment]) -> None:
        instance = self.task.instance
        for pairing, crew in assignments:
            rank = self.task.seat_for(instance.member_by_id[crew], instance.pairing_by_id[pairing])
            assert rank is not None
            self.lines[crew][pairing] = rank
            self.vacant[pairing, rank] -= 1
        self.vacant = +self.vacant

    def replace(self, old: Iterable[Assignment], new: Iterable[Assignment]) -> None:
        for pairing, crew in old:
            self.vacant[pairing, self.lines[crew].pop(pairing)] += 1
        self._give(new)
        self._unreported = True

    def report_if_due(self) -> None:
        """Each report copies the whole roster, which costs more than solving a piece."""
        if time.perf_counter() > self._reported_at + _SECONDS_BETWEEN_REPORTS:
            self.report()

    def report(self) -> None:
        if self._unreported:
            self.task.report(self.assignments)
            self._reported_at, self._unreported = time.perf_counter(), False

    def deadline(self, share: float) -> float:
        """The moment at which this share of the time left is spent."""
        now = time.perf_counter()
        return now + share * (self._deadline - now)

    def must_stop(self, deadline: float) -> bool:
        return self.task.stopped() or time.perf_counter() >= deadline


def solver_until(deadline: float, seed: int, workers: int) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers, settings.random_seed = workers, seed % 2**31
    settings.max_time_in_seconds = max(deadline - time.perf_counter(), 0.0)
    settings.catch_sigint_signal = False
    return solver
