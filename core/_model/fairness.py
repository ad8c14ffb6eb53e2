"""The definition of every fairness figure, computed plainly from a roster."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

from rosterx._model.instance import Assignment, Instance, Member, Pairing, once_for_an_instance

_WORKLOAD, _PERDIEM = attrgetter("workload"), attrgetter("perdiem")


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
    return measure_lines(instance, lines_of(instance, assignments))


def measure_lines(instance: Instance, lines: Mapping[str, Sequence[Pairing]]) -> Fairness:
    fractions = share_fractions(instance)
    loads, pools = {}, {}
    for pool in pools_of(instance):
        workloads = [math.fsum([m.prior_workload, *map(_WORKLOAD, lines[m.id])]) for m in pool]
        perdiems = [math.fsum([m.prior_perdiem, *map(_PERDIEM, lines[m.id])]) for m in pool]
        pool_workload, pool_perdiem = math.fsum(workloads), math.fsum(perdiems)
        for member, workload, perdiem in zip(pool, workloads, perdiems, strict=True):
            loads[member.id] = Load(
                block_hours=_block_inside(instance.days, lines[member.id]),
                workload=workload,
                perdiem=perdiem,
                workload_share=pool_workload * fractions[member.id],
                perdiem_share=pool_perdiem * fractions[member.id],
            )
        pools[pool[0].pool] = _spread(instance, [loads[member.id] for member in pool])
    members = {member.id: loads[member.id] for member in instance.crew}
    return Fairness(overall=_spread(instance, list(members.values())), pools=pools, members=members)


def _block_inside(days: int, line: Sequence[Pairing]) -> float:
    return math.fsum(
        [sum(each.block_by_day[: days - each.first_day]) for each in line if each.first_day < days]
    )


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
