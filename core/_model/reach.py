"""An estimate of the worst and the best that a line of a member's own could earn.

Such a line is of pairings that suit the member and share no day. It has at most a quarter more days of work
than their fair share, or a week if that is more. No other rule is looked at.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rosterx._model.fairness import pools_of, share_fractions
from rosterx._model.instance import Instance, Member, once_for_an_instance
from rosterx._model.suitability import seat_rank, standing, unsuited
from rosterx._model.wishes import Span, wishes_of

_BEYOND_SHARE = 1.25
_LEAST_DAYS = 7
_CELLS_AT_ONCE = 4_000_000


class Reach(NamedTuple):
    """In the member's units."""

    worst: float
    best: float


@once_for_an_instance
def reaches_of(instance: Instance) -> Mapping[str, Reach]:
    """For each member with a wish."""
    pools = pools_of(instance) if instance.requests else ()
    return {crew: reach for pool in pools for crew, reach in _Pool(instance, pool).reaches()}


@once_for_an_instance
def _shapes_of(instance: Instance) -> tuple[np.ndarray, np.ndarray]:
    """Pairings on the same days are of one shape, and only the best of them can count."""
    days = [(max(each.first_day, 0), max(each.last_day, 0)) for each in instance.pairings]
    return np.unique(np.array(days, dtype=int).reshape(-1, 2), axis=0, return_inverse=True)


class _Suited(NamedTuple):
    """The pairings that suit members of one standing, by shape."""

    row_of: Callable[[Member], np.ndarray]
    overlapping: Callable[[int, int], np.ndarray]
    shapes: np.ndarray
    firsts: np.ndarray
    """Where each of `shapes` begins."""


class _Pool:
    def __init__(self, instance: Instance, pool: Sequence[Member]) -> None:
        self.instance, self.pool, self.wishes = instance, pool, wishes_of(instance)
        self.fractions, self.horizon = share_fractions(instance), self.wishes.matcher.horizon
        self.shapes, self.shape = _shapes_of(instance)
        self._suited: dict[object, _Suited] = {}

    def reaches(self) -> Iterator[tuple[str, Reach]]:
        asking = [each for each in self.pool if each.id in self.wishes.by_crew]
        if not asking:
            return
        model = self.pool[0]
        work = sum(
            (each.last_day - each.first_day + 1) * dict(each.needs).get(seat_rank(each, model) or "", 0)
            for each in self.instance.pairings
            if each.base == model.base or not (each.base and model.base)
        )
        shares = np.array([math.ceil(_BEYOND_SHARE * work * self.fractions[each.id]) for each in asking])
        longest = int(np.diff(self.shapes).max(initial=0)) + 1
        limits = np.minimum(np.maximum(shares, max(_LEAST_DAYS, longest)), self.horizon)
        step = max(_CELLS_AT_ONCE // ((self.horizon + 1) * (int(limits.max()) + 1)), 1)
        for first in range(0, len(asking), step):
            yield from self._of(asking[first : first + step], limits[first : first + step])

    def _of(self, members: Sequence[Member], limits: np.ndarray) -> Iterator[tuple[str, Reach]]:
        gains, losses = np.stack([self._by_shape(each) for each in members], axis=1)
        spans = [self.wishes.spans(each) for each in members]
        best, most_lost = self._best(gains, limits, spans), self._best(losses, limits, ())
        days = np.arange(self.horizon)
        touches = (self.shapes[:, :1] <= days) & (days <= self.shapes[:, 1:])
        unworkable = np.isfinite(gains).astype(np.float32) @ touches == 0
        for number, member in enumerate(members):
            free = set(unworkable[number].nonzero()[0].tolist())
            certain = sum(span.units for span in spans[number] if free.issuperset(span.days))
            yield member.id, Reach(round(certain - most_lost[number], 6), round(best[number], 6))

    def _suited_to(self, member: Member) -> _Suited:
        if (key := standing(member)) not in self._suited:
            present, pairings = replace(member, leave=()), self.instance.pairings
            places = np.flatnonzero([not any(unsuited(present, each)) for each in pairings])
            places = places[np.argsort(self.shape[places], kind="stable")]
            own = [pairings[each] for each in places.tolist()]
            starts, ends = np.array([each.start for each in own]), np.array([each.end for each in own])
            self._suited[key] = _Suited(
                self.wishes.rows(places),
                cache(lambda start, end: np.flatnonzero((starts < end) & (start < ends))),
                *np.unique(self.shape[places], return_index=True),
            )
        return self._suited[key]

    def _by_shape(self, member: Member) -> np.ndarray:
        """The most that a pairing of each shape earns, and the most that one loses."""
        row_of, overlapping, shapes, firsts = self._suited_to(member)
        extremes = np.full((2, len(self.shapes)), -np.inf)
        if len(shapes):
            gains = row_of(member)
            losses = -gains
            for work in (*member.history[-1:], *member.ground_duties):
                clashing = overlapping(work.start, work.end)
                gains[clashing] = losses[clashing] = -np.inf
            extremes[0][shapes] = np.maximum.reduceat(gains, firsts)
            extremes[1][shapes] = np.maximum.reduceat(losses, firsts)
        for first, last in member.leave:
            extremes[:, (self.shapes[:, 0] <= last) & (first <= self.shapes[:, 1])] = -np.inf
        return extremes

    def _best(self, worth: np.ndarray, limits: np.ndarray, spans: Sequence[Sequence[Span]]) -> list[float]:
        """`earned[day, member, n]` is the most that the days before can earn with n days of work or fewer."""
        width = int(limits.max()) + 1
        earned = np.zeros((self.horizon + 1, len(worth), width))
        rests_by_last = defaultdict(list)
        for number, own in enumerate(spans):
            for first, last, units in _rests(own):
                rests_by_last[last].append((number, first, units))
        for day in range(self.horizon):
            after = earned[day + 1]
            after[:] = earned[day]
            for shape in np.flatnonzero(self.shapes[:, 1] == day):
                length = day + 1 - self.shapes[shape, 0]
                flown = earned[day + 1 - length, :, : width - length] + worth[:, shape, np.newaxis]
                np.maximum(after[:, length:], flown, out=after[:, length:])
            if day in rests_by_last:
                numbers, firsts, gained = map(np.array, zip(*rests_by_last[day], strict=True))
                np.maximum.at(after, numbers, earned[firsts, numbers] + gained[:, np.newaxis])
        best: list[float] = earned[-1, np.arange(len(worth)), limits].tolist()
        return best


def _rests(spans: Sequence[Span]) -> Iterator[tuple[int, int, float]]:
    """(first, last, units) of stretches off. A span in several runs of days is shared among them."""
    runs = [(*run, span.units / len(own)) for span in spans for own in [span.runs] for run in own]
    if all(before[1] < after[0] for before, after in pairwise(sorted(runs))):
        yield from runs
        return
    stretches, opens, closes = set(), 0, -1
    for first, last, _ in sorted(runs):
        opens, closes = opens if first <= closes else first, max(closes, last)
        stretches |= {(first, last), (opens, closes)}
    for opens, closes in stretches:
        yield opens, closes, sum(units for first, last, units in runs if opens <= first and last <= closes)
