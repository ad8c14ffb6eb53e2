"""Makes up seniority and requests. As in life, many crew want the same few days, layovers and trips."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any, TypeVar

from rosterx.instances.airline.network import LONGEST_DUTY
from rosterx.instances.airline.period import Airline, Rows
from rosterx.instances.draws import Draws

T = TypeVar("T")
Wish = dict[str, Any]

_HEADERS = (
    *("crew", "wish", "points", "dates", "weekdays", "pairing", "flight", "layover", "days"),
    *("report_before", "release_after", "activity"),
)
# A wish that can be met once is worth more than one that each of many pairings meets.
_ONCE, _OFTEN = (20, 30, 50, 100), (5, 10, 20)
# In a tiny airline there may not be enough different wishes.
_TRIES_FOR_A_WISH = 20


def add_wishes(periods: Sequence[Airline], count: int, draws: Draws) -> None:
    """With the seniority and the flight numbers that they need."""
    order = _shuffled([row["crew"] for row in periods[0].crew], draws)
    seniority = {crew: number for number, crew in enumerate(order, 1)}
    routes: dict[tuple[str, str], str] = {}
    for airline in periods:
        legs, crew = defaultdict[str, Rows](list), defaultdict[str, list[str]](list)
        for row in airline.legs:
            if "activity" not in row:
                row["flight"] = routes.setdefault((row["from"], row["to"]), f"XA{101 + len(routes)}")
            legs[row["base"]].append(row)
        for row in airline.crew:
            row["seniority"] = seniority[row["crew"]]
            crew[row["base"]].append(row["crew"])
        for base, ids in crew.items():
            tastes = _Tastes(airline, legs[base], draws)
            for member in ids:
                blank = dict.fromkeys(_HEADERS, "") | {"crew": member}
                airline.requests.extend(blank | wish for wish in tastes.wishes(count))


class _Tastes:
    """Of one base. Each list runs from the most wanted to the least."""

    def __init__(self, airline: Airline, legs: Rows, draws: Draws) -> None:
        self.draws = draws
        flights = [row for row in legs if "flight" in row]
        dates = _shuffled([airline.start + timedelta(day) for day in range(airline.days)], draws)
        self.dates = sorted(dates, key=lambda day: day.weekday() not in (4, 5))
        self.last_date = max(dates)
        self.layovers, self.flights, self.pairings = (
            _shuffled(sorted(set(values)), draws)
            for values in (
                (one["to"] for one, other in pairwise(flights) if _is_layover(one, other)),
                (row["flight"] for row in flights),
                (row["pairing"] for row in flights),
            )
        )
        # Each kind, with how common it is. One that this base gives no ground for is left out.
        kinds: list[tuple[Callable[[], Wish], int]] = [
            (self._days_off, 5),
            (self._weekdays_off, 2),
            (self._layover, 4 * bool(self.layovers)),
            (self._pairing, 2 * bool(flights)),
            (self._flight, 2 * bool(flights)),
            (self._length, 2),
            (self._times, 2),
            (self._standby, len(flights) < len(legs)),
        ]
        self.kinds = [kind for kind, weight in kinds for _ in range(weight)]

    def wishes(self, count: int) -> list[Wish]:
        """No two are about the same thing."""
        found: dict[tuple[Any, ...], Wish] = {}
        for _ in range(count * _TRIES_FOR_A_WISH):
            wish = self.draws.one_of(self.kinds)()
            found.setdefault(tuple(item for item in wish.items() if item[0] not in ("wish", "points")), wish)
            if len(found) == count:
                break
        return list(found.values())

    def _popular(self, choices: Sequence[T]) -> T:
        """The first quarter are half of all choices."""
        return choices[int(len(choices) * self.draws.between(0, 1) ** 2)]

    def _wish(self, wish: str, points: Sequence[int], **conditions: str) -> Wish:
        return {"wish": wish, "points": self.draws.one_of(points), **conditions}

    def _days_off(self) -> Wish:
        first = self._popular(self.dates)
        last = min(first + timedelta(self.draws.one_of((0, 0, 1, 1, 2, 3))), self.last_date)
        return self._wish("off", _ONCE, dates=f"{first}..{last}" if last > first else str(first))

    def _weekdays_off(self) -> Wish:
        return self._wish(
            "off", _OFTEN, weekdays=self._popular(("weekend", "Sun", "Sat", "Fri", "Wed", "Mon"))
        )

    def _layover(self) -> Wish:
        if self.draws.chance(0.75):
            return self._wish("fly", _OFTEN, layover=self._popular(self.layovers))
        return self._wish("avoid", _OFTEN, layover=self._popular(self.layovers[::-1]))

    def _pairing(self) -> Wish:
        return self._wish("fly", _ONCE, pairing=self._popular(self.pairings))

    def _flight(self) -> Wish:
        return self._wish(self.draws.one_of(("fly", "avoid")), _OFTEN, flight=self._popular(self.flights))

    def _length(self) -> Wish:
        wish, days = self._popular((("fly", "3+"), ("fly", "1"), ("avoid", "4+"), ("avoid", "1")))
        return self._wish(wish, _OFTEN, days=days)

    def _times(self) -> Wish:
        if self.draws.chance(0.6):
            return self._wish("avoid", _OFTEN, report_before=self.draws.one_of(("07:00", "08:00", "09:00")))
        return self._wish("avoid", _OFTEN, release_after=self.draws.one_of(("20:00", "22:00")))

    def _standby(self) -> Wish:
        return self._wish("avoid", _OFTEN, activity="standby")


def _is_layover(one: dict[str, Any], other: dict[str, Any]) -> bool:
    if one["pairing"] != other["pairing"] or one["to"] == one["base"]:
        return False
    between = datetime.fromisoformat(other["departure"]) - datetime.fromisoformat(one["arrival"])
    return between > timedelta(minutes=LONGEST_DUTY)


def _shuffled(items: list[T], draws: Draws) -> list[T]:
    return sorted(items, key=lambda _: draws.between(0, 1))
