"""One member's best line when every seat has a price, by branch and bound."""

import math

import numpy as np

from rosterx import NOBODY, Context, Move, Neighborhood, Roster
from rosterx.plugins.search.knots import tightest_budget
from rosterx.plugins.search.wishes.aiming import wish_sizes, worth_of_spans

MOST_NODES = 300
LEAN, REBATE, UNITS, USED = range(4)
"""Columns of `path`."""


class LineSeeking(Neighborhood):
    """Seats that differ in nothing are one *lot*. Lots are numbered in time order.

    The bound is the best line with no limit on hours, at a charge for each hour and on a tangent to the cost.
    """

    def prepare_lots(self, context: Context) -> None:
        roster, firsts = context.roster, [0]
        for seat in range(1, roster.seat_count):
            if roster.pinned(seat) or roster.pinned(seat - 1) or not roster.interchangeable(seat, seat - 1):
                firsts.append(seat)
        order = np.argsort([roster.start(seat) for seat in firsts], kind="stable")
        sizes = np.diff([*firsts, roster.seat_count])
        self.first_seat, self.size = np.array(firsts)[order], sizes[order]
        self.lot_of = np.repeat(np.argsort(order), sizes)
        seats, count = self.first_seat.tolist(), len(firsts)
        self.next_lot = np.searchsorted(list(map(roster.start, seats)), list(map(roster.ready, seats)))
        uses, self.room, _ = tightest_budget(context)
        self.uses, self.typical = uses[seats], math.sqrt(math.prod(wish_sizes(context)))
        self.charge, self.nudge = np.zeros(roster.crew_count), 0.02 * self.typical / (self.uses.mean() or 1)
        # What the member is paid for taking each lot, beside what it is worth to them.
        self.rebate = np.zeros(count)
        # The lots worth a look, each with its worth less the charge, and the bound from there on.
        self.offer, self.offers_before = np.zeros((2, count + 1), dtype=np.int64)
        self.lean, self.bound = np.zeros((2, count + 1))
        longest = 6 * roster.day_count + max(len(roster.line(each)) for each in range(roster.crew_count))
        self.lines = np.zeros((roster.crew_count, longest), dtype=np.int64)
        self.length = np.zeros(roster.crew_count, dtype=np.int64)
        self.path = np.zeros((longest + 1, 4))
        self.taken_offer, self.taken_lot, self.spoiled = np.zeros((3, longest + 1), dtype=np.int64)

    def improve_line(self, roster: Roster, move: Move, member: int, give_up_days_off: bool) -> None:
        """Replace `lines[member]`, which is legal, if there is a better."""
        wishes, length = roster.wishes, self.length[member]
        for at in range(length):
            self.extend(roster, member, at, self.lines[member, at], 0.0)
        spoiled, best = self.spoiled[length], self.value(roster, member, length)
        units = self.path[length, UNITS] + worth_of_spans(wishes, member, ~spoiled)
        slope = wishes.cost(member, units - 0.5) - wishes.cost(member, units + 0.5)
        at_stake = ~spoiled if give_up_days_off else -1
        base = slope * (worth_of_spans(wishes, member, at_stake) - units) - wishes.cost(member, units)
        count = self.list_offers(roster, member, slope, at_stake)
        self.branch(roster, move, member, count, base + self.charge[member] * self.room[member], best)
        # The charge rises while the bound's own line is too long, and falls otherwise.
        used, at = 0.0, 0
        while at < count:
            in_line = self.bound[at] > self.bound[at + 1]
            used, at = used + self.uses[self.offer[at]] * in_line, self.after(at) if in_line else at + 1
        charge = self.charge[member]
        self.charge[member] = 1.1 * charge + self.nudge if used > self.room[member] else charge / 1.1

    def extend(self, roster: Roster, member: int, depth: int, lot: int, lean: float) -> None:
        path, seat = self.path, self.first_seat[lot]
        path[depth + 1, LEAN] = path[depth, LEAN] + lean
        path[depth + 1, REBATE] = path[depth, REBATE] + self.rebate[lot]
        path[depth + 1, UNITS] = path[depth, UNITS] + roster.wishes.worth(member, seat)
        path[depth + 1, USED] = path[depth, USED] + self.uses[lot]
        self.spoiled[depth + 1] = self.spoiled[depth] | roster.wishes.spoils(member, seat)
        self.taken_lot[depth] = lot

    def value(self, roster: Roster, member: int, depth: int) -> float:
        units = self.path[depth, UNITS] + worth_of_spans(roster.wishes, member, ~self.spoiled[depth])
        return float(self.path[depth, REBATE] - roster.wishes.cost(member, units))

    def list_offers(self, roster: Roster, member: int, slope: float, at_stake: int) -> int:
        wishes, count = roster.wishes, 0
        for lot in range(len(self.rebate)):
            self.offers_before[lot], seat = count, self.first_seat[lot]
            worth = slope * wishes.worth(member, seat) + self.rebate[lot]
            if worth > 0 and roster.suits(member, seat):
                worth -= slope * worth_of_spans(wishes, member, wishes.spoils(member, seat) & at_stake)
                if worth > 0 and (not roster.pinned(seat) or roster.holder(seat) == member):
                    self.offer[count], self.lean[count] = lot, worth - self.charge[member] * self.uses[lot]
                    count += 1
        self.offers_before[len(self.rebate)], self.bound[count] = count, 0.0
        for at in range(count - 1, -1, -1):
            self.bound[at] = max(self.lean[at] + self.bound[self.after(at)], self.bound[at + 1])
        return count

    def after(self, at: int) -> int:
        """The first offer that can follow this one in a line."""
        return int(self.offers_before[self.next_lot[self.offer[at]]])

    def branch(self, roster: Roster, move: Move, member: int, count: int, base: float, best: float) -> None:
        depth = at = nodes = 0
        margin = 1e-6 * self.typical
        idle = self.value(roster, member, 0)
        best = margin + (idle if idle > best + margin and self.keep(roster, move, member, 0) else best)
        while nodes < MOST_NODES:
            so_far = base + self.path[depth, LEAN]
            if at == count or depth == self.lines.shape[1] or so_far + self.bound[at] <= best:
                if depth == 0:
                    return
                depth -= 1
                at = self.taken_offer[depth] + 1
                continue
            fits = self.path[depth, USED] + self.uses[self.offer[at]] <= self.room[member]
            if fits and so_far + self.lean[at] + self.bound[self.after(at)] > best:
                self.extend(roster, member, depth, self.offer[at], self.lean[at])
                value, nodes = self.value(roster, member, depth + 1), nodes + 1
                # More pairings seldom mend a line that is not legal, so it is not built on.
                if value <= best or self.keep(roster, move, member, depth + 1):
                    best, self.taken_offer[depth] = value + margin if value > best else best, at
                    depth, at = depth + 1, self.after(at)
                    continue
            at += 1

    def keep(self, roster: Roster, move: Move, member: int, depth: int) -> bool:
        """Make the path their line, if the rules allow it."""
        for seat in roster.line(member):
            if not roster.pinned(seat):
                move.give(seat, NOBODY)
        for at in range(depth):
            move.regive(self.first_seat[self.taken_lot[at]], member)
        legal = move.line_is_legal(member)
        move.clear()
        if legal:
            for at in range(depth):
                self.lines[member, at] = self.taken_lot[at]
            self.length[member] = depth
        return legal
