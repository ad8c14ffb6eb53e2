"""Some of the pairings as columns, in which each has a number."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from rosterx._checking.reasons.facts import Facts
from rosterx._model.requests import Conditions

_MOST_KEPT = 4096

Bits = int
"""A set of numbers, with a bit for each. It is far smaller than an array, and quicker to intersect."""


def bits_where(flags: ArrayLike) -> Bits:
    return int.from_bytes(np.packbits(np.asarray(flags, dtype=bool), bitorder="little").tobytes(), "little")


def numbers_in(bits: Bits) -> Iterator[int]:
    """Rising."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


class Columns:
    """Many members have the same wish, pairing, duty or days off, so each answer is kept."""

    def __init__(self, facts: Facts, places: np.ndarray) -> None:
        self.facts, self.places = facts, places
        self.number = {place: number for number, place in enumerate(places.tolist())}
        self.pairings = facts.work(list(self.number))
        self.start, self.end, self.due, self.rested, self.first, self.last = facts.table.take(places, 1)
        self._matching: dict[int, Bits] = {}
        self.beside = lru_cache(_MOST_KEPT)(self._beside)
        self.clashing = lru_cache(_MOST_KEPT)(self._clashing)
        self.touching_any = lru_cache(_MOST_KEPT)(self._touching_any)

    def numbers_of(self, places: Iterable[int]) -> list[int]:
        return [self.number[each] for each in places if each in self.number]

    def bits_of(self, places: Iterable[int]) -> Bits:
        return sum([1 << each for each in set(self.numbers_of(places))])

    def matching(self, conditions: Conditions) -> Bits:
        """Of conditions that the instance holds."""
        if (bits := self._matching.get(id(conditions))) is None:
            flags = np.zeros(len(self.facts.pairings), dtype=bool)
            flags[self.facts.wishes.matcher.pairings(conditions)] = True
            bits = self._matching[id(conditions)] = bits_where(flags[self.places])
        return bits

    def touching(self, first: int, last: int) -> Bits:
        return bits_where((self.first <= last) & (first <= self.last))

    def _clashing(self, place: int) -> tuple[Bits, Bits]:
        """Those that overlap this pairing, and those that do or that leave too little rest beside it."""
        start, end, _, rested, _, _ = self.facts.table[:, place].tolist()
        return self._beside(start, end, rested, by_rest_due=False)

    def _beside(self, start: int, end: int, rested: int, by_rest_due: bool) -> tuple[Bits, Bits]:
        near = bits_where((self.start < rested) & (start < (self.due if by_rest_due else self.rested)))
        return near & bits_where((self.start < end) & (start < self.end)), near

    def _touching_any(self, days: frozenset[int]) -> Bits:
        ordered = np.array(sorted(days))
        return bits_where(ordered.searchsorted(self.last, "right") > ordered.searchsorted(self.first))
