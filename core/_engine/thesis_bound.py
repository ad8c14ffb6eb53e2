"""The thesis's bound, as a guard that any search can run under."""

import math

from rosterx._plugins.kinds import Context, Rule, compiled
from rosterx._plugins.views.roster import Roster
from rosterx._plugins.views.search import Line


@compiled
class Bound(Rule):
    """After iteration 1, a receiver must end up within the range that the crew then spanned.

    The range is of distances from fair share, which among equals is the range of totals.
    """

    measure: str

    def prepare(self, context: Context) -> None:
        self.on_workload = self.measure == "workload"
        self.least, self.greatest = math.inf, -math.inf

    def excess(self, roster: Roster, member: int) -> float:
        return roster.workload_excess(member) if self.on_workload else roster.perdiem_excess(member)

    def amount(self, roster: Roster, seat: int) -> float:
        return roster.workload(seat) if self.on_workload else roster.perdiem(seat)

    def allows(self, roster: Roster, line: Line) -> bool:
        if roster.iteration == 0:
            return True
        # No move is made without asking, so at the first question the roster is as iteration 1 left it.
        if self.least > self.greatest:
            for member in range(roster.crew_count):
                self.least = min(self.least, self.excess(roster, member))
                self.greatest = max(self.greatest, self.excess(roster, member))
        after, receives = self.excess(roster, line.member), False
        for seat in roster.line(line.member):
            after -= self.amount(roster, seat)
        for seat in line.seats:
            after += self.amount(roster, seat)
            receives = receives or roster.holder(seat) != line.member
        rounding = 1e-9 * (roster.largest_workload if self.on_workload else roster.largest_perdiem)
        return not receives or self.least - rounding <= after <= self.greatest + rounding
