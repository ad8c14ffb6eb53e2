"""Draws a crew, and then as much flying as it can be given, so that a full roster is known to exist."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta
from itertools import islice
from typing import Any
from zoneinfo import ZoneInfo

import rosterx
from rosterx import InputError, Instance
from rosterx.instances.airline.lines import Line, Work
from rosterx.instances.airline.network import BASES, Trip, far_trip, near_trip
from rosterx.instances.draws import Draws, for_haul, require_whole

RULES = "easa"
_PILOTS = {"CA": 1, "FO": 1}
_FAR_SHARE = {"short": 0.0, "mixed": 0.25, "long": 1.0}
_PART_TIME_SHARE, _PART_TIMES = 0.15, (0.5, 0.75, 0.8)
# No pairing is long enough to begin before a leave and end after it.
_LEAVE_SHARE, _LEAVE_DAYS = 0.25, (5, 12)
_MONTH = 30
_FEWEST_TRIPS = 12

Rows = list[dict[str, Any]]


@dataclass(frozen=True)
class Airline:
    start: date
    days: int
    legs: Rows = field(default_factory=list)
    crew: Rows = field(default_factory=list)
    roster: Rows = field(default_factory=list)
    """It fills every seat, and is legal under `easa` and `faa-117`. It is not meant to be fair."""

    @property
    def arguments(self) -> dict[str, Any]:
        """Those of `rosterx.load`."""
        return {
            "source": self.legs,
            "crew": self.crew,
            "start": self.start,
            "days": self.days,
            "rules": RULES,
        }


def generate_airline(
    crew: int,
    *,
    bases: int = 1,
    ranks: Mapping[str, int] | None = None,
    haul: str = "mixed",
    block_hours: int = 85,
    start: date | str = "2027-06-01",
    days: int = 30,
    seed: int = 0,
    rules: Any = RULES,
) -> Instance:
    """A made-up airline with clock times and leave, which can be covered under `easa` and `faa-117`.

    `ranks` gives the seats on each pairing, `{"CA": 1, "FO": 1}` by default. `block_hours` is the most flying
    that there is for a full-time member in 30 days, on average: the higher, the tighter the crew.
    """
    made = make_airline(
        crew, bases=bases, ranks=ranks, haul=haul, block_hours=block_hours, start=start, days=days, seed=seed
    )
    return replace(
        rosterx.load(**made.arguments | {"rules": rules}), name=f"airline-{crew}{haul[0].upper()}-seed{seed}"
    )


def make_airline(
    crew: int,
    *,
    bases: int = 1,
    ranks: Mapping[str, int] | None = None,
    haul: str = "mixed",
    block_hours: int = 85,
    start: date | str = "2027-06-01",
    days: int = 30,
    seed: int = 0,
) -> Airline:
    """One seed gives the same tables in every release."""
    seats = _checked(_PILOTS if ranks is None else ranks)
    require_whole("number of bases", bases, 1, len(BASES))
    require_whole("number of crew, for these bases and ranks,", crew, bases * sum(seats.values()), 200_000)
    require_whole("block hours", block_hours, 1, 100)
    require_whole("number of days", days, 14, 184)
    far_share, draws, airline = for_haul(haul, _FAR_SHARE), Draws(seed), Airline(_day_one(start), days)
    # Each base is smaller than the one before.
    teams = _shared(crew // sum(seats.values()), [1 / (place + 1) for place in range(bases)])
    for base, size in zip(BASES, _shared(crew, teams, least=0), strict=False):
        sizes = _shared(size, list(seats.values()), least=0)
        pools = {
            rank: list(_hire(airline, base, rank, n, draws)) for rank, n in zip(seats, sizes, strict=True)
        }
        # No trip operates twice on a day, so there is one for each full crew.
        trips = [
            (far_trip if draws.chance(far_share) else near_trip)(base, draws)
            for _ in range(max(size // sum(seats.values()), _FEWEST_TRIPS))
        ]
        _schedule(airline, trips, pools, seats, block_hours * 60 / _MONTH, draws)
    if not airline.legs:
        raise InputError(f"{crew:,} crew are too few: there is no day on which they can fill every seat.")
    return airline


def _hire(airline: Airline, base: str, rank: str, count: int, draws: Draws) -> Iterator[Line]:
    for number in range(1, count + 1):
        fte = draws.one_of(_PART_TIMES) if draws.chance(_PART_TIME_SHARE) else 1
        length = draws.whole(*_LEAVE_DAYS) * draws.chance(_LEAVE_SHARE)
        first = draws.whole(0, airline.days - length)
        line = Line(f"{base}-{rank}-{number}", fte, range(first, first + length))
        leave = "..".join(str(airline.start + timedelta(day)) for day in (first, first + length - 1))
        airline.crew.append(
            {"crew": line.crew, "base": base, "rank": rank, "fte": fte, "leave": leave if length else ""}
        )
        yield line


def _schedule(
    airline: Airline,
    trips: list[Trip],
    pools: Mapping[str, list[Line]],
    seats: Mapping[str, int],
    minutes_a_day: float,
    draws: Draws,
) -> None:
    """Day by day, trips operate until the crew have their hours, each only if all its seats can be filled."""
    needs, owed = " ".join(f"{rank}:{count}" for rank, count in seats.items()), 0.0
    for day in range(airline.days):
        at_work = sum(line.fte for pool in pools.values() for line in pool if day not in line.leave)
        owed += minutes_a_day * at_work / sum(seats.values())
        # Whoever has flown least is asked first, and nobody begins two pairings on one day.
        free = {rank: sorted(pool, key=lambda line: line.load) for rank, pool in pools.items()}
        for number in sorted(range(len(trips)), key=lambda _: draws.between(0, 1)):
            if owed <= 0:
                break
            trip = trips[number].dated(airline.start + timedelta(day))
            work = _work(trip, airline.start)
            crew = {
                rank: list(islice((at for at, line in enumerate(free[rank]) if line.fits(work)), count))
                for rank, count in seats.items()
            }
            if any(len(crew[rank]) < count for rank, count in seats.items()):
                continue
            pairing = f"{trip.base}{number + 1}-{day + 1:02}"
            for line in (free[rank].pop(at) for rank in seats for at in reversed(crew[rank])):
                line.add(work)
                airline.roster.append({"pairing": pairing, "crew": line.crew})
            airline.legs.extend(_legs(pairing, needs, trip))
            owed -= work.block


def _work(trip: Trip, start: date) -> Work:
    zone = ZoneInfo(BASES[trip.base])
    first, last = (
        (datetime.fromtimestamp(60 * each, zone).date() - start).days for each in (trip.start, trip.end - 1)
    )
    return Work(trip.start, trip.end, first, last, trip.block_minutes, trip.duty_minutes, trip.is_far)


def _legs(pairing: str, needs: str, trip: Trip) -> Iterator[dict[str, str]]:
    for flight in (flight for duty in trip.duties for flight in duty):
        yield {
            "pairing": pairing,
            "base": trip.base,
            "needs": needs,
            "from": flight.origin,
            "to": flight.destination,
            "departure": f"{datetime.fromtimestamp(60 * flight.departure, UTC):%Y-%m-%d %H:%M}Z",
            "arrival": f"{datetime.fromtimestamp(60 * flight.arrival, UTC):%Y-%m-%d %H:%M}Z",
        }


def _shared(total: int, weights: list[float] | list[int], least: int = 1) -> list[int]:
    """Whole parts in proportion, each of `least` or more."""
    rest, whole = total - least * len(weights), sum(weights)
    parts = [least + int(rest * weight / whole) for weight in weights]
    return [part + (place < total - sum(parts)) for place, part in enumerate(parts)]


def _checked(ranks: Mapping[str, int]) -> Mapping[str, int]:
    if not isinstance(ranks, Mapping) or not ranks:
        raise InputError(f"The ranks must give the seats on a pairing, such as {_PILOTS}, not {ranks!r}.")
    for rank, count in ranks.items():
        if not (isinstance(rank, str) and re.fullmatch(r"[^\W\d_]\w*", rank)):
            raise InputError(f"The ranks must be single words that begin with a letter, not {rank!r}.")
        require_whole(f"seats of {rank}", count, 1, 100)
    if len({rank.casefold() for rank in ranks}) < len(ranks):
        raise InputError(f"The ranks must differ by more than their case: {', '.join(ranks)}.")
    require_whole("seats of all ranks together", sum(ranks.values()), 1, 100)
    return ranks


def _day_one(start: date | str) -> date:
    try:
        day = date.fromisoformat(str(start))
    except ValueError:
        day = date.min
    if not 2000 <= day.year <= 2099:
        raise InputError(
            f"The start must be a date from 2000 to 2099, such as 2027-06-01, not {str(start)!r}."
        )
    return day
