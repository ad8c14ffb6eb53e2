"""A window for the credit hours of the period."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from rosterx import Breach, Context, InputError, Instance, Line, Member, Pairing, Roster, compiled, parameter
from rosterx.plugins.rules.base import CitedRule, given_to
from rosterx.plugins.rules.measures import TOLERANCE


@compiled
class Credit(CitedRule):
    """The most credit hours in the period, and the least that is reached where it can be."""

    name = "credit"
    min_hours: float | None = parameter(
        None, help="at full time, unless the crew table has min_credit", low=0
    )
    max_hours: float | None = parameter(
        None, help="at full time, unless the crew table has max_credit", low=0
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.max_hours is not None and (self.min_hours or 0) > self.max_hours:
            raise InputError("credit: min_hours is above max_hours.")

    @property
    def summary(self) -> str:
        return "credit" if self.max_hours is None else f"credit {self.max_hours:g} h"

    def notes(self, instance: Instance) -> Iterable[str]:
        own = any(each.min_credit is not None or each.max_credit is not None for each in instance.crew)
        if self.min_hours is None and self.max_hours is None and not own:
            yield "credit asks nothing: it has no min_hours or max_hours, and no member has their own."

    def given(self, member: Member) -> float:
        """By the ground duties that begin in the period."""
        return sum(each.credit_hours for each in given_to(member) if each.first_day >= 0)

    def room(self, member: Member) -> float:
        """For their pairings."""
        if member.max_credit is None and self.max_hours is None:
            return math.inf
        most = (self.max_hours or 0) * member.fte if member.max_credit is None else member.max_credit
        return most - self.given(member)

    def least_line_credit(self, member: Member) -> float:
        least = (self.min_hours or 0) * member.fte if member.min_credit is None else member.min_credit
        return max(least - self.given(member), 0.0)

    def hours_left(self, member: Member, line: Sequence[Pairing]) -> float | None:
        left = self.room(member) - sum(each.credit_hours for each in line)
        return left if math.isfinite(left) else None

    def budgets(
        self, pairings: Sequence[Pairing], members: Sequence[Member]
    ) -> Iterator[tuple[Sequence[float], Sequence[float]]]:
        yield [each.credit_hours for each in pairings], [self.room(each) + TOLERANCE for each in members]

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        if (left := self.hours_left(member, line)) is not None and left < -TOLERANCE:
            earned = self.given(member) + sum(each.credit_hours for each in line)
            message = f"{earned:.2f} hours of credit, where {earned + left:.2f} are allowed"
            yield self.breach(member, line or given_to(member), message, -left)

    def prepare(self, context: Context) -> None:
        self.credit = np.array([each.credit_hours for each in context.pairings], dtype=float)
        self.most = np.array([self.room(each) + TOLERANCE for each in context.members])

    def allows(self, roster: Roster, line: Line) -> bool:
        earned = 0.0
        for seat in line.seats:
            earned += self.credit[seat]
        return bool(earned <= self.most[line.member])
