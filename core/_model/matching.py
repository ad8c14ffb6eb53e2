"""Which pairings and days a request is about."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property, reduce

import numpy as np

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._model.instance import Instance, Pairing
from rosterx._model.requests import Conditions

Places = np.ndarray[tuple[int], np.dtype[np.int32]]
"""Of pairings in `Instance.pairings`, rising."""


def _plain(text: str) -> str:
    return "".join(text.casefold().split())


def _layovers(pairing: Pairing) -> Iterator[str]:
    for duty in pairing.duties[:-1]:
        if landed := [leg for leg in pairing.legs if leg.departure < duty.release]:
            yield _plain(landed[-1].destination)


def _own_values(pairing: Pairing) -> Iterator[tuple[str, str]]:
    for header, text in pairing.extra.items():
        yield from ((_plain(header), _plain(each)) for each in (text, *text.split(", ")))


_KEYS: dict[str, Callable[[Pairing], Iterable[Hashable]]] = {
    "pairing": lambda each: (_plain(each.id), _plain(each.id.partition("@")[0])),
    "flight": lambda each: (_plain(leg.flight) for leg in each.legs if not leg.deadhead),
    "layover": _layovers,
    "day": lambda each: range(each.first_day, each.last_day + 1),
    "days": lambda each: (each.last_day - each.first_day + 1,),
    "column": _own_values,
}


class Matcher:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._indexes: dict[str, dict[Hashable, list[int]]] = {}
        self._found: dict[Conditions, Places] = {}

    def pairings(self, conditions: Conditions) -> Places:
        if conditions not in self._found:
            sets = list(self._sets(conditions)) or [np.arange(len(self.instance.pairings))]
            found = reduce(lambda one, other: np.intersect1d(one, other, assume_unique=True), sets)
            self._found[conditions] = found.astype(np.int32)
        return self._found[conditions]

    def spans(self, conditions: Conditions) -> list[tuple[int, ...]]:
        """Of a wish to be off: the sets of days that each earn its points when free."""
        if conditions.weekdays:
            return [(day,) for day in self._days(conditions, self.instance.days)]
        return [conditions.dates] if any(0 <= day < self.horizon for day in conditions.dates) else []

    @cached_property
    def horizon(self) -> int:
        """The period's days, and any after them that a pairing touches."""
        return max([self.instance.days, *(each.last_day + 1 for each in self.instance.pairings)])

    def _days(self, conditions: Conditions, end: int) -> list[int]:
        start, weekdays = self.instance.start, conditions.weekdays
        days = [day for day in conditions.dates or range(end) if 0 <= day < end]
        return [day for day in days if not weekdays or (start and (start.weekday() + day) % 7 in weekdays)]

    def _sets(self, conditions: Conditions) -> Iterator[np.ndarray]:
        for name in ("pairing", "flight", "layover"):
            if values := getattr(conditions, name):
                yield self._having(name, map(_plain, values))
        if conditions.days:
            yield self._having("days", conditions.days)
        if conditions.dates or conditions.weekdays:
            yield self._having("day", self._days(conditions, self.horizon))
        for header, values in conditions.columns:
            yield self._having("column", ((_plain(header), _plain(each)) for each in values))
        for moment, before, after in (
            (0, conditions.report_before, conditions.report_after),
            (1, conditions.release_before, conditions.release_after),
        ):
            if before is not None:
                yield np.flatnonzero(self._times_of_day[:, moment] < before)
            if after is not None:
                yield np.flatnonzero(self._times_of_day[:, moment] > after)

    @cached_property
    def _times_of_day(self) -> np.ndarray:
        """A release at midnight is the last minute of its day, which is how days are counted."""
        times = [
            (each.clock.wall(each.start), each.clock.wall(each.end - 1)) for each in self.instance.pairings
        ]
        return np.array(
            [(report % MINUTES_PER_DAY, release % MINUTES_PER_DAY + 1) for report, release in times]
        ).reshape(-1, 2)

    def _having(self, name: str, keys: Iterable[Hashable]) -> np.ndarray:
        if name not in self._indexes:
            index = defaultdict(list)
            for place, pairing in enumerate(self.instance.pairings):
                for key in set(_KEYS[name](pairing)):
                    index[key].append(place)
            self._indexes[name] = dict(index)
        lists = [self._indexes[name].get(key, []) for key in keys]
        places = lists[0] if len(lists) == 1 else sorted(set().union(*lists))
        return np.array(places, dtype=np.int32)
