"""The definition of every fairness figure, computed plainly from a roster."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter

import numpy as np

from rosterx._base.records import from_columns
from rosterx._model.instance import Assignment, Instance, Member, Pairing, numbered, once_for_an_instance


@dataclass(frozen=True, slots=True, kw_only=True)
class Load:
    """One member's totals, with carried-over amounts included, and their fair shares."""

    block_hours: float
    workload: float
    perdiem: float
    workload_share: float
    perdiem_share: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Spread:
    """How far some crew lie from their fair shares."""

    crew_count: int
    workload_sd: float
    perdiem_sd: float
    total_sd: float


@dataclass(frozen=True, kw_only=True)
class Fairness:
    overall: Spread
    pools: Mapping[str, Spread]
    members: Mapping[str, Load]


def lines_of(instance: Instance, assignments: Iterable[Assignment]) -> dict[str, list[Pairing]]:
    """Each member's pairings in time order."""
    lines: dict[str, list[Pairing]] = {member.id: [] for member in instance.crew}
    pairings, by_start = instance.pairing_by_id, attrgetter("start")
    for pairing, crew in assignments:
        lines[crew].append(pairings[pairing])
    for line in lines.values():
        line.sort(key=by_start)
    return lines


def pools_of(instance: Instance) -> list[list[Member]]:
    pools = defaultdict(list)
    for member in instance.crew:
        pools[member.base, member.rank].append(member)
    return list(pools.values())


@once_for_an_instance
def share_fractions(instance: Instance) -> Mapping[str, float]:
    """The part of their pool's total that is each member's fair share."""
    fractions = {}
    for pool in pools_of(instance):
        presence = [member.fte * (instance.days - len(_days_away(member, instance.days))) for member in pool]
        whole = math.fsum(presence)
        for member, present in zip(pool, presence, strict=True):
            fractions[member.id] = present / whole if whole else 1 / len(pool)
    return fractions


def leave_days(member: Member, days: int) -> set[int]:
    return {day for first, last in member.leave for day in range(max(first, 0), min(last + 1, days))}


def _days_away(member: Member, days: int) -> set[int]:
    if not (member.leave or member.ground_duties):
        return set()
    grounded = {day for each in member.ground_duties for day in range(each.first_day, each.last_day + 1)}
    return leave_days(member, days) | grounded.intersection(range(days))


def scale(largest: float) -> float:
    """What a measure is divided by in total_sd. A measure that is zero throughout is left as it is."""
    return largest or 1.0


def measure(instance: Instance, assignments: Iterable[Assignment]) -> Fairness:
    places, members = numbered(instance, list(assignments))
    by_member = _amounts(instance).take(places[np.argsort(members)], 1).tolist()
    edges = [0, *np.cumsum(np.bincount(members, minlength=len(instance.crew))).tolist()]
    lines = {each.id: slice(*own) for each, own in zip(instance.crew, pairwise(edges), strict=True)}
    (block, workload_of, perdiem_of), fractions = by_member, share_fractions(instance)
    loads, pools = dict[str, Load](), {}
    for pool in pools_of(instance):
        workloads = [math.fsum([m.prior_workload, *workload_of[lines[m.id]]]) for m in pool]
        perdiems = [math.fsum([m.prior_perdiem, *perdiem_of[lines[m.id]]]) for m in pool]
        pool_workload, pool_perdiem = math.fsum(workloads), math.fsum(perdiems)
        own = from_columns(
            Load,
            block_hours=[math.fsum(block[lines[m.id]]) for m in pool],
            workload=workloads,
            perdiem=perdiems,
            workload_share=[pool_workload * fractions[m.id] for m in pool],
            perdiem_share=[pool_perdiem * fractions[m.id] for m in pool],
        )
        loads |= {member.id: load for member, load in zip(pool, own, strict=True)}
        pools[pool[0].pool] = _spread(instance, own)
    by_id = {member.id: loads[member.id] for member in instance.crew}
    return Fairness(overall=_spread(instance, list(by_id.values())), pools=pools, members=by_id)


@once_for_an_instance
def _amounts(instance: Instance) -> np.ndarray:
    """Rows of the pairings' block hours inside the period, workloads and per diems."""
    pairings, days = instance.pairings, instance.days
    block = [sum(each.block_by_day[: max(days - each.first_day, 0)]) for each in pairings]
    return np.array([block, [each.workload for each in pairings], [each.perdiem for each in pairings]], float)


def _spread(instance: Instance, loads: Sequence[Load]) -> Spread:
    return spread_of(
        instance,
        len(loads),
        math.fsum((load.workload - load.workload_share) ** 2 for load in loads),
        math.fsum((load.perdiem - load.perdiem_share) ** 2 for load in loads),
    )


def spread_of(instance: Instance, crew_count: int, workload_squares: float, perdiem_squares: float) -> Spread:
    """The figures for given sums of squared distances from fair share."""
    degrees = max(crew_count - 1, 1)
    workload_sd = math.sqrt(max(workload_squares, 0.0) / degrees)
    perdiem_sd = math.sqrt(max(perdiem_squares, 0.0) / degrees)
    total_sd = workload_sd / scale(instance.largest_workload) + perdiem_sd / scale(instance.largest_perdiem)
    return Spread(crew_count=crew_count, workload_sd=workload_sd, perdiem_sd=perdiem_sd, total_sd=total_sd)
