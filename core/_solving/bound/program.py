"""The best mix of a pool's lines, as a linear and as an integer program."""

import math
import time
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint, linprog, milp

from rosterx._plugins.views.struct import Floats, FloatTable, Ints
from rosterx._solving.bound.precision import ROUNDING

_MOST_WHOLE_COLUMNS = 1500
_COST_SCALE = 1e5
"""The solver sees the gap that is left to the roster in hand as this, far above its absolute tolerances."""
_DEAREST = 100 * _COST_SCALE
_TOLERANCE = 1e-3
"""Taken off the integer program's bound: HiGHS's gap of 1e-6 and 1e-7 for each column, several times over."""


@dataclass(frozen=True)
class Patterns:
    squares: FloatTable
    """For each column, a line for one class of members."""
    matrix: sparse.csc_array
    needed: Ints
    class_rows: Ints
    """For each column, the row that counts the members of its class."""
    with_days: bool

    def least(self, weights: Floats, held: float, whole: bool, seconds: float) -> tuple[float, Floats | None]:
        """A bound on the weighted sum of squares, and the point that attains it if the solver finished.

        `held` is that sum in the roster in hand. It sets the scale, and no bound rests on it.
        """
        deadline = time.perf_counter() + seconds
        least, costs = self._priced(self.squares @ weights, np.zeros(len(self.needed)))
        step = _step(held, least)
        relaxed: Any = linprog(
            _scaled(costs, step),
            A_eq=cast(Any, self.matrix),
            b_eq=self.needed,
            options={"time_limit": _left(deadline)},
        )
        if relaxed.status != 0:
            return least, None
        gained, costs = self._priced(costs, relaxed.eqlin.marginals * step)
        least += gained
        if not whole or np.allclose(relaxed.x, np.round(relaxed.x)):
            return least, relaxed.x @ self.squares
        gained, point = self._least_whole(costs, _step(held, least), deadline)
        return least + gained, point

    def _priced(self, costs: Floats, prices: Floats) -> tuple[float, Floats]:
        """A sum and new costs, none negative, such that every mix costs at least the sum plus its new costs.

        This holds for any prices of the rows, so poor duals can weaken a bound but never make it false.
        """
        rounding = ROUNDING * (np.abs(costs) + self.matrix.sum(axis=0) * (self.matrix.T @ np.abs(prices)))
        reduced = costs - self.matrix.T @ prices - rounding
        cheapest = np.zeros(len(prices))
        cheapest[self.class_rows] = np.inf
        np.minimum.at(cheapest, self.class_rows, reduced)
        terms = np.concatenate([prices * self.needed, cheapest * self.needed])
        return math.fsum(terms) - ROUNDING * math.fsum(np.abs(terms)), reduced - cheapest[self.class_rows]

    def _least_whole(self, costs: Floats, step: float, deadline: float) -> tuple[float, Floats | None]:
        kept, left_out = np.split(np.argsort(costs), [_MOST_WHOLE_COLUMNS])
        found = milp(
            _scaled(costs[kept], step),
            constraints=LinearConstraint(self.matrix[:, kept], self.needed, self.needed),
            integrality=np.ones(len(kept), dtype=int),
            options={"time_limit": _left(deadline), "mip_rel_gap": 0.0},
        )
        proven = (found.get("mip_dual_bound") if found.status in (0, 1) else None) or 0.0
        # A mix that uses a column left out costs at least that column.
        least = min(max(0.0, proven - _TOLERANCE) * step, costs[left_out].min(initial=np.inf))
        return float(least), found.x @ self.squares[kept] if found.status == 0 else None


def _step(held: float, least: float) -> float:
    """What a cost of 1 stands for in the solver."""
    return max(held - least, 1e-12 * held, 1e-100) / _COST_SCALE


def _scaled(costs: Floats, step: float) -> Floats:
    """To lower a cost keeps a bound true, and spares the solver a range that it cannot handle."""
    return np.minimum(costs / step, _DEAREST)


def _left(deadline: float) -> float:
    return max(deadline - time.perf_counter(), 1e-3)
