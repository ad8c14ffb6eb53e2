"""The most even way to share out two members' pairings between them, found exactly."""

import math

import numpy as np

from rosterx import Context, Move, Random, Roster, compiled, parameter
from rosterx.plugins.search.knots import Knotted
from rosterx.plugins.search.simple_moves import other_member

AIMED_SHARE = 0.75
"""The other steps draw both members blindly, or those near their share would never move."""
DRAWS = 3
INNER_KNOTS = 5
"""The subsets of this many knots are scanned at once, with vector instructions."""
HOPELESS = 10.0
"""A split that adds more than this many times the mean squared excess is not worth proposing."""


@compiled
class Redivide(Knotted):
    """The best other split of two lines, mostly of a member far from fair share and one who offsets them."""

    knots: int = parameter(11, help="the most groups of pairings to try in every combination", low=1, high=20)

    def prepare(self, context: Context) -> None:
        roster = context.roster
        self.workload_emphasis = context.objective.emphasis[0] / roster.largest_workload
        self.perdiem_emphasis = context.objective.emphasis[1] / roster.largest_perdiem
        self.workload_scale = self.perdiem_scale = self.mean_square = 0.0
        self.workload_sd = self.perdiem_sd = -1.0
        self.make_room(context, figures=2)
        # By table (inner knots, outer knots), measure and subset.
        self.sums = np.zeros((2, 2, 2 ** max(INNER_KNOTS, self.knots - INNER_KNOTS)))
        self.last_knot = np.array([subset.bit_length() - 1 for subset in range(self.sums.shape[2])])

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        if roster.crew_count < 2:
            return
        workload_sd, perdiem_sd = roster.workload_sd, roster.perdiem_sd
        if workload_sd != self.workload_sd or perdiem_sd != self.perdiem_sd:
            self.rescale(roster, workload_sd, perdiem_sd)
        first, second = self.draw_pair(roster, random)
        if first == second:
            # Loads so small that the scales overflow leave no pair to be drawn.
            return
        count = self.thin_out(self.find_knots(roster, first, second), self.knots, random)
        self.trade(roster, move, self.best_subset(roster, first, second, count), first, second)

    def rescale(self, roster: Roster, workload_sd: float, perdiem_sd: float) -> None:
        """On these scales, squared distance is what the objective charges for a small change."""
        self.workload_sd, self.perdiem_sd = workload_sd, perdiem_sd
        self.workload_scale = math.sqrt(
            self.workload_emphasis / (workload_sd + 1e-12 * roster.largest_workload)
        )
        self.perdiem_scale = math.sqrt(self.perdiem_emphasis / (perdiem_sd + 1e-12 * roster.largest_perdiem))
        self.mean_square = (workload_sd * self.workload_scale) ** 2 + (perdiem_sd * self.perdiem_scale) ** 2

    def excess(self, roster: Roster, member: int) -> tuple[float, float]:
        return roster.workload_excess(member) * self.workload_scale, roster.perdiem_excess(
            member
        ) * self.perdiem_scale

    def draw_pair(self, roster: Roster, random: Random) -> tuple[int, int]:
        draws = DRAWS if random.uniform() < AIMED_SHARE else 1
        first, second, furthest, most_opposed = 0, 0, -math.inf, math.inf
        for _ in range(draws):
            member = random.below(roster.crew_count)
            other = self.excess(roster, member)
            distance = other[0] * other[0] + other[1] * other[1]
            if distance > furthest:
                first, furthest = member, distance
        own = self.excess(roster, first)
        for _ in range(draws):
            member = other_member(roster, first, random)
            other = self.excess(roster, member)
            alignment = other[0] * own[0] + other[1] * own[1]
            if alignment < most_opposed:
                second, most_opposed = member, alignment
        return first, second

    def begin_knot(self, knot: int) -> None:
        self.shift[knot, 0] = self.shift[knot, 1] = 0.0

    def add_seat(self, roster: Roster, knot: int, seat: int, is_own: bool) -> None:
        """The figures are the first member's lead in workload and in per diem."""
        sign = -2.0 if is_own else 2.0
        self.shift[knot, 0] += sign * self.workload_scale * roster.workload(seat)
        self.shift[knot, 1] += sign * self.perdiem_scale * roster.perdiem(seat)

    def best_subset(self, roster: Roster, first: int, second: int, count: int) -> int:
        """As bits; 0 if none is good. The pair's total is fixed, so the best split has the least lead."""
        own, theirs = self.excess(roster, first), self.excess(roster, second)
        lead = own[0] - theirs[0], own[1] - theirs[1]
        unmirrored = 0.0
        for measure in range(2):
            twice = 2 * lead[measure]
            for knot in range(count):
                twice += self.shift[knot, measure]
            unmirrored += abs(twice)
        if count > 1 and unmirrored < 1e-6:
            # Between equals each split has a mirror image, which is just as even.
            count -= 1
        inner = min(count, INNER_KNOTS)
        self.tabulate(0, 0, inner, lead)
        self.tabulate(1, inner, count, (0.0, 0.0))
        best, least = 0, lead[0] ** 2 + lead[1] ** 2 + HOPELESS * self.mean_square
        workloads, perdiems = self.sums[0, 0], self.sums[0, 1]
        for outer in range(1 << (count - inner)):
            workload, perdiem, better = self.sums[1, 0, outer], self.sums[1, 1, outer], 0
            for subset in range(1 << inner):
                better += (workloads[subset] + workload) ** 2 + (perdiems[subset] + perdiem) ** 2 < least
            if better:
                for subset in range(0 if outer else 1, 1 << inner):
                    cost = (workloads[subset] + workload) ** 2 + (perdiems[subset] + perdiem) ** 2
                    if cost < least:
                        best, least = outer << inner | subset, cost
        return best

    def tabulate(self, table: int, first_knot: int, end_knot: int, base: tuple[float, float]) -> None:
        """In one loop over all subsets, which is quicker than a short one for each knot."""
        sums = self.sums
        sums[table, 0, 0], sums[table, 1, 0] = base
        for subset in range(1, 1 << (end_knot - first_knot)):
            knot = self.last_knot[subset]
            without = subset - (1 << knot)
            sums[table, 0, subset] = sums[table, 0, without] + self.shift[first_knot + knot, 0]
            sums[table, 1, subset] = sums[table, 1, without] + self.shift[first_knot + knot, 1]
