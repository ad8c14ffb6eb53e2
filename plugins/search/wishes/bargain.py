"""The best way by their wishes to share out two members' pairings between them, found exactly."""

import math

import numpy as np

from rosterx import Context, Move, Random, Roster, compiled, parameter
from rosterx.plugins.search.knots import Knotted, tightest_budget
from rosterx.plugins.search.simple_moves import other_member
from rosterx.plugins.search.wishes.aiming import in_need

OWN, THEIRS, BUDGET, WORKLOAD, PERDIEM = range(5)
TRIES = 3
"""The next best splits that gain are offered too, since a rule that this cannot see may refuse the best."""


@compiled
class Bargain(Knotted):
    """The best other split of two lines by wishes, mostly of a member and the holder of a seat they want."""

    knots: int = parameter(7, help="the most groups of pairings to try in every combination", low=1, high=16)

    def prepare(self, context: Context) -> None:
        self.make_room(context, figures=5)
        self.uses, self.room, _ = tightest_budget(context)
        self.sums, self.costs = np.zeros((5, 2**self.knots)), np.zeros(2**self.knots)
        self.first = self.second = 0
        # By member of the two: their units from flying, and how much of the budget they use.
        self.held = np.zeros((2, 2))
        # By knot, the spans that it spoils if it is kept and if it is traded.
        self.spoiled = np.zeros((self.knots, 2), dtype=np.int64)
        self.in_play = np.zeros(context.roster.seat_count, dtype=np.bool_)

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        first, seat = in_need(roster, random)
        second = roster.holder(seat) if seat >= 0 else other_member(roster, first, random)
        if first == second:
            return
        self.first, self.second = first, second
        self.held[0, 0] = self.held[0, 1] = self.held[1, 0] = self.held[1, 1] = 0.0
        count = self.thin_out(self.find_knots(roster, first, second), self.knots, random)
        self.add_up(self.sums, OWN, count, self.held[0, 0])
        self.add_up(self.sums, THEIRS, count, self.held[1, 0])
        self.add_days_off(roster, OWN, first, count)
        self.add_days_off(roster, THEIRS, second, count)
        self.price(roster, count)
        subset = self.cheapest(count, -math.inf, random)
        for _ in range(TRIES):
            self.trade(roster, move, subset, first, second)
            move.next_candidate()
            gains = subset and self.costs[subset] < self.costs[0]
            subset = self.cheapest(count, self.costs[subset], random) if gains else 0
            if self.costs[subset] >= self.costs[0]:
                return

    def add_seat(self, roster: Roster, knot: int, seat: int, is_own: bool) -> None:
        mine, theirs = roster.wishes.worth(self.first, seat), roster.wishes.worth(self.second, seat)
        sign = -1.0 if is_own else 1.0
        self.shift[knot, OWN] += sign * mine
        self.shift[knot, THEIRS] -= sign * theirs
        self.shift[knot, BUDGET] += sign * self.uses[seat]
        self.shift[knot, WORKLOAD] += sign * roster.workload(seat)
        self.shift[knot, PERDIEM] += sign * roster.perdiem(seat)
        self.held[1 - is_own, 0] += mine if is_own else theirs
        self.held[1 - is_own, 1] += self.uses[seat]

    def add_days_off(self, roster: Roster, side: int, member: int, count: int) -> None:
        wishes, lost = roster.wishes, 0
        if wishes.span_count(member) == 0:
            return
        for knot in range(count):
            self.spoiled[knot, 0] = self.spoiled[knot, 1] = 0
            for seat in self.seats[self.span[knot, 0] : self.span[knot, 1]]:
                self.in_play[seat] = is_held = roster.holder(seat) == member
                self.spoiled[knot, 1 - is_held] |= wishes.spoils(member, seat)
            lost |= self.spoiled[knot, 0] & self.spoiled[knot, 1]
        for seat in roster.line(member):
            lost |= 0 if self.in_play[seat] else wishes.spoils(member, seat)
            self.in_play[seat] = False
        for span in range(wishes.span_count(member)):
            if not lost >> span & 1:
                to_trade = to_keep = 0
                for knot in range(count):
                    to_trade |= (self.spoiled[knot, 0] >> span & 1) << knot
                    to_keep |= (self.spoiled[knot, 1] >> span & 1) << knot
                worth = wishes.span_worth(member, span)
                for subset in range(1 << count):
                    self.sums[side, subset] += worth * (subset & (to_trade | to_keep) == to_trade)

    def price(self, roster: Roster, count: int) -> None:
        wishes, first, second, sums = roster.wishes, self.first, self.second, self.sums
        self.costs[: 1 << count] = 0.0
        self.rule_out(BUDGET, count, self.held[1, 1] - self.room[second], self.room[first] - self.held[0, 1])
        own, theirs = wishes.leeway(first), wishes.leeway(second)
        if own[1] < math.inf:
            self.rule_out(WORKLOAD, count, max(own[0], -theirs[1]), min(own[1], -theirs[0]))
            self.rule_out(PERDIEM, count, max(own[2], -theirs[3]), min(own[3], -theirs[2]))
        least_own, least_theirs = wishes.least(first), wishes.least(second)
        for subset in range(1 << count):
            if self.costs[subset] == 0:
                kept = sums[OWN, subset] >= least_own and sums[THEIRS, subset] >= least_theirs
                cost = wishes.cost(first, sums[OWN, subset]) + wishes.cost(second, sums[THEIRS, subset])
                self.costs[subset] = cost if kept else math.inf

    def rule_out(self, figure: int, count: int, least: float, most: float) -> None:
        self.add_up(self.sums, figure, count, 0.0)
        for subset in range(1 << count):
            if not least <= self.sums[figure, subset] <= most:
                self.costs[subset] = math.inf

    def cheapest(self, count: int, above: float, random: Random) -> int:
        """Of the other splits that cost more than `above`; any of those that tie; 0 if there is none."""
        chosen, lowest, ties = 0, math.inf, 0
        for subset in range(1, 1 << count):
            if above < self.costs[subset] < lowest:
                chosen, lowest, ties = subset, self.costs[subset], 1
            elif self.costs[subset] == lowest < math.inf:
                ties += 1
                chosen = subset if random.below(ties) == 0 else chosen
        return chosen
