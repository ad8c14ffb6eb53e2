"""The best rosters that a run held on the way to its result, and a figure traced over them."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from rosterx._model.fairness import Spread, measure
from rosterx._model.instance import Assignment
from rosterx._plugins.kinds import Objective
from rosterx._solving.stages import Stages

T = TypeVar("T")
Trace = tuple[tuple[float, float], ...]

_SOLVER_POINTS = 60
# Running sums differ in their last bits from those worked out afresh.
_ROUNDING = 1e-9


class Milestone(NamedTuple):
    seconds: float
    spread: Spread
    roster: Callable[[], Sequence[Assignment]]


class Witness:
    """Given to `solve` as its `progress`, this is told how the run went. Doubts come here, unwarned."""

    objective: Objective
    course: Sequence[Milestone]
    doubts: Sequence[str]

    def __call__(self, status: object) -> None:
        pass


def course_of(stages: Stages) -> list[Milestone]:
    """Those of the last stage that fill as many seats as the result: others are even by leaving work out."""
    if stages.from_solver is None:
        open_count = stages.run.snapshot.open_count
        return [
            Milestone(each.seconds, each.spread, each.assignments)
            for each in stages.run.snapshots
            if each.open_count == open_count
        ]
    reported = [(stages.run.seconds, stages.initial or ()), *stages.solver_trace]
    alike = [each for each in reported if len(each[1]) == len(stages.from_solver)]
    return [
        Milestone(seconds, measure(stages.instance, roster).overall, partial(list, roster))
        for seconds, roster in thinned(alike, _SOLVER_POINTS)
    ]


def thinned(points: Sequence[T], most: int) -> list[T]:
    """Evenly, with the first and the last."""
    if len(points) <= most:
        return list(points)
    return [points[round(at * (len(points) - 1) / (most - 1))] for at in range(most)]


def never_rising(points: Iterable[tuple[float, float]]) -> Trace:
    """Less each point that a later one exceeds: a value that the run went on to give up was never its best.

    Parts are searched apart, each as if the others stood still, so together they can lose a little.
    """
    kept: list[tuple[float, float]] = []
    for seconds, value in points:
        while kept and kept[-1][1] < value * (1 - _ROUNDING if value > 0 else 1 + _ROUNDING):
            kept.pop()
        kept.append((float(seconds), float(value)))
    for at in reversed(range(len(kept) - 1)):
        kept[at] = kept[at][0], max(kept[at][1], kept[at + 1][1])
    return tuple(kept)
