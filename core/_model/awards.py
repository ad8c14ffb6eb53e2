"""The definition of points and satisfaction, computed plainly from a roster."""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rosterx._model.fairness import pools_of
from rosterx._model.instance import Instance, Pairing
from rosterx._model.reach import reaches_of
from rosterx._model.wishes import days_taken, days_touched, wishes_of


@dataclass(frozen=True, slots=True, kw_only=True)
class Satisfaction:
    """Of some crew who have something at stake."""

    crew_count: int
    mean: float
    sd: float
    worst_tenth: float
    """The mean of the tenth who have least."""
    least: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Awards:
    """What a roster gives of the requests."""

    points: float
    by_crew: Mapping[str, float]
    """Every member's points."""
    times: tuple[int, ...]
    """For each of the instance's requests: how many matching pairings are flown, or its spans are free."""
    satisfaction: Mapping[str, float]
    """From 0 to 1, for each member whose points a roster can change."""
    overall: Satisfaction | None
    pools: Mapping[str, Satisfaction]


def awards_of(instance: Instance, lines: Mapping[str, Sequence[Pairing]]) -> Awards:
    wishes, times = wishes_of(instance), []
    earned: dict[str, list[float]] = {member.id: [] for member in instance.crew}
    flown, worked, crew = np.zeros(len(instance.pairings), dtype=bool), set(), None
    for request in instance.requests:
        if request.crew != crew:
            crew, flown[:] = request.crew, False
            flown[[wishes.place[each.id] for each in lines[crew]]] = True
            worked = days_touched(lines[crew]) | days_taken(instance.member_by_id[crew])
        if request.wish == "off":
            count = sum(map(worked.isdisjoint, wishes.matcher.spans(request.conditions)))
        else:
            count = int(np.count_nonzero(flown[wishes.matcher.pairings(request.conditions)]))
        times.append(count)
        earned[request.crew].append(count * request.points * (-1 if request.wish == "avoid" else 1))
    by_crew = {crew: math.fsum(own) + 0.0 for crew, own in earned.items()}
    satisfaction = {}
    for crew, (worst, best) in reaches_of(instance).items():
        if best > worst:
            units = by_crew[crew] / wishes.unit(instance.member_by_id[crew])
            satisfaction[crew] = round(min(max((units - worst) / (best - worst), 0.0), 1.0), 9)
    by_pool = {
        pool[0].pool: _summed_up([satisfaction[each.id] for each in pool if each.id in satisfaction])
        for pool in pools_of(instance)
    }
    return Awards(
        points=math.fsum(by_crew.values()),
        by_crew=by_crew,
        times=tuple(times),
        satisfaction={each.id: satisfaction[each.id] for each in instance.crew if each.id in satisfaction},
        overall=_summed_up(list(satisfaction.values())),
        pools={name: figures for name, figures in by_pool.items() if figures},
    )


def _summed_up(values: Sequence[float]) -> Satisfaction | None:
    if not values:
        return None
    return Satisfaction(
        crew_count=len(values),
        mean=statistics.fmean(values),
        sd=float(np.std(values, ddof=1)) if len(values) > 1 else 0.0,
        worst_tenth=statistics.fmean(sorted(values)[: math.ceil(len(values) / 10)]),
        least=min(values),
    )
