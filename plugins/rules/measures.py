"""The hours that limits count: block, duty or FDP."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from rosterx import Pairing, parameter
from rosterx.plugins.rules.base import CitedRule
from rosterx.plugins.rules.local_time import HOUR
from rosterx.plugins.rules.shifts import shifts_of

Measure = Literal["block", "duty", "fdp"]
WORDS = {"block": "block", "duty": "duty", "fdp": "FDP"}

# Sums of minutes / 60 are not exact, and reaching a limit exactly is legal.
TOLERANCE = 1e-7


class Span(NamedTuple):
    begin: float
    end: float
    rate: float = 1.0
    slack: float = 0.0
    """By how much later it may really have been."""


class Measured(CitedRule):
    standby: float = parameter(
        1.0, help="the part of standby away from the airport that is duty", low=0, high=1
    )
    reserve: float = parameter(1.0, help="and of reserve", low=0, high=1)

    def rate(self, activity: str) -> float:
        return {"standby": self.standby, "reserve": self.reserve}.get(activity, 1.0)

    def spans(self, pairing: Pairing, measure: Measure) -> list[Span]:
        """In time order."""
        if measure == "block":
            if pairing.legs:
                return [Span(leg.departure, leg.arrival) for leg in pairing.legs if not leg.deadhead]
            flown = min(pairing.block_hours * HOUR, pairing.end - pairing.start)
            rate = pairing.block_hours * HOUR / flown if flown else 0.0
            unplaced = Span(pairing.start, pairing.start + flown, rate, pairing.end - pairing.start - flown)
            return [unplaced] if flown else []
        shifts = shifts_of(pairing)
        if measure == "fdp":
            return [Span(*fdp) for shift in shifts if (fdp := shift.fdp)]
        return [Span(each.duty.report, each.duty.release, self.rate(each.duty.activity)) for each in shifts]

    def hours_by_day(self, pairing: Pairing, measure: Measure) -> Sequence[float]:
        if measure == "block":
            return pairing.block_by_day
        if measure == "duty" and pairing.duty_by_day and self._counts_in_full(pairing):
            return pairing.duty_by_day
        midnights = [pairing.clock.minute(day) for day in range(pairing.first_day, pairing.last_day + 2)]
        spans = self.spans(pairing, measure)
        return [
            sum(each.rate * max(min(each.end, closes) - max(each.begin, opens), 0) for each in spans) / HOUR
            for opens, closes in pairwise(midnights)
        ]

    def _counts_in_full(self, pairing: Pairing) -> bool:
        for each in pairing.duties or (pairing,):
            if each.activity != "flight" and self.rate(each.activity) != 1:
                return False
        return True
