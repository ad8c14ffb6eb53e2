"""One pool's share-out as a bound sees it, and the bound that arithmetic alone gives."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy.optimize import minimize_scalar

from rosterx._engine.parts import divide
from rosterx._model.fairness import scale
from rosterx._model.instance import Member, Pairing
from rosterx._model.result import Result
from rosterx._plugins.views.struct import Floats, FloatTable

_FINEST_GRID = 6000
"""Covers hundredths, minutes, and either cut pro rata by up to six days."""


@dataclass(frozen=True)
class Pool:
    """Loads and targets have a column for workload and one for per diem, each divided by its largest."""

    members: Sequence[Member]
    pairings: Sequence[Pairing]
    counts: Sequence[int]
    """The filled seats of each pairing."""
    loads: FloatTable
    targets: FloatTable
    """What each member would fly to reach their fair share exactly."""
    least_squares: Floats


def closed_pools(result: Result) -> Iterator[Pool]:
    """The pools whose totals are fixed, because no other pool could take their seats."""
    instance, fairness = result.instance, result.fairness
    largest = np.array([scale(instance.largest_workload), scale(instance.largest_perdiem)])
    for part in divide(instance):
        if len({(member.base, member.rank) for member in part.members}) > 1:
            continue
        filled = Counter(pairing.id for member in part.members for pairing in result.audit.lines[member.id])
        pairings = sorted((instance.pairing_by_id[each] for each in filled), key=lambda each: each.start)
        counts = [filled[each.id] for each in pairings]
        loads = np.reshape([(each.workload, each.perdiem) for each in pairings], (-1, 2))
        shares = [
            (fairness.members[m.id].workload_share, fairness.members[m.id].perdiem_share)
            for m in part.members
        ]
        targets = np.array(shares) - [(m.prior_workload, m.prior_perdiem) for m in part.members]
        least = [_least_squares(np.repeat(loads[:, each], counts), targets[:, each]) for each in range(2)]
        yield Pool(
            part.members, pairings, counts, loads / largest, targets / largest, np.array(least) / largest**2
        )


def _least_squares(loads: Floats, targets: Floats) -> float:
    """The best of three arguments, each of which ignores days."""
    oversize = np.sum(np.maximum(loads - max(targets.max(), 0.0), 0) ** 2)
    idle = np.sum(np.sort(targets**2)[: max(len(targets) - len(loads), 0)])
    return max(float(oversize + idle), _by_rounding(targets, _grid(loads)))


def _grid(loads: Floats) -> float:
    """The largest step that every load is a multiple of, or 0 if none is found."""
    fractions = {load: Fraction(load).limit_denominator(_FINEST_GRID) for load in np.unique(loads).tolist()}
    if any(abs(load - fraction) > 1e-12 * max(load, 1) for load, fraction in fractions.items()):
        return 0.0
    denominator = math.lcm(*(fraction.denominator for fraction in fractions.values()))
    return math.gcd(*(int(fraction * denominator) for fraction in fractions.values())) / denominator


def _by_rounding(targets: Floats, grid: float) -> float:
    """Members fly a multiple of the grid, and no less than nothing. Their excesses sum to 0, at any price."""

    def relaxed(price: float) -> float:
        flown = np.maximum(np.round((targets + price) / grid) * grid if grid else targets + price, 0)
        return float(np.sum((flown - targets) ** 2 - 2 * price * (flown - targets)))

    reach = max(float(np.abs(targets).max()), grid, 1e-9)
    found = minimize_scalar(lambda price: -relaxed(price), bounds=(-reach, reach), options={"xatol": 1e-12})
    return max(0.0, relaxed(0.0), relaxed(float(found.x)))
