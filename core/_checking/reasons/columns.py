"""Some of the pairings as columns, in which each has a number."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from rosterx._checking.reasons.facts import Facts

_MOST_KEPT = 4096


class Columns:
    """Many members have the same wish, pairing, duty or days off, so each answer is kept."""

    def __init__(self, facts: Facts, places: np.ndarray) -> None:
        self.facts, self.places = facts, places
        self.number = {place: number for number, place in enumerate(places.tolist())}
        self.pairings = facts.work(list(self.number))
        self.start, self.end, self.due, self.rested, self.first, self.last = facts.table.take(places, 1)
        self.matching = facts.wishes.matcher.among(places)
        self.beside = lru_cache(_MOST_KEPT)(self._beside)
        self.clashing = lru_cache(_MOST_KEPT)(self._clashing)
        self.touching_any = lru_cache(_MOST_KEPT)(self._touching_any)

    def numbers_of(self, places: Iterable[int]) -> list[int]:
        return [self.number[each] for each in places if each in self.number]

    def touching(self, first: int, last: int) -> np.ndarray:
        touching: np.ndarray = (self.first <= last) & (first <= self.last)
        return touching

    def _clashing(self, place: int) -> tuple[np.ndarray, np.ndarray]:
        """Those that overlap this pairing, and those that do or that leave too little rest beside it."""
        start, end, _, rested, _, _ = self.facts.table[:, place].tolist()
        return self._beside(start, end, rested, by_rest_due=False)

    def _beside(self, start: int, end: int, rested: int, by_rest_due: bool) -> tuple[np.ndarray, np.ndarray]:
        near = ((self.start < rested) & (start < (self.due if by_rest_due else self.rested))).nonzero()[0]
        return near[(self.start[near] < end) & (start < self.end[near])], near

    def _touching_any(self, days: frozenset[int]) -> np.ndarray:
        ordered = np.array(sorted(days))
        return np.flatnonzero(ordered.searchsorted(self.last, "right") > ordered.searchsorted(self.first))
