"""Makes up instances from a seed: one base, and routes that are flown every day, as in TA84M."""

import math
from dataclasses import dataclass, replace
from typing import Any

import rosterx
from rosterx import Instance
from rosterx.instances.draws import Draws, for_haul, require_whole

RULES = "thesis"


@dataclass(frozen=True)
class _Reach:
    """The ranges from which a route is drawn."""

    block_hours: tuple[float, float]
    days: tuple[int, int]
    burden: tuple[float, float]
    """The part of the workload that is not block hours."""


_SHORT = _Reach(block_hours=(2, 9), days=(1, 2), burden=(20, 38))
_MEDIUM = _Reach(block_hours=(9, 17), days=(2, 3), burden=(36, 50))
_LONG = _Reach(block_hours=(17, 25), days=(3, 4), burden=(45, 62))
_PERDIEM_A_DAY = (1000, 4500)

_ROUTES = {"short": (_SHORT,), "mixed": (_SHORT, _LONG, _SHORT, _MEDIUM), "long": (_LONG,)}
# About what the thesis's nine instances have.
_DAYS_FROM_TRIP_TO_TRIP = {"short": 5.6, "mixed": 6.0, "long": 7.0}


def pairing_rows(pairings: int, *, haul: str, days: int, seed: int) -> list[dict[str, Any]]:
    """A day table. One seed gives the same table in every release."""
    require_whole("number of pairings", pairings, 1, 1_000_000)
    require_whole("number of days", days, 1, 1000)
    draws, reaches = Draws(seed), for_haul(haul, _ROUTES)
    route_count = max(math.ceil(pairings / days), len(reaches), 3)
    routes = [_route(number, reaches[number % len(reaches)], draws) for number in range(route_count)]
    return [
        {"pairing": number + 1, "day": number * days // pairings + 1, **routes[number % route_count]}
        for number in range(pairings)
    ]


def _route(number: int, reach: _Reach, draws: Draws) -> dict[str, Any]:
    block_hours = round(draws.between(*reach.block_hours), 2)
    days = int(draws.between(reach.days[0], reach.days[1] + 1))
    return {
        "days": days,
        "block_hours": block_hours,
        "workload": round(block_hours + int(draws.between(*reach.burden)), 2),
        "perdiem": round(days * draws.between(*_PERDIEM_A_DAY), 2),
        "station": f"S{number + 1}",
    }


def generate(
    pairings: int, *, crew: int | None = None, haul: str = "mixed", days: int = 14, seed: int = 0
) -> Instance:
    """A made-up instance of `short`, `mixed` or `long` haul, under the thesis's rules.

    Left out, `crew` is a number that can cover every pairing. If it is given, and no full roster is
    found for so few, the instance has a note that says so.
    """
    rows = pairing_rows(pairings, haul=haul, days=days, seed=seed)

    def staffed(count: int) -> Instance:
        instance = rosterx.load(rows, crew=count, days=days, rules=RULES)
        return replace(instance, name=f"synthetic-{pairings}{haul[0].upper()}-seed{seed}", notes=())

    if crew is not None and _is_covered_in_turn(asked := staffed(crew)):
        return asked
    usual = min(math.ceil(pairings / days * _DAYS_FROM_TRIP_TO_TRIP[haul]), pairings)
    enough = staffed(max(usual, crew or 0))
    while not _is_covered_in_turn(enough):
        enough = staffed(min(math.ceil(len(enough.crew) * 1.05), pairings))
    if crew is None:
        return enough
    note = f"{crew:,} crew may be too few to cover every pairing; {len(enough.crew):,} are enough."
    return replace(asked, notes=(note,))


def _is_covered_in_turn(instance: Instance) -> bool:
    """Whether dealing the pairings out in turn is legal, which proves that all can be covered."""
    crew = instance.crew
    dealt = [(pairing.id, crew[at % len(crew)].id) for at, pairing in enumerate(instance.pairings)]
    return rosterx.check(instance, dealt).legal
