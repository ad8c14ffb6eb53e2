"""Every line that a member of a small pool could fly in a better roster, and the best mix of them."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, cast

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint, linprog, milp

from rosterx._checking.checker import line_breaches
from rosterx._model.instance import Instance, Member
from rosterx._plugins.kinds import is_built_in
from rosterx._plugins.rest import rest_after
from rosterx._plugins.views.struct import Floats, FloatTable, Ints
from rosterx._solving.bound.pools import Pool

_MOST_PARTIAL_LINES = 300_000
_MOST_COLUMNS = 25_000
_MOST_WHOLE_COLUMNS = 1500
_BEFORE_ALL = -(2**62)
_COST_SCALE = 1e4
"""Costs are scaled so that the roster in hand costs this, far above the solver's absolute tolerances."""


class Kinds(NamedTuple):
    """What lines are made of: single pairings in time order, or classes of equal load with days ignored."""

    loads: FloatTable
    counts: Ints
    most_in_a_line: Ints
    start: Ints
    ready: Ints


@dataclass(frozen=True)
class Patterns:
    squares: FloatTable
    """For each column, a line for one class of members."""
    matrix: sparse.csc_array
    needed: Ints
    with_days: bool

    def least(
        self, weights: Floats, ceiling: float, whole: bool, seconds: float
    ) -> tuple[float, Floats | None]:
        """A bound on the weighted sum of squares, and the point that attains it if the solver finished."""
        began, factor = time.perf_counter(), _COST_SCALE / max(ceiling, 1e-12)
        costs = self.squares @ weights * factor
        relaxed: Any = linprog(
            costs, A_eq=cast(Any, self.matrix), b_eq=self.needed, options={"time_limit": max(seconds, 1e-3)}
        )
        if relaxed.status != 0:
            return 0.0, None
        if not whole or np.allclose(relaxed.x, np.round(relaxed.x)):
            return float(relaxed.fun) / factor, relaxed.x @ self.squares
        # A mix that uses a column left out costs at least the relaxation plus that column's reduced cost.
        reduced = costs - self.matrix.T @ relaxed.eqlin.marginals
        kept, left_out = np.split(np.argsort(reduced), [_MOST_WHOLE_COLUMNS])
        otherwise = relaxed.fun + reduced[left_out].min(initial=np.inf)
        found = milp(
            costs[kept],
            constraints=LinearConstraint(self.matrix[:, kept], self.needed, self.needed),
            integrality=np.ones(len(kept), dtype=int),
            options={"time_limit": max(seconds - (time.perf_counter() - began), 1e-3), "mip_rel_gap": 0.0},
        )
        proven = found.get("mip_dual_bound") if found.status in (0, 1) else None
        least = max(relaxed.fun, min(otherwise, proven or 0.0))
        return float(least) / factor, found.x @ self.squares[kept] if found.status == 0 else None


def patterns_of(
    instance: Instance, pool: Pool, emphasis: Floats, radius: float, stopped: Callable[[], bool]
) -> Patterns | None:
    """Lines whose weighted distance from fair share is within `radius`. None if there are too many."""
    plain = replace(instance, rules=tuple(rule for rule in instance.rules if is_built_in(rule)))
    singles = Kinds(
        pool.loads,
        np.array(pool.counts, dtype=int),
        np.ones(len(pool.counts), dtype=int),
        np.array([each.start for each in pool.pairings], dtype=int),
        np.array([each.end + rest_after(instance.rules, each) for each in pool.pairings], dtype=int),
    )

    def legal(member: Member, line: Sequence[int]) -> bool:
        return not any(line_breaches(plain, member, [pool.pairings[kind] for kind in line]))

    return _gather(pool, singles, emphasis, radius, stopped, legal) or _gather(
        pool, _classes(singles, emphasis), emphasis, radius, stopped, None
    )


def _classes(singles: Kinds, emphasis: Floats) -> Kinds:
    """Pairings of equal load become one kind without a time. A pairing like no other keeps its time."""
    _, first, number = np.unique(singles.loads * emphasis, axis=0, return_index=True, return_inverse=True)
    sizes = np.bincount(number.reshape(-1))
    counts = np.bincount(number.reshape(-1), singles.counts).astype(int)
    start, ready = (
        np.where(sizes == 1, times[first], _BEFORE_ALL) for times in (singles.start, singles.ready)
    )
    order = np.argsort(start, kind="stable")
    return Kinds(singles.loads[first][order], counts[order], sizes[order], start[order], ready[order])


def _gather(
    pool: Pool,
    kinds: Kinds,
    emphasis: Floats,
    radius: float,
    stopped: Callable[[], bool],
    legal: Callable[[Member, Sequence[int]], bool] | None,
) -> Patterns | None:
    alike = Counter(
        (tuple(target), replace(member, id="", extra={}) if legal else Member(id=""))
        for member, target in zip(pool.members, pool.targets.tolist(), strict=True)
    )
    columns: list[list[int]] = []
    squares: list[Floats] = []
    for number, (target, member) in enumerate(alike):
        lines = _lines(kinds, np.array(target), emphasis, radius, _MOST_COLUMNS - len(columns))
        if lines is None:
            return None
        for line, excess in lines:
            if stopped():
                return None
            if not legal or legal(member, line):
                columns.append([*line, len(kinds.counts) + number])
                squares.append(excess**2)
    needed = np.array([*kinds.counts, *alike.values()])
    rows = [row for column in columns for row in column]
    places = np.repeat(np.arange(len(columns)), [len(column) for column in columns])
    matrix = sparse.csc_array((np.ones(len(rows)), (rows, places)), shape=(len(needed), len(columns)))
    return Patterns(np.array(squares), matrix, needed, with_days=bool(legal))


def _lines(
    kinds: Kinds, target: Floats, emphasis: Floats, radius: float, most: int
) -> list[tuple[list[int], Floats]] | None:
    """Grow all lines at once, a kind at a time. Each is stored as an earlier line plus one kind."""
    excess, free = -target[np.newaxis], np.array([_BEFORE_ALL])
    parent, added = np.array([-1]), np.array([-1])
    for kind, load in enumerate(kinds.loads):
        growing = np.flatnonzero(free <= kinds.start[kind])
        for _ in range(kinds.most_in_a_line[kind]):
            growing = growing[np.maximum(excess[growing] + load, 0) @ emphasis <= radius]
            if len(parent) + len(growing) > _MOST_PARTIAL_LINES:
                return None
            excess = np.concatenate([excess, excess[growing] + load])
            free = np.concatenate([free, np.full(len(growing), kinds.ready[kind])])
            added = np.concatenate([added, np.full(len(growing), kind)])
            parent, growing = np.concatenate([parent, growing]), len(parent) + np.arange(len(growing))
            if not len(growing):
                break
    near = np.flatnonzero(np.abs(excess) @ emphasis <= radius)
    if len(near) > most:
        return None
    lines = []
    for end in near:
        line, at = [], end
        while at:
            line.append(int(added[at]))
            at = parent[at]
        lines.append((line[::-1], excess[end]))
    return lines
