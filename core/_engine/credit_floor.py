"""Keeps the least credit that members have reached, as a guard that any search can run under."""

import numpy as np

from rosterx._model.credit import CREDIT_TOLERANCE, least_credits
from rosterx._plugins.kinds import Context, Rule, compiled
from rosterx._plugins.views.roster import Roster
from rosterx._plugins.views.search import Line


@compiled
class CreditFloor(Rule):
    """Nobody who has their least credit falls below it."""

    firm: bool = False
    """Nor does anybody who is short fall further."""

    def prepare(self, context: Context) -> None:
        self.credit = np.array([pairing.credit_hours for pairing in context.pairings])
        self.least = np.array(least_credits(context.instance, context.members)) - CREDIT_TOLERANCE

    def allows(self, roster: Roster, line: Line) -> bool:
        before = after = 0.0
        for seat in line.seats:
            after += self.credit[seat]
        if after >= self.least[line.member]:
            return True
        for seat in roster.line(line.member):
            before += self.credit[seat]
        is_short = before < self.least[line.member]
        return bool(is_short and (after >= before - CREDIT_TOLERANCE or not self.firm))
