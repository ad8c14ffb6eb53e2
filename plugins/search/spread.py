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
        roster = context.roster
        # Pools that share seats count as one.
        firsts = [roster.peers(member)[0] for member in range(roster.crew_count)]
        self.first_peer, self.group, sizes = np.unique(firsts, return_inverse=True, return_counts=True)
        self.weight = sizes / len(context.instance.crew)
        # By group and side (workload above, workload below, per diem above, per diem below).
        self.furthest = np.zeros((len(sizes), 4))
        self.furthest_member = np.zeros((len(sizes), 4), dtype=np.int64)

    def score(self, gaps: float, workload_sd: float, perdiem_sd: float) -> float:
        return gaps + self.tie_break * (self.per_workload * workload_sd + self.per_perdiem * perdiem_sd)

    def distance(self, view: Roster | Change, member: int, side: int) -> float:
        if side < 2:
            return (1 - 2 * side) * self.per_workload * view.workload_excess(member)
        return (5 - 2 * side) * self.per_perdiem * view.perdiem_excess(member)

    def scan(self, roster: Roster, group: int, side: int) -> None:
        self.furthest[group, side] = -math.inf
        for member in roster.peers(self.first_peer[group]):
            self.consider(roster, member, side)

    def consider(self, roster: Roster, member: int, side: int) -> None:
        distance, group = self.distance(roster, member, side), self.group[member]
        if distance > self.furthest[group, side]:
            self.furthest[group, side], self.furthest_member[group, side] = distance, member

    def unsettles(self, change: Change, group: int, side: int) -> bool:
        """Whether the move may bring this side's extreme in, so that the whole group must be looked at."""
        return change.shifts_shares or self.furthest_member[group, side] in change.members

    def value(self, roster: Roster) -> float:
        gaps = 0.0
        for group in range(len(self.weight)):
            for side in range(4):
                self.scan(roster, group, side)
                gaps += self.weight[group] * self.furthest[group, side]
        return self.score(gaps, roster.workload_sd, roster.perdiem_sd)

    def predict(self, roster: Roster, change: Change) -> float:
        gaps = 0.0
        for group in range(len(self.weight)):
            for side in range(4):
                furthest = self.furthest[group, side]
                if self.unsettles(change, group, side):
                    furthest = -math.inf
                    for member in roster.peers(self.first_peer[group]):
                        furthest = max(furthest, self.distance(change, member, side))
                for member in change.members:
                    if self.group[member] == group:
                        furthest = max(furthest, self.distance(change, member, side))
                gaps += self.weight[group] * furthest
        return self.score(gaps, change.workload_sd, change.perdiem_sd)

    def applied(self, roster: Roster, change: Change) -> None:
        for side in range(4):
            for group in range(len(self.weight)):
                if self.unsettles(change, group, side):
                    self.scan(roster, group, side)
            for member in change.members:
                self.consider(roster, member, side)
