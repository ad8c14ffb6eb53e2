"""Bounds total_sd by fencing in the pairs (sum of squares of workload, of per diem) that rosters can reach.

Each weighting of the two sums gives a straight fence, by adding up a bound for each pool. total_sd is
concave in the sums, so its least value behind the fences lies at a corner, where the next fence is put.
"""

import math
import threading
import time
from itertools import combinations
from typing import NamedTuple

import numpy as np

from rosterx._model.fairness import scale, spread_of
from rosterx._model.result import Result
from rosterx._plugins.views.struct import Floats
from rosterx._solving.bound.patterns import Patterns, patterns_of
from rosterx._solving.bound.pools import Pool, closed_pools

_EMPHASIS = {"total_sd": (1.0, 1.0), "workload_sd": (1.0, 0.0), "perdiem_sd": (0.0, 1.0)}
_MOST_FENCES = 40


class Fence(NamedTuple):
    """No roster has `weights(tilt) @ sums` below `least`."""

    least: float
    point: Floats | None = None
    """Where a relaxed roster touches it."""
    effort: int = 0
    """0 for arithmetic alone, 1 for the linear program, 2 for the integer program."""


def _weights(tilt: float) -> Floats:
    return np.array([1 - tilt, tilt])


class Frontier:
    def __init__(self, result: Result, figure: str, deadline: float, stop: threading.Event) -> None:
        self.result, self.figure, self.deadline, self.stop = result, figure, deadline, stop
        instance, overall = result.instance, result.fairness.overall
        self.largest = np.array([scale(instance.largest_workload), scale(instance.largest_perdiem)])
        sds = np.array([overall.workload_sd, overall.perdiem_sd]) / self.largest
        self.reached = sds**2 * max(len(instance.crew) - 1, 1)
        self.pools: list[tuple[Pool, Patterns | None]] = []
        self.fences = {0.0: Fence(0.0), 1.0: Fence(0.0)}
        self.cut_short = False

    def _stopped(self) -> bool:
        return self.stop.is_set() or time.perf_counter() > self.deadline

    def _figure_at(self, sums: Floats) -> float:
        instance = self.result.instance
        workload, perdiem = (sums * self.largest**2).tolist()
        figure: float = getattr(spread_of(instance, len(instance.crew), workload, perdiem), self.figure)
        return figure

    def tighten(self) -> None:
        emphasis = np.array(_EMPHASIS[self.figure])
        # In a roster at least as good as ours, no one member lies further from their share than this.
        radius = float(np.sqrt(self.reached) @ emphasis) * (1 + 1e-9) + 1e-9
        for pool in sorted(closed_pools(self.result), key=lambda each: len(each.pairings)):
            wanted = not self._stopped() and len(pool.members) > 1 and pool.pairings
            patterns = (
                patterns_of(self.result.instance, pool, emphasis, radius, self._stopped) if wanted else None
            )
            self.pools.append((pool, patterns))
        least = sum((pool.least_squares for pool, _ in self.pools), np.zeros(2))
        self.fences = {0.0: Fence(least[0]), 1.0: Fence(least[1])}
        for effort in (1, 2) if any(patterns for _, patterns in self.pools) else ():
            while not self._stopped() and (tilt := self._next_tilt(effort)) is not None:
                self._build_fence(tilt, effort)
        self.cut_short = self._stopped()

    def _next_tilt(self, effort: int) -> float | None:
        tilts = {"workload_sd": (0.0,), "perdiem_sd": (1.0,)}.get(self.figure) or self._lowest_corner()[1]
        for tilt in tilts:
            if self.fences[tilt].effort < effort:
                return tilt
        if len(tilts) == 1 or len(self.fences) >= _MOST_FENCES:
            return None
        low, high = (self.fences[tilt].point for tilt in tilts)
        if low is None or high is None:
            tilt = sum(tilts) / 2
        else:
            # A fence parallel to the chord between the points either cuts the corner or proves the chord.
            across, down = high[0] - low[0], low[1] - high[1]
            if min(across, down) <= 1e-10 * self.reached.sum():
                return None
            tilt = float(across / (across + down))
        return tilt if all(abs(tilt - known) > 1e-9 for known in self.fences) else None

    def _build_fence(self, tilt: float, effort: int) -> None:
        weights, least, points = _weights(tilt), 0.0, []
        for pool, patterns in self.pools:
            bound, point = float(weights @ pool.least_squares), pool.least_squares
            if patterns:
                seconds = (self.deadline - time.perf_counter()) / (1 if effort == 1 else 2)
                solved, found = patterns.least(weights, float(self.reached.sum()), effort == 2, seconds)
                points.append(found if solved >= bound or found is None else point)
                least += max(bound, solved)
            else:
                points.append(point)
                least += bound
        point_reached = None if any(each is None for each in points) else np.sum(np.array(points), axis=0)
        self.fences[tilt] = Fence(max(least, self.fences.get(tilt, Fence(0.0)).least), point_reached, effort)

    def _lowest_corner(self) -> tuple[float, tuple[float, ...]]:
        tilts = sorted(self.fences)
        normals = np.array([_weights(tilt) for tilt in tilts])
        levels = np.array([self.fences[tilt].least for tilt in tilts])
        lowest: tuple[float, tuple[float, ...]] = math.inf, ()
        for pair in map(list, combinations(range(len(tilts)), 2)):
            corner = np.linalg.solve(normals[pair], levels[pair])
            if np.all(normals @ corner >= levels - 1e-10 * self.reached.sum()):
                figure, sides = self._figure_at(corner), (tilts[pair[0]], tilts[pair[1]])
                # Where several fences meet in one corner, the two that lie closest describe it.
                if figure < lowest[0] * (1 - 1e-9) or (
                    figure <= lowest[0] * (1 + 1e-9) and np.ptp(sides) < np.ptp(lowest[1])
                ):
                    lowest = min(figure, lowest[0]), sides
        return lowest

    def least(self) -> float:
        figure = self._lowest_corner()[0]
        return figure if math.isfinite(figure) else 0.0

    @property
    def thorough(self) -> bool:
        """Whether every pool was bounded by a program over its lines."""
        solved = sum(
            bool(patterns) or len(pool.members) == 1 or not pool.pairings for pool, patterns in self.pools
        )
        return solved == len(self.result.fairness.pools) and not self.cut_short

    @property
    def method(self) -> str:
        listed = [patterns for _, patterns in self.pools if patterns]
        effort = max(fence.effort for fence in self.fences.values())
        rest = "rounding and sizes alone, having too many possible lines or sharing seats"
        if self.cut_short and not effort:
            return "The time ran out before anything but rounding and sizes could be used."
        if not listed or not effort:
            return f"The pools are bounded by {rest}."
        program = "an integer program" if effort == 2 else "a linear program"
        days = (
            ""
            if all(patterns.with_days for patterns in listed)
            else ", with days left out for pairings that recur"
        )
        others = len(self.result.fairness.pools) - len(listed)
        return f"From {program} over possible lines{days}." + (
            f" Other pools are bounded by {rest}." if others else ""
        )
