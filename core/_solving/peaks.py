"""Moments at which more seats are away than there are crew to fill them."""

import heapq
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from rosterx._plugins.views.struct import Ints

Span = tuple[int, int]


class Peaks:
    """The seats that only some crew can fill, against those crew, whenever demand rises or supply falls."""

    def __init__(self, seats: Sequence[Span], crew_count: int, absences: Sequence[Span]) -> None:
        self.seats = seats
        self.moments = np.unique([start for start, _ in (*seats, *absences)])
        self.demand = _covering(seats, self.moments)
        self.supply = crew_count - _covering(absences, self.moments)
        self._unexplained = self.demand - self.supply
        self._explained = 0

    @cached_property
    def least_open(self) -> int:
        """Whenever too many are away, give up the one that returns last: no other choice gives up fewer."""
        if (self.demand <= self.supply).all():
            return 0
        waiting = sorted(self.seats, reverse=True)
        latest_first: list[int] = []
        earliest_first: list[int] = []
        given_up: Counter[int] = Counter()
        away = count = 0
        for moment, supply in zip(self.moments.tolist(), self.supply.tolist(), strict=True):
            while waiting and waiting[-1][0] <= moment:
                _, end = waiting.pop()
                heapq.heappush(latest_first, -end)
                heapq.heappush(earliest_first, end)
                away += 1
            while earliest_first and earliest_first[0] <= moment:
                end = heapq.heappop(earliest_first)
                if given_up[end]:
                    given_up[end] -= 1
                else:
                    away -= 1
            while away > supply:
                given_up[-heapq.heappop(latest_first)] += 1
                away, count = away - 1, count + 1
        return count

    def shortfall_during(self, span: Span) -> int | None:
        """The index of a moment whose shortfall has not yet been used to explain other open seats."""
        first, end = np.searchsorted(self.moments, span).tolist()
        worst: int = first + int(np.argmax(self._unexplained[first:end]))
        return worst if self._unexplained[worst] > 0 and self._explained < self.least_open else None

    def account_for(self, span: Span) -> None:
        first, end = np.searchsorted(self.moments, span)
        self._unexplained[first:end] -= 1
        self._explained += 1


def _covering(spans: Sequence[Span], moments: Ints) -> Ints:
    starts, ends = np.sort(np.reshape(spans, (-1, 2)), axis=0).T
    return np.searchsorted(starts, moments, "right") - np.searchsorted(ends, moments, "right")
