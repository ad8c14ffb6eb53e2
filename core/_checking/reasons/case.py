"""One member's wishes beside their line, and how the roster was made."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rosterx._checking.reasons.claims import Claims
from rosterx._checking.reasons.findings import Finding
from rosterx._checking.reasons.offer import Offers
from rosterx._model.instance import Member
from rosterx._model.requests import WAYS_TO_AWARD, Request
from rosterx._model.result import Result, objectives_of


class Making(NamedTuple):
    """What is known of how the roster came about."""

    by_seniority: bool = False
    tolerance: float | None = None
    traded_for: str = ""
    """Empty unless a search weighed the wishes against each other."""
    remark: str = "No cause is proven"

    @classmethod
    def of(cls, result: Result) -> "Making":
        terms = objectives_of(result)
        known = cls("seniority" in terms, result.tolerance)
        if result.changes is not None:
            return known._replace(remark="No cause is proven, and a replanning changes as little as it can")
        if result.interrupted or result.iterations == 0:
            return known._replace(remark="No cause is proven, and the search did not run its course")
        if not (terms & WAYS_TO_AWARD or result.without_requests):
            return known._replace(remark="The roster was made without regard to wishes")
        if len({each.crew for each in result.instance.requests}) < 2:
            return known
        evenness = result.tolerance is not None or not terms <= WAYS_TO_AWARD
        return known._replace(traded_for="others' wishes" + " or an even share of work" * evenness)

    def otherwise(self, lead: str, request: Request) -> Finding:
        """Where no cause is proven. `lead` is a sentence on what the roster has."""
        if self.traded_for and request.points:
            phrase = f"Traded for {self.traded_for}"
            return Finding("traded", phrase, f"{lead} This wish was traded for {self.traded_for}.")
        remark = self.remark if request.points else "The wish has no points"
        return Finding("unexplained", remark, f"{lead} {remark}.")


class Case:
    def __init__(
        self, member: Member, wishes: Sequence[tuple[Request, int]], offers: Offers, claims: Claims | None
    ) -> None:
        """Each wish comes with its times. `claims` are given under seniority."""
        self.member, self.wishes, self.claims = member, wishes, claims
        self.facts, self.offer = offers.facts, offers.to(member)
        self.line, self.pins = self.facts.lines[member.id], self.facts.pins.get(member.id, [])

    def named(self, request: Request) -> str:
        return f"your wish “{self.facts.wording.wish(request)}”"

    @cached_property
    def granted(self) -> dict[int, Request]:
        """The pairings of their line that they asked for, each with the wish of most points."""
        granted: dict[int, Request] = {}
        for request, times in sorted(self.wishes, key=lambda each: each[0].points):
            if times and request.wish == "fly" and request.points:
                granted |= dict.fromkeys(self.flown(request), request)
        return granted

    def flown(self, request: Request) -> list[int]:
        """The pairings of their line that match."""
        places = self.facts.wishes.matcher.pairings(request.conditions)
        found = places.take(places.searchsorted(self.line), mode="clip").tolist()
        return [place for place, match in zip(self.line, found, strict=True) if place == match]

    @cached_property
    def _worth(self) -> tuple[np.ndarray, list[tuple[set[int], int]]]:
        wishes = self.facts.wishes
        return wishes.row(self.member), [(set(each.days), each.units) for each in wishes.spans(self.member)]

    @cached_property
    def _earned(self) -> float:
        return self._units(self.line)

    def gain(self, line: Sequence[int]) -> float:
        """Of this line in place of theirs, in their own units."""
        return self._units(line) - self._earned

    def _units(self, line: Sequence[int]) -> float:
        row, spans = self._worth
        worked = set[int]().union(*(self.facts.days[each] for each in line)) if spans else set()
        return float(
            sum(map(row.item, line)) + sum(units for days, units in spans if worked.isdisjoint(days))
        )
