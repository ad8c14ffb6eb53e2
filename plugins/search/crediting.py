"""Bringing members up to their least credit."""

import numpy as np

from rosterx import Change, Context, Objective, Recipe, Roster, Technique, compiled
from rosterx.plugins.search.covering import Cooling

SPREAD_HOURS = 10.0
"""A shortfall of this size counts double, so that one that cannot be avoided is shared."""


@compiled
class Shortfall(Objective):
    """The hours by which members miss their least credit."""

    def prepare(self, context: Context) -> None:
        rules = context.instance.rules
        self.credit = np.array([pairing.credit_hours for pairing in context.pairings])
        self.least = np.array(
            [max([0.0, *(rule.least_line_credit(member) for rule in rules)]) for member in context.members]
        )
        self.short = np.zeros(len(self.least))
        self.total = 0.0

    def cost(self, short: float) -> float:
        return short + short * short / SPREAD_HOURS if short > 1e-7 else 0.0

    def recount(self, roster: Roster, member: int) -> None:
        self.short[member] = self.least[member]
        for seat in roster.line(member):
            self.short[member] -= self.credit[seat]

    def value(self, roster: Roster) -> float:
        self.total = 0.0
        for member in range(roster.crew_count):
            self.recount(roster, member)
            self.total += self.cost(self.short[member])
        return self.total

    def predict(self, roster: Roster, change: Change) -> float:
        total, seats, receivers = self.total, change.seats, change.receivers
        for member in change.members:
            short = self.short[member]
            for at in range(len(seats)):
                sign = int(roster.holder(seats[at]) == member) - int(receivers[at] == member)
                short += sign * self.credit[seats[at]]
            total += self.cost(short) - self.cost(self.short[member])
        return total if total > 1e-8 else 0.0

    def applied(self, roster: Roster, change: Change) -> None:
        for member in change.members:
            self.total -= self.cost(self.short[member])
            self.recount(roster, member)
            self.total += self.cost(self.short[member])


class ReachCredit(Technique):
    """Brings members up to their least credit. A run uses it before fairness if any has one."""

    def recipe(self) -> Recipe:
        return Recipe(
            neighborhoods=["relocate", "swap", "exchange"],
            acceptance=Cooling(hot=0.5, cold=0.0),
            objective=Shortfall(),
            iterations=2000,
        )
