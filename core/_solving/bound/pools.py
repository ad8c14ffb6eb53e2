"""One pool's share-out as a bound sees it, and the bound that arithmetic alone gives."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from rosterx._engine.parts import divide
from rosterx._model.instance import Member, Pairing
from rosterx._model.result import Result
from rosterx._plugins.views.struct import Floats, FloatTable
from rosterx._solving.bound.precision import ROUNDING, grid_of


@dataclass(frozen=True)
class Pool:
    """Loads and targets have a column for workload and one for per diem, each times its scale."""

    members: Sequence[Member]
    pairings: Sequence[Pairing]
    counts: Sequence[int]
    """The filled seats of each pairing."""
    loads: FloatTable
    targets: FloatTable
    """What each member would fly to reach their fair share exactly."""
    held_squares: Floats
    """The sums of squares in the roster in hand."""
    least_squares: Floats


def closed_pools(result: Result, scales: Floats) -> Iterator[Pool]:
    """The pools whose totals are fixed, because no other pool could take their seats."""
    instance, fairness = result.instance, result.fairness
    for part in divide(instance):
        if len({(member.base, member.rank) for member in part.members}) > 1:
            continue
        filled = Counter(pairing.id for member in part.members for pairing in result.audit.lines[member.id])
        pairings = sorted((instance.pairing_by_id[each] for each in filled), key=lambda each: each.start)
        counts = [filled[each.id] for each in pairings]
        loads = np.reshape([(each.workload, each.perdiem) for each in pairings], (-1, 2))
        held = [fairness.members[member.id] for member in part.members]
        shares = np.array([(each.workload_share, each.perdiem_share) for each in held])
        excesses = (np.array([(each.workload, each.perdiem) for each in held]) - shares) * scales
        targets = (shares - [(each.prior_workload, each.prior_perdiem) for each in part.members]) * scales
        least = [
            _least_squares(
                np.repeat(loads[:, at], counts) * scale, targets[:, at], grid_of(loads[:, at]) * scale
            )
            for at, scale in enumerate(scales)
        ]
        yield Pool(
            part.members,
            pairings,
            counts,
            loads * scales,
            targets,
            np.sum(excesses**2, axis=0),
            np.array(least),
        )


def _least_squares(loads: Floats, targets: Floats, grid: float) -> float:
    """The best of three arguments, each of which ignores days."""
    oversize = math.fsum(np.maximum(loads - max(targets.max(), 0.0), 0) ** 2)
    idle = math.fsum(np.sort(targets**2)[: max(len(targets) - len(loads), 0)])
    return max(oversize + idle, _by_rounding(loads, targets, grid))


def _by_rounding(loads: Floats, targets: Floats, grid: float) -> float:
    """Members fly a multiple of the grid, and no less than nothing. Their excesses have a fixed sum."""
    reach = max(float(np.abs(targets).max()), grid)
    grid = grid if grid > ROUNDING * reach else 0.0
    surplus = math.fsum([*loads.tolist(), *(-targets).tolist()])
    off_grid = math.fsum(abs(math.remainder(load, grid)) for load in loads.tolist()) if grid else 0.0

    def relaxed(price: float) -> float:
        """At any price p, the sum of e² is that of (e - p)², plus 2p times the sum of e, less p² for each."""
        wanted = targets + price
        nearest = np.maximum(np.round(wanted / grid) * grid if grid else wanted, 0)
        doubt = off_grid + ROUNDING * (np.abs(wanted) + nearest)
        missed = np.maximum(np.abs(nearest - wanted) - doubt, 0)
        terms = math.fsum(missed**2), 2 * price * surplus, -len(targets) * price**2
        return sum(terms) - ROUNDING * sum(map(abs, terms))

    found = minimize_scalar(lambda part: -relaxed(part * reach), bounds=(-1, 1), options={"xatol": 1e-12})
    return max(0.0, relaxed(0.0), relaxed(float(found.x) * reach))
