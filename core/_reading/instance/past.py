"""Work of an earlier period, and its place on this period's clock."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from rosterx._checking.entries import trip_number
from rosterx._model.clock import MINUTES_PER_DAY, Clock
from rosterx._model.instance import Instance, Leg, Pairing
from rosterx._model.moving import moved
from rosterx._reading.crew.days import first_day_of
from rosterx._reading.limits import MAX_HISTORY_DAYS

# Beyond these, no message shows a pairing's details, and no window of a year or less cuts through a flight.
_DESCRIBED_DAYS, _FLIGHTS_KEPT_DAYS = 62, 400


class Past(NamedTuple):
    crew: str
    pairing: Pairing
    source: str
    perhaps_cut: bool = False


def moved_between(
    pairing: Pairing, earlier: Instance, instance: Instance, clock: Clock, undated_days: int = 0
) -> Pairing:
    """From one instance to a clock of another. Where only one has a zone, both are taken to be in it."""
    days = first_day_of(earlier, instance, undated_days)
    minutes = days * MINUTES_PER_DAY
    if earlier.utc_offset_minutes is None or instance.utc_offset_minutes is None:
        # It is the release that keeps its time on the wall, since the next rest runs from it.
        minutes = clock.minute(days, pairing.clock.wall(pairing.end)) - pairing.end
    else:
        minutes -= earlier.utc_offset_minutes - instance.utc_offset_minutes
    return moved(pairing, clock, minutes, days)


def once_each(change: Callable[..., Pairing]) -> Callable[..., Pairing]:
    """The same, but those who flew a pairing together go on sharing one object, which is changed once."""
    made: dict[Hashable, tuple[Pairing, Pairing, object]] = {}

    def changed(pairing: Pairing, **options: object) -> Pairing:
        key = id(pairing), *map(id, options.values())
        if key not in made:
            # The arguments are kept too, so that no other objects take their ids.
            made[key] = change(pairing, **options), pairing, options
        return made[key][0]

    return changed


def placing_between(earlier: Instance, instance: Instance, undated_days: int = 0) -> Callable[..., Pairing]:
    """Takes a pairing and a `clock`."""
    return once_each(partial(moved_between, earlier=earlier, instance=instance, undated_days=undated_days))


def misplaced(pairing: Pairing, instance: Instance) -> str | None:
    # Day 1 itself is allowed: a first flight just after midnight makes the day before it day 1.
    again = pairing.first_day == 0 and any(
        each.start == pairing.start and trip_number(each.id) == trip_number(pairing.id)
        for each in instance.pairings
    )
    if pairing.first_day > 0 or again:
        return f"is not before the period, which begins {instance.day_label(0)}. History is earlier flying"
    if pairing.first_day < -MAX_HISTORY_DAYS:
        return f"lies {-pairing.first_day:,} days before the period; history may go back {MAX_HISTORY_DAYS:,}"
    return None


def thinned(pairing: Pairing) -> Pairing:
    """History that is handed on from result to result sheds what no rule counts."""
    if pairing.last_day >= -_DESCRIBED_DAYS:
        return pairing
    kept = pairing.legs if pairing.last_day >= -_FLIGHTS_KEPT_DAYS else ()
    legs = tuple(Leg(departure=leg.departure, arrival=leg.arrival, deadhead=leg.deadhead) for leg in kept)
    return replace(pairing, legs=legs, extra={}, needs=(("", 1),), qualifications=frozenset())
