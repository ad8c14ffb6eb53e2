"""Each member's requests as numbers: what a pairing earns them, and what their days off do."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from rosterx._model.instance import Instance, Member, Pairing, once_for_an_instance, pairing_places
from rosterx._model.matching import Matcher
from rosterx._model.requests import Request

_FINEST = 100_000
"""The most units that one wish is worth."""


class Span(NamedTuple):
    """Days that earn a member so many units if no pairing touches any of them."""

    days: tuple[int, ...]
    units: int
    points: float
    """Exactly, where units may be rounded."""

    @property
    def runs(self) -> Sequence[tuple[int, int]]:
        """The first and last day of each unbroken run."""
        return _runs(self.days)


@lru_cache(maxsize=4096)
def _runs(days: tuple[int, ...]) -> Sequence[tuple[int, int]]:
    runs = [list(run) for _, run in groupby(enumerate(sorted(set(days))), lambda at: at[1] - at[0])]
    return tuple((run[0][1], run[-1][1]) for run in runs)


def days_touched(work: Iterable[Pairing]) -> set[int]:
    return {day for each in work for day in range(each.first_day, each.last_day + 1)}


def days_taken(member: Member) -> set[int]:
    """By work that no roster can change."""
    return days_touched([*member.history[-1:], *member.ground_duties])


@lru_cache(maxsize=4096)
def _in_units(points: tuple[float, ...]) -> tuple[float, Mapping[float, int]]:
    """Whole numbers in the same ratio, so that sums tie exactly and the scale of points is of no account."""
    if not (greatest := max(points, default=0.0)):
        return 1.0, dict.fromkeys(points, 0)
    ratios = [Fraction(each / greatest).limit_denominator(_FINEST) for each in points]
    parts = min(math.lcm(*(each.denominator for each in ratios)), _FINEST)
    units = [max(round(ratio * parts), each > 0) for each, ratio in zip(points, ratios, strict=True)]
    return greatest / parts, dict(zip(points, units, strict=True))


class Wishes:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.matcher = instance, Matcher(instance)
        self.place = pairing_places(instance)
        self.by_crew: Mapping[str, list[Request]] = defaultdict(list)
        for request in instance.requests:
            self.by_crew[request.crew].append(request)
        self.by_crew = dict(self.by_crew)
        self._scales: dict[str, tuple[float, Mapping[float, int]]] = {}
        self._spans: dict[str, Sequence[Span]] = {}

    def _scale(self, member: Member) -> tuple[float, Mapping[float, int]]:
        if (scale := self._scales.get(member.id)) is None:
            points = sorted({each.points for each in self.by_crew.get(member.id, ())})
            scale = self._scales[member.id] = _in_units(tuple(points))
        return scale

    def unit(self, member: Member) -> float:
        """The points that one of the member's units stands for."""
        return self._scale(member)[0]

    def rows(self, places: np.ndarray) -> Callable[[Member], np.ndarray]:
        """Gives the units that each of these pairings earns a member, whether or not it suits them."""
        matching = self.matcher.among(places)

        def row_of(member: Member) -> np.ndarray:
            row, units = np.zeros(len(places)), self._scale(member)[1]
            for _, wish, conditions, points in self.by_crew.get(member.id, ()):
                if wish != "off":
                    np.add.at(row, matching(conditions), units[points] * (1.0 if wish == "fly" else -1.0))
            return row

        return row_of

    @cached_property
    def row(self) -> Callable[[Member], np.ndarray]:
        """That for all the instance's pairings."""
        return self.rows(np.arange(len(self.instance.pairings)))

    def spans(self, member: Member) -> Sequence[Span]:
        """Those that a line can still earn."""
        if member.id not in self._spans:
            self._spans[member.id] = self._spans_of(member)
        return self._spans[member.id]

    def _spans_of(self, member: Member) -> Sequence[Span]:
        wishes = [each for each in self.by_crew.get(member.id, ()) if each.wish == "off"]
        units, taken = self._scale(member)[1], days_taken(member) if wishes else set()
        return [
            Span(days, units[each.points], each.points)
            for each in wishes
            for days in self.matcher.spans(each.conditions)
            if taken.isdisjoint(days)
        ]


@once_for_an_instance
def wishes_of(instance: Instance) -> Wishes:
    return Wishes(instance)
