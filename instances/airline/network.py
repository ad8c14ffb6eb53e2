"""Real airports, and made-up trips between them that keep the limits of `easa` and `faa-117` on one duty."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from rosterx.instances.draws import Draws

BASES = {
    "FRA": "Europe/Berlin",
    "LHR": "Europe/London",
    "MAD": "Europe/Madrid",
    "FCO": "Europe/Rome",
    "CPH": "Europe/Copenhagen",
    "CDG": "Europe/Paris",
    "VIE": "Europe/Vienna",
    "DUB": "Europe/Dublin",
}
# Degrees north and east. They stand here so that no library's update changes what a seed gives.
_PLACES = {
    "FRA": (50, 9), "LHR": (51, 0), "MAD": (40, -4), "FCO": (42, 12), "CPH": (56, 13), "CDG": (49, 3),
    "VIE": (48, 17), "DUB": (53, -6), "AMS": (52, 5), "ARN": (60, 18), "ATH": (38, 24), "BCN": (41, 2),
    "BER": (52, 14), "BUD": (47, 19), "EDI": (56, -3), "GVA": (46, 6), "HEL": (60, 25), "LIS": (39, -9),
    "MAN": (53, -2), "MLA": (36, 14), "MUC": (48, 12), "NCE": (44, 7), "OPO": (41, -9), "OSL": (60, 11),
    "OTP": (45, 26), "PMI": (40, 3), "RIX": (57, 24), "SVQ": (37, -6), "VCE": (46, 12), "WAW": (52, 21),
    "ABJ": (5, -4), "ACC": (6, 0), "ADD": (9, 39), "ALA": (43, 77), "BOS": (42, -71), "DOH": (25, 52),
    "DSS": (15, -17), "DXB": (25, 55), "JED": (22, 39), "JFK": (41, -74), "LOS": (7, 3), "MCT": (24, 58),
    "TAS": (41, 69), "YHZ": (45, -64), "YUL": (45, -74),
}  # fmt: skip
LANGUAGES = {
    "FR": ("ABJ", "DSS", "GVA", "NCE", "YUL"),
    "AR": ("DOH", "DXB", "JED", "MCT"),
    "ES": ("BCN", "PMI", "SVQ"),
    "PT": ("LIS", "OPO"),
}
"""Each with the airports for which a speaker must be on board."""

# All in minutes. The first two are what the reader takes them to be.
REPORT, RELEASE = 60, 30
DAY = 24 * 60
LONGEST_DUTY = 11 * 60
_MOST_BLOCK_IN_A_DUTY = 8 * 60
_NEAR_BLOCK = range(55, 181)
# With no extra pilot, a far flight must fit the shortest FDP of either preset.
_FAR_BLOCK = range(300, 451)
_FIRST_REPORT, _LAST_RELEASE = 6 * 60, 23 * 60 + 30
# An hour more than is due, for the night on which the clocks go forward.
_SHORTEST_LAYOVER = 13 * 60


class Flight(NamedTuple):
    origin: str
    destination: str
    departure: int
    arrival: int


@dataclass(frozen=True)
class Trip:
    """Its duties. Times are minutes from its first midnight at base, or from 1970 once it is `dated`."""

    base: str
    duties: tuple[tuple[Flight, ...], ...]
    is_far: bool

    @property
    def start(self) -> int:
        return self.duties[0][0].departure - REPORT

    @property
    def end(self) -> int:
        return self.duties[-1][-1].arrival + RELEASE

    @property
    def block_minutes(self) -> int:
        return sum(map(_block_of, self.duties))

    @property
    def duty_minutes(self) -> int:
        return sum(map(_length_of, self.duties))

    def dated(self, day: date) -> "Trip":
        """Each duty begins at its usual time on the base's clock."""
        midnight, duties = datetime.combine(day, time(), ZoneInfo(BASES[self.base])), []
        for duty in self.duties:
            leaves = duty[0].departure
            shift = int((midnight + timedelta(minutes=leaves)).timestamp()) // 60 - leaves
            duties.append(_shifted(duty, shift))
        return Trip(self.base, tuple(duties), self.is_far)


