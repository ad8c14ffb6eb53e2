"""Every line that a member of a small pool could fly in a better roster."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from rosterx._checking.checker import line_breaches
from rosterx._model.instance import Instance, Member
from rosterx._plugins.queries import is_built_in
from rosterx._plugins.rest import rests_after
from rosterx._plugins.views.struct import Floats, FloatTable, Ints
from rosterx._solving.bound.pools import Pool
from rosterx._solving.bound.program import Patterns

_MOST_PARTIAL_LINES = 300_000
_MOST_COLUMNS = 25_000
_BEFORE_ALL = -(2**62)
_RADIUS = 1 + 1e-9
"""In a roster as good as the one in hand, no member's two scaled distances from fair share add up to more."""


class Kinds(NamedTuple):
    """What lines are made of: single pairings in time order, or classes of equal load with days ignored."""

    loads: FloatTable
    counts: Ints
    most_in_a_line: Ints
    start: Ints
    ready: Ints


def patterns_of(instance: Instance, pool: Pool, stopped: Callable[[], bool]) -> Patterns | None:
    """The lines that lie near enough to fair share. None if there are too many."""
    plain = replace(instance, rules=tuple(rule for rule in instance.rules if is_built_in(rule)))
    singles = Kinds(
        pool.loads,
        np.array(pool.counts, dtype=int),
        np.ones(len(pool.counts), dtype=int),
        np.array([each.start for each in pool.pairings], dtype=int),
        np.add([each.end for each in pool.pairings], rests_after(instance.rules, pool.pairings)).astype(int),
    )

    def legal(member: Member, line: Sequence[int]) -> bool:
        return not any(line_breaches(plain, member, [pool.pairings[kind] for kind in line]))

    return _gather(pool, singles, stopped, legal) or _gather(pool, _classes(singles), stopped, None)


def _classes(singles: Kinds) -> Kinds:
    """Pairings of equal load become one kind without a time. A pairing like no other keeps its time."""
    _, first, number = np.unique(singles.loads, axis=0, return_index=True, return_inverse=True)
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
        lines = _lines(kinds, np.array(target), _MOST_COLUMNS - len(columns))
        if lines is None:
            return None
        for line, excess in lines:
            if stopped():
                return None
            if not legal or legal(member, line):
                columns.append([*line, len(kinds.counts) + number])
                squares.append(excess**2)
    if not columns:
        return None
    needed = np.array([*kinds.counts, *alike.values()])
    # Older versions of scipy hand these to HiGHS as they are, and it takes 32 bits only.
    rows = np.array([row for column in columns for row in column], dtype=np.int32)
    places = np.repeat(np.arange(len(columns), dtype=np.int32), [len(column) for column in columns])
    matrix = sparse.csc_array((np.ones(len(rows)), (rows, places)), shape=(len(needed), len(columns)))
    class_rows = np.array([column[-1] for column in columns])
    return Patterns(np.array(squares), matrix, needed, class_rows, with_days=bool(legal))


def _lines(kinds: Kinds, target: Floats, most: int) -> list[tuple[list[int], Floats]] | None:
    """Grow all lines at once, a kind at a time. Each is stored as an earlier line plus one kind."""
    excess, free = -target[np.newaxis], np.array([_BEFORE_ALL])
    parent, added = np.array([-1]), np.array([-1])
    for kind, load in enumerate(kinds.loads):
        growing = np.flatnonzero(free <= kinds.start[kind])
        for _ in range(kinds.most_in_a_line[kind]):
            growing = growing[np.maximum(excess[growing] + load, 0).sum(axis=1) <= _RADIUS]
            if len(parent) + len(growing) > _MOST_PARTIAL_LINES:
                return None
            excess = np.concatenate([excess, excess[growing] + load])
            free = np.concatenate([free, np.full(len(growing), kinds.ready[kind])])
            added = np.concatenate([added, np.full(len(growing), kind)])
            parent, growing = np.concatenate([parent, growing]), len(parent) + np.arange(len(growing))
            if not len(growing):
                break
    near = np.flatnonzero(np.abs(excess).sum(axis=1) <= _RADIUS)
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
