"""Which pairings and days a request is about."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from datetime import timedelta
from functools import cached_property, lru_cache, reduce
from typing import Generic, TypeVar

import numpy as np

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._model.instance import Instance, Pairing
from rosterx._model.requests import Conditions

T = TypeVar("T")
Places = np.ndarray[tuple[int], np.dtype[np.intp]]
"""Of pairings in `Instance.pairings`, rising."""
_Index = dict[Hashable, list[int]]


@lru_cache(maxsize=65_536)
def plain(text: str) -> str:
    """Without case and spaces."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def _unpadded(text: str) -> str:
    """A spreadsheet drops the zero of 0640, and a data frame makes it 640.0."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", plain(text).removesuffix(".0"))


def _ids(pairing: Pairing) -> Iterator[str]:
    """A number stands for each time that it operates, and may be dated though it operates only once."""
    number, start = pairing.id.partition("@")[0], pairing.clock.start
    day = pairing.clock.day(pairing.legs[0].departure if pairing.legs else pairing.start)
    yield from (pairing.id, number, f"{number}@{start + timedelta(day) if start else f'day{day + 1}'}")


def _layovers(pairing: Pairing) -> Iterator[str]:
    for duty in pairing.duties[:-1]:
        if landed := [leg for leg in pairing.legs if leg.departure < duty.release]:
            yield landed[-1].destination


def _own_values(header: str, pairing: Pairing) -> Iterator[str]:
    if header in _TAKEN:
        yield from _TAKEN[header](pairing)
    for text in (text for name, text in pairing.extra.items() if plain(name) == header):
        yield from (text, *re.split(r"[,;|\n]", text), *re.split(r"[,;|\n]|(?<!\d)/|/(?!\d)", text))


_NAMES: dict[str, Callable[[Pairing], Iterable[str]]] = {
    "pairing": _ids,
    "flight": lambda each: (leg.flight for leg in each.legs if not leg.deadhead),
    "layover": _layovers,
}
# Columns of the input that the reader has taken, and so are not in `extra`.
_TAKEN: dict[str, Callable[[Pairing], Iterable[str]]] = {
    "base": lambda each: (each.base,),
    "activity": lambda each: (each.activity,),
    "qualification": lambda each: each.qualifications,
    "destination": lambda each: (leg.destination for leg in each.legs[:-1] or each.legs),
}


class _Answers(Generic[T]):
    """Equal conditions are mostly one object, which is far quicker to tell by than their values."""

    def __init__(self) -> None:
        self._by_value: dict[Conditions, T] = {}
        # The conditions are kept, so that no other object takes their id.
        self._by_id: dict[int, tuple[T, Conditions]] = {}

    def of(self, conditions: Conditions, find: Callable[[Conditions], T]) -> T:
        if (known := self._by_id.get(id(conditions))) is None:
            if conditions not in self._by_value:
                self._by_value[conditions] = find(conditions)
            known = self._by_id[id(conditions)] = self._by_value[conditions], conditions
        return known[0]


class Matcher:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._indexes: dict[Hashable, _Index] = {}
        self._pairings, self._spans = _Answers[Places](), _Answers[Sequence[tuple[int, ...]]]()

    def pairings(self, conditions: Conditions) -> Places:
        return self._pairings.of(conditions, self._pairings_of)

    def among(self, places: np.ndarray) -> Callable[[Conditions], Places]:
        """As `pairings`, but only of these, and by their number among them."""
        numbers, known = np.full(len(self.instance.pairings), -1), dict[int, Places]()
        numbers[places] = np.arange(len(places))

        def matching(conditions: Conditions) -> Places:
            if (found := known.get(id(conditions))) is None:
                found = numbers[self.pairings(conditions)]
                found = known[id(conditions)] = found[found >= 0]
            return found

        return matching

    def spans(self, conditions: Conditions) -> Sequence[tuple[int, ...]]:
        """Of a wish to be off: the sets of days that each earn its points when free."""
        return self._spans.of(conditions, self._spans_of)

    def _pairings_of(self, conditions: Conditions) -> Places:
        sets = list(self._sets(conditions)) or [np.arange(len(self.instance.pairings))]
        common = reduce(lambda one, other: np.intersect1d(one, other, assume_unique=True), sets)
        return common.astype(np.intp)

    def _spans_of(self, conditions: Conditions) -> Sequence[tuple[int, ...]]:
        if conditions.weekdays:
            return [(day,) for day in self._days(conditions, self.instance.days)]
        days = self._days(conditions, self.horizon) if conditions.dates else []
        return [tuple(days)] if days else []

    def knows(self, name: str, value: str, *, own: bool = False) -> bool:
        """Whether any pairing has this id, flight or layover, or this value in a column of its `own`."""
        return bool(self._named(name, value, own))

    @cached_property
    def horizon(self) -> int:
        """The period's days, and any after them that a pairing touches."""
        return max([self.instance.days, *(each.last_day + 1 for each in self.instance.pairings)])

    def _days(self, conditions: Conditions, end: int) -> list[int]:
        start, weekdays = self.instance.start, conditions.weekdays
        days = [day for day in conditions.dates or range(end) if 0 <= day < end]
        return [day for day in days if not weekdays or (start and (start.weekday() + day) % 7 in weekdays)]

    def _sets(self, conditions: Conditions) -> Iterator[np.ndarray]:
        for name in _NAMES:
            if values := getattr(conditions, name):
                yield _union([self._named(name, each, False) for each in values])
        for header, values in conditions.columns:
            yield _union([self._named(header, each, True) for each in values])
        if conditions.days:
            index = self._index("days", lambda each: (each.last_day - each.first_day + 1,))
            yield _union([index.get(each, []) for each in conditions.days])
        if conditions.dates or conditions.weekdays:
            index = self._index("day", lambda each: range(each.first_day, each.last_day + 1))
            yield _union([index.get(each, []) for each in self._days(conditions, self.horizon)])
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
        """Of report and release. A day table has none, and so is neither before nor after any time."""
        times = np.full((len(self.instance.pairings), 2), np.nan)
        for place, each in enumerate(self.instance.pairings):
            if each.last_duty_minutes is not None:
                # A release at midnight is the last minute of its day, which is how days are counted.
                release = each.clock.wall(each.end) % MINUTES_PER_DAY or MINUTES_PER_DAY
                times[place] = each.clock.wall(each.start) % MINUTES_PER_DAY, release
        return times

    def _named(self, name: str, value: str, own: bool) -> list[int]:
        """By the closest spelling that any pairing has: TG640, then TG0640, and for a flight 640."""
        header = plain(name)

        def texts(pairing: Pairing) -> Iterable[str]:
            return filter(None, _own_values(header, pairing) if own else _NAMES[name](pairing))

        for spell in (plain, _unpadded):
            index = self._index((header, own, spell), lambda each: map(spell, texts(each)))  # noqa: B023
            if found := index.get(spell(value)):
                return found
        if own or name != "flight":
            return []
        # Only one side may lack the airline: TG640 is not PG640.
        if (number := _without_airline(value)) != _unpadded(value):
            return index.get(number, [])
        return self._index("number", lambda each: map(_without_airline, texts(each))).get(number, [])

    def _index(self, name: Hashable, keys: Callable[[Pairing], Iterable[Hashable]]) -> _Index:
        if name not in self._indexes:
            index = defaultdict(list)
            for place, pairing in enumerate(self.instance.pairings):
                for key in set(keys(pairing)):
                    index[key].append(place)
            self._indexes[name] = dict(index)
        return self._indexes[name]


def _without_airline(flight: str) -> str:
    return re.sub(r"^[a-z]{2,3}-?(?=\d+$)", "", _unpadded(flight))


def _union(lists: list[list[int]]) -> np.ndarray:
    return np.array(lists[0] if len(lists) == 1 else sorted(set().union(*lists)), dtype=np.int32)