def far_trip(base: str, draws: Draws) -> Trip:
    """Out, a layover of one or two days, and back."""
    there = draws.one_of(_within(base, _FAR_BLOCK))
    out = _shifted(_flights([base, there], draws), _minutes(draws, 9 * 60, 22 * 60))
    layover = _minutes(draws, 20 * 60, 30 * 60) + DAY * draws.chance(0.3)
    return Trip(base, (out, _shifted(_flights([there, base], draws), out[0].arrival + layover)), True)


def near_trip(base: str, draws: Draws) -> Trip:
    """One to four days of up to four flights, each to or from the base, with no night work."""
    days, place = draws.one_of((1, 1, 1, 2, 2, 3, 3, 4)), base
    duties: list[tuple[Flight, ...]] = []
    for day in range(days):
        rested = duties[-1][-1].arrival + RELEASE + _SHORTEST_LAYOVER if duties else 0
        first, last = max(day * DAY + _FIRST_REPORT, rested), day * DAY + _LAST_RELEASE
        while True:
            duty = _flights(_stops(base, place, day == days - 1, draws), draws)
            if (
                _length_of(duty) <= min(LONGEST_DUTY, last - first)
                and _block_of(duty) <= _MOST_BLOCK_IN_A_DUTY
            ):
                break
        duties.append(_shifted(duty, _minutes(draws, first, last - _length_of(duty)) + REPORT))
        place = duty[-1].destination
    return Trip(base, tuple(duties), False)


def language_of(trip: Trip, languages: Sequence[str]) -> str:
    """The first that one of its airports calls for, if any."""
    stops = {flight.destination for duty in trip.duties for flight in duty}
    return next((each for each in languages if not stops.isdisjoint(LANGUAGES[each])), "")


def _stops(base: str, place: str, ends_at_base: bool, draws: Draws) -> list[str]:
    stops = [place]
    for _ in range((2 if (place == base) == ends_at_base else 1) + 2 * draws.chance(0.7)):
        stops.append(draws.one_of(_within(base, _NEAR_BLOCK)) if stops[-1] == base else base)
    return stops


def _flights(stops: list[str], draws: Draws) -> tuple[Flight, ...]:
    flights, minute = [], 0
    for origin, destination in pairwise(stops):
        flights.append(Flight(origin, destination, minute, minute + _block(origin, destination)))
        minute = flights[-1].arrival + _minutes(draws, 40, 75)
    return tuple(flights)


def _shifted(duty: tuple[Flight, ...], minutes: int) -> tuple[Flight, ...]:
    return tuple(Flight(*each[:2], each.departure + minutes, each.arrival + minutes) for each in duty)


def _length_of(duty: tuple[Flight, ...]) -> int:
    return REPORT + duty[-1].arrival - duty[0].departure + RELEASE


def _block_of(duty: tuple[Flight, ...]) -> int:
    return sum(each.arrival - each.departure for each in duty)


def _minutes(draws: Draws, low: int, high: int) -> int:
    return 5 * draws.whole(low // 5, high // 5)


@cache
def _within(base: str, block: range) -> list[str]:
    return [code for code in _PLACES if _block(base, code) in block]


@cache
def _block(origin: str, destination: str) -> int:
    """Half an hour, and the great circle at 820 km/h."""
    north, east, to_north, to_east = map(math.radians, (*_PLACES[origin], *_PLACES[destination]))
    across = math.cos(north) * math.cos(to_north) * math.cos(to_east - east)
    kilometres = 6371 * math.acos(min(math.sin(north) * math.sin(to_north) + across, 1))
    return 5 * round((30 + 60 * kilometres / 820) / 5)
