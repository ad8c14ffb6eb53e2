"""The best way for several members to pass round all that they fly in a window of time."""

import math

import numpy as np

from rosterx import Context, Move, Neighborhood, Random, Roster, compiled, parameter
from rosterx.plugins.search.knots import tightest_budget
from rosterx.plugins.search.simple_moves import other_member
from rosterx.plugins.search.wishes.aiming import in_need, wish_sizes, worth_of_spans

BARRED = 1e9
"""In typical wishes."""
TRIES = 3


@compiled
class Rematch(Neighborhood):
    """Several members pass round what they fly in a window of time, as an assignment problem."""

    members: int = parameter(10, help="how many take part", low=2, high=200)

    def prepare(self, context: Context) -> None:
        count = self.members
        self.uses, self.room, _ = tightest_budget(context)
        self.typical = wish_sizes(context)[0] or 1.0
        self.chosen, self.bundle = np.zeros(count, dtype=np.int64), np.zeros((count, 2), dtype=np.int64)
        self.amount, self.costs = np.zeros((count, 3)), np.zeros((count, count))
        self.taker, self.came_from = np.zeros((2, count + 1), dtype=np.int64)
        self.row_price, self.column_price, self.slack = np.zeros((3, count + 1))
        self.reached = np.zeros(count + 1, dtype=np.bool_)

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        first, seat = in_need(roster, random)
        if seat < 0 and len(roster.line(first)) == 0:
            return
        anchor = seat if seat >= 0 else random.choice(roster.line(first))
        count = self.draw_members(roster, random, first, roster.holder(anchor))
        opens = roster.start(anchor) - int(4 * 1440 * random.uniform() ** 2)
        closes = roster.end(anchor) + int(4 * 1440 * random.uniform() ** 2)
        for at in range(count):
            self.find_bundle(roster, at, opens, closes)
        for at in range(count):
            self.price_bundles(roster, random, at, count)
        # The first must change, or the best would mostly be to leave all as it is.
        self.costs[0, 0] = BARRED
        for _ in range(TRIES):
            self.assign(count)
            if self.offer(roster, move, count):
                return
            move.clear()

    def draw_members(self, roster: Roster, random: Random, first: int, second: int) -> int:
        self.chosen[0], count = first, 1
        for draw in range(2 * self.members):
            member = second if draw == 0 else other_member(roster, first, random)
            if count < self.members and member not in self.chosen[:count]:
                self.chosen[count], count = member, count + 1
        return count

    def find_bundle(self, roster: Roster, at: int, opens: int, closes: int) -> None:
        """The stretch of a member's line that reports in the window."""
        first = end = 0
        self.amount[at, 0] = self.amount[at, 1] = self.amount[at, 2] = 0.0
        for seat in roster.line(self.chosen[at]):
            first += roster.start(seat) < opens
            end += roster.start(seat) < closes
            if opens <= roster.start(seat) < closes:
                self.amount[at, 0] += self.uses[seat]
                self.amount[at, 1] += roster.workload(seat)
                self.amount[at, 2] += roster.perdiem(seat)
        self.bundle[at, 0], self.bundle[at, 1] = first, end

    def price_bundles(self, roster: Roster, random: Random, at: int, count: int) -> None:
        wishes, member, amount = roster.wishes, self.chosen[at], self.amount
        line, first, end = roster.line(member), self.bundle[at, 0], self.bundle[at, 1]
        kept_units, kept_spoiled, room, leeway = 0, 0, self.room[member], wishes.leeway(member)
        for place in range(len(line)):
            room -= self.uses[line[place]]
            if not first <= place < end:
                kept_units += wishes.worth(member, line[place])
                kept_spoiled |= wishes.spoils(member, line[place])
        free = roster.ready(line[first - 1]) if first else -(2**62)
        until = roster.start(line[end]) if end < len(line) else 2**62
        for other in range(count):
            fits = amount[other, 0] - amount[at, 0] <= room
            fits = fits and leeway[0] <= amount[other, 1] - amount[at, 1] <= leeway[1]
            fits = fits and leeway[2] <= amount[other, 2] - amount[at, 2] <= leeway[3]
            units, spoiled, theirs = kept_units, kept_spoiled, roster.line(self.chosen[other])
            for place in range(self.bundle[other, 0], self.bundle[other, 1] if fits else 0):
                seat = theirs[place]
                fits = fits and free <= roster.start(seat) and roster.ready(seat) <= until
                fits = fits and (other == at or (roster.suits(member, seat) and not roster.pinned(seat)))
                units, spoiled = units + wishes.worth(member, seat), spoiled | wishes.spoils(member, seat)
            units += worth_of_spans(wishes, member, ~spoiled) if fits else 0
            self.costs[at, other] = BARRED
            if fits and units >= wishes.least(member):
                self.costs[at, other] = wishes.cost(member, units) / self.typical + 0.01 * random.uniform()

    def assign(self, count: int) -> None:
        """Fill `taker` for each bundle at least cost, by shortest augmenting paths from column `count`."""
        for at in range(count + 1):
            self.taker[at], self.row_price[at], self.column_price[at] = -1, 0.0, 0.0
        for row in range(count):
            column, self.taker[count] = count, row
            for at in range(count + 1):
                self.slack[at], self.reached[at] = math.inf, False
            while self.taker[column] >= 0:
                column = self.reach_further(column, count)
            while column != count:
                self.taker[column] = self.taker[self.came_from[column]]
                column = self.came_from[column]

    def reach_further(self, column: int, count: int) -> int:
        row, nearest, least, self.reached[column] = self.taker[column], 0, math.inf, True
        for at in range(count):
            if not self.reached[at]:
                reduced = self.costs[row, at] - self.row_price[row] - self.column_price[at]
                if reduced < self.slack[at]:
                    self.slack[at], self.came_from[at] = reduced, column
                if self.slack[at] < least:
                    nearest, least = at, self.slack[at]
        for at in range(count + 1):
            if self.reached[at]:
                self.row_price[self.taker[at]] += least
                self.column_price[at] -= least
            else:
                self.slack[at] -= least
        return nearest

    def offer(self, roster: Roster, move: Move, count: int) -> bool:
        """False if a rule refuses somebody their bundle, which is then barred to them."""
        for at in range(count):
            if self.costs[self.taker[at], at] >= BARRED:
                move.clear()
                return True
            line = roster.line(self.chosen[at])
            for place in range(self.bundle[at, 0], self.bundle[at, 1] if self.taker[at] != at else 0):
                move.give(line[place], self.chosen[self.taker[at]])
        legal = True
        for at in range(count):
            if self.taker[at] != at and not move.line_is_legal(self.chosen[self.taker[at]]):
                self.costs[self.taker[at], at], legal = BARRED, False
        return legal
