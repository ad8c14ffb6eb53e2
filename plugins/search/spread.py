"""The range between the most and the least loaded."""

import math

import numpy as np

from rosterx import Change, Context, Roster, compiled, parameter
from rosterx.plugins.search.objectives import Weighted


@compiled
class Range(Weighted):
    """The gap between the members furthest above and below fair share, in each pool."""

    tie_break: float = parameter(
        1.0,
        help="the weight of the SDs, which guide the search while the extremes stand still",
        low=0,
        high=1e6,
    )

    def prepare(self, context: Context) -> None:
        super().prepare(context)
        self.weight = context.roster.crew_count / len(context.instance.crew)
        # For each side (workload above, workload below, per diem above, per diem below).
        self.furthest = np.zeros(4)
        self.furthest_member = np.zeros(4, dtype=np.int64)

    def score(self, gaps: float, workload_sd: float, perdiem_sd: float) -> float:
        return self.weight * gaps + self.tie_break * (
            self.per_workload * workload_sd + self.per_perdiem * perdiem_sd
        )

    def distance(self, view: Roster | Change, member: int, side: int) -> float:
        if side < 2:
            return (1 - 2 * side) * self.per_workload * view.workload_excess(member)
        return (5 - 2 * side) * self.per_perdiem * view.perdiem_excess(member)

    def scan(self, roster: Roster, side: int) -> None:
        self.furthest[side] = -math.inf
        for member in range(roster.crew_count):
            self.consider(roster, member, side)

    def consider(self, roster: Roster, member: int, side: int) -> None:
        distance = self.distance(roster, member, side)
        if distance > self.furthest[side]:
            self.furthest[side], self.furthest_member[side] = distance, member

    def unsettles(self, change: Change, side: int) -> bool:
        """Whether the move may bring this side's extreme in, so that everybody must be looked at."""
        return change.shifts_shares or self.furthest_member[side] in change.members

    def value(self, roster: Roster) -> float:
        for side in range(4):
            self.scan(roster, side)
        return self.score(self.furthest.sum(), roster.workload_sd, roster.perdiem_sd)

    def predict(self, roster: Roster, change: Change) -> float:
        gaps = 0.0
        for side in range(4):
            furthest = self.furthest[side]
            if self.unsettles(change, side):
                furthest = -math.inf
                for member in range(roster.crew_count):
                    furthest = max(furthest, self.distance(change, member, side))
            for member in change.members:
                furthest = max(furthest, self.distance(change, member, side))
            gaps += furthest
        return self.score(gaps, change.workload_sd, change.perdiem_sd)

    def applied(self, roster: Roster, change: Change) -> None:
        for side in range(4):
            if self.unsettles(change, side):
                self.scan(roster, side)
            for member in change.members:
                self.consider(roster, member, side)
