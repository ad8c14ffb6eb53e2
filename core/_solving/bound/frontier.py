"""Bounds total_sd by fencing in the pairs (sum of squares of workload, of per diem) that rosters can reach.

Each weighting of the two sums gives a straight fence, by adding up a bound for each pool. total_sd is
concave in the sums, so its least value behind the fences lies at a corner, where the next fence is put.

Loads are scaled so that the two roots add up to 1 in the roster in hand, whatever the units of the input.
A measure that does not count is scaled to 0.
"""

import math
import threading
import time
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rosterx._model.result import Result
from rosterx._plugins.views.struct import Floats
from rosterx._solving.bound.patterns import patterns_of
from rosterx._solving.bound.pools import Pool, closed_pools
from rosterx._solving.bound.precision import ROUNDING, Precision
from rosterx._solving.bound.program import Patterns

_MOST_FENCES = 40
_Line = tuple[Fraction, Fraction]
"""A fence's tilt and its least."""


class Fence(NamedTuple):
    """No roster has `weights(tilt) @ sums` below `least`."""

    least: float
    point: Floats | None = None
    """Where a relaxed roster touches it."""
    effort: int = 0
    """0 for arithmetic alone, 1 for the linear program, 2 for the integer program."""


def _weights(tilt: float) -> Floats:
    return np.array([1 - tilt, tilt])


def _corner(low: _Line, high: _Line) -> tuple[Fraction, Fraction]:
    """The sums of squares where two fences cross."""
    rise = (high[1] - low[1]) / (high[0] - low[0])
    workload = low[1] - rise * low[0]
    return workload, workload + rise


def _roots(workload: Fraction, perdiem: Fraction) -> float:
    return math.sqrt(max(float(workload), 0)) + math.sqrt(max(float(perdiem), 0))


class Frontier:
    def __init__(self, result: Result, figure: str, deadline: float, stop: threading.Event) -> None:
        self.result, self.figure, self.deadline, self.stop = result, figure, deadline, stop
        self.precision = Precision(result, figure)
        self.unit = self.precision.reached + self.precision.noise
        self.pools: list[tuple[Pool, Patterns | None]] = []
        self.fences = {0.0: Fence(0.0), 1.0: Fence(0.0)}
        self.cut_short = False

    def _stopped(self) -> bool:
        return self.stop.is_set() or time.perf_counter() > self.deadline

    def tighten(self) -> None:
        scales = np.array([slope / self.unit for slope in self.precision.slopes])
        if not (np.isfinite(scales).all() and scales.any()):
            return
        for pool in sorted(closed_pools(self.result, scales), key=lambda each: len(each.pairings)):
            wanted = not self._stopped() and len(pool.members) > 1 and pool.pairings
            patterns = patterns_of(self.result.instance, pool, self._stopped) if wanted else None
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
            if min(across, down) <= 1e-12 * max(*low, *high):
                return None
            tilt = float(across / (across + down))
        return tilt if all(abs(tilt - known) > 1e-9 for known in self.fences) else None

    def _build_fence(self, tilt: float, effort: int) -> None:
        weights, least, points = _weights(tilt), 0.0, []
        for pool, patterns in self.pools:
            bound, point = float(weights @ pool.least_squares), pool.least_squares
            if patterns:
                seconds = (self.deadline - time.perf_counter()) / (1 if effort == 1 else 2)
                solved, found = patterns.least(
                    weights, float(weights @ pool.held_squares), effort == 2, seconds
                )
                points.append(found if solved >= bound or found is None else point)
                least += max(bound, solved)
            else:
                points.append(point)
                least += bound
        point_reached = None if any(each is None for each in points) else np.sum(np.array(points), axis=0)
        self.fences[tilt] = Fence(max(least, self.fences.get(tilt, Fence(0.0)).least), point_reached, effort)

    def _lowest_corner(self) -> tuple[float, tuple[float, ...]]:
        """The least sum of roots at a corner, and the tilts that meet there."""
        # In exact fractions, since fences can be all but parallel.
        standing: list[_Line] = []
        for tilt in sorted(self.fences):
            line = Fraction(tilt), Fraction(self.fences[tilt].least)
            while len(standing) > 1 and _corner(*standing[-2:])[0] > _corner(standing[-1], line)[0]:
                standing.pop()
            standing.append(line)
        return min(
            (_roots(*_corner(low, high)), (float(low[0]), float(high[0]))) for low, high in pairwise(standing)
        )

    def least(self) -> float:
        roots = self._lowest_corner()[0] * (1 - ROUNDING * (1 + len(self.pools)))
        return max(roots * self.unit - self.precision.noise, 0.0) if roots else 0.0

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
