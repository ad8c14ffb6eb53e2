"""Which clock a member's body is on at each report of a pairing that they begin acclimatised to base."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from rosterx import Instance, Pairing
from rosterx.plugins.rules.local_time import HOUR

THEATER_DEGREES = 60
# ORO.FTL.105(1), Table 1: up to this many hours of difference, the hours that it takes to adapt.
_HOURS_TO_ADAPT = ((4 - 1e-9, 48), (6, 72), (9, 96), (12, 120))


class State(NamedTuple):
    ahead: int = 0
    """Minutes by which the clock that the tables are read on is ahead of the base's."""
    acclimatised: bool = True


def hours_apart(one: int, other: int) -> float:
    """Of two time differences in minutes, the short way round."""
    return abs((one - other + 12 * HOUR) % (24 * HOUR) - 12 * HOUR) / HOUR


def degrees_apart(one: float, other: float) -> float:
    return abs((one - other + 180) % 360 - 180)


def greatest_difference(pairing: Pairing) -> int:
    """Between base and any place of rest, in minutes east."""
    found = ((each.time_difference or 0) for each in pairing.duties[:-1])
    return max(((each + 12 * HOUR) % (24 * HOUR) - 12 * HOUR for each in found), key=abs, default=0)


def easa_states(pairing: Pairing) -> list[State]:
    """One for each duty."""
    states, reference, left_at = [State()], 0, pairing.start
    for before, duty in pairwise(pairing.duties):
        here = before.time_difference or 0
        apart, elapsed = hours_apart(here, reference), (duty.report - left_at) / HOUR
        if apart <= 2 or elapsed >= next(hours for most, hours in _HOURS_TO_ADAPT if apart <= most):
            reference, left_at = here, duty.report
        states.append(State(reference, reference == here or elapsed < 48))
    return states


def faa_states(pairing: Pairing) -> list[State]:
    """One for each duty, and a last one for the return."""
    states, ahead, home = [State()], 0, 0.0
    place, arrived = 0.0, pairing.start
    for before, report in zip(
        pairing.duties, [*(each.report for each in pairing.duties[1:]), pairing.end], strict=False
    ):
        here = before.longitude_difference or 0.0
        if degrees_apart(here, place) > THEATER_DEGREES:
            place, arrived = here, before.release
        settled = report - before.release >= 36 * HOUR or report - arrived >= 72 * HOUR
        if settled and degrees_apart(here, home) > THEATER_DEGREES:
            ahead, home = before.time_difference or 0, here
        states.append(State(ahead, degrees_apart(here, home) <= THEATER_DEGREES))
    return states


def notes_on_airports(instance: Instance) -> Iterator[str]:
    away = [each for each in instance.pairings if any(d.time_difference is None for d in each.duties[:-1])]
    if away:
        yield (
            f"The layovers of {len(away):,} pairing{'s' * (len(away) > 1)} are at no known airport, and are "
            "taken to be on the base's clock. If they are not, give --airports."
        )
