"""Evenness of anything that can be counted for a pairing."""

import math
from datetime import timedelta
from typing import Literal

import numpy as np

from rosterx import (
    Context,
    InputError,
    Instance,
    Line,
    LineObjective,
    Lines,
    Pairing,
    Roster,
    compiled,
    parameter,
)
from rosterx.plugins.rules.local_time import HOUR, times_touched
from rosterx.plugins.rules.shifts import shifts_of


@compiled
class Evenness(LineObjective):
    """The SD of a count or a column around fair share, against its largest value for one pairing."""

    of: Literal["pairings", "days", "duties", "nights", "weekends", "standby", "credit"] = parameter(
        "pairings", help="what to count, unless a column or a destination is given"
    )
    column: str = parameter("", help="add up this column of your own")
    equals: str = parameter("", help="or count the pairings that have this in it")
    destination: str = parameter("", help="count the pairings that land at this airport")

    def amount(self, instance: Instance, pairing: Pairing) -> float:
        if self.destination:
            return any(leg.destination.casefold() == self.destination.casefold() for leg in pairing.legs)
        if self.column:
            return self._from_column(pairing)
        days = range(pairing.first_day, pairing.last_day + 1)
        if self.of == "weekends":
            if instance.start is None:
                raise InputError("evenness of weekends needs dates. Give the date of day 1 with --start.")
            return sum((instance.start + timedelta(day)).weekday() >= 5 for day in days)
        if self.of in ("nights", "duties") and pairing.last_duty_minutes is None:
            raise InputError(f"evenness of {self.of} needs times, which a day table lacks.")
        duties = [each.duty for each in shifts_of(pairing)]
        if self.of == "nights":
            return sum(
                times_touched(pairing.clock, d.report, d.release, 2 * HOUR, 5 * HOUR) > 0 for d in duties
            )
        on_call = pairing.activity in ("standby", "airport-standby", "reserve")
        counts = {"pairings": 1, "days": len(days), "duties": len(duties), "standby": on_call}
        return counts.get(self.of, pairing.credit_hours)

    def _from_column(self, pairing: Pairing) -> float:
        text = next(
            (own for header, own in pairing.extra.items() if header.casefold() == self.column.casefold()), ""
        )
        if self.equals:
            return self.equals.casefold() in text.casefold().split(", ")
        try:
            if math.isfinite(number := float(text or 0)):
                return number
        except ValueError:
            pass
        raise InputError(
            f"evenness: pairing {pairing.id} has '{text}' in {self.column}, which is no number. "
            "To count the pairings that have some text there, add equals=TEXT."
        )

    def prepare(self, context: Context) -> None:
        instance, roster = context.instance, context.roster
        by_id = {each.id: float(self.amount(instance, each)) for each in instance.pairings}
        if (self.column or self.destination) and not any(by_id.values()):
            raise InputError(f"{self} counts nothing: no pairing has that.")
        self.amounts = np.array([by_id[each.id] for each in context.pairings])
        self.scale = (
            1 / (max(map(abs, by_id.values()), default=0) or 1) / math.sqrt(max(len(instance.crew) - 1, 1))
        )
        # Peers share all seats that suit any of them, open or not, each pool in proportion to its size.
        members = range(roster.crew_count)
        pool = np.array([roster.pool(each) for each in members])
        group = np.array([roster.peers(each)[0] for each in members])
        claim = np.array([roster.share_fraction(each) for each in members]) * np.bincount(pool)[pool]
        seat_group = [roster.takers(seat)[0] for seat in range(roster.seat_count)]
        wanted = [
            any(roster.suits(member, seat) for member in roster.takers(seat))
            for seat in range(roster.seat_count)
        ]
        held = np.bincount(np.array(seat_group, dtype=int), self.amounts * wanted, roster.crew_count)
        self.shares = held[group] * claim / np.bincount(group, claim)[group]

    def score_line(self, roster: Roster, line: Line) -> float:
        excess = -self.shares[line.member]
        for seat in line.seats:
            excess += self.amounts[seat]
        return float(excess * excess)

    def total(self, lines: Lines) -> float:
        return self.scale * math.sqrt(max(lines.sum, 0.0))
