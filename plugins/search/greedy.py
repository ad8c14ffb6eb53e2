"""The four greedy techniques of Limgitnuwat (2015). Each step offers one pairing to many members."""

import numpy as np

from rosterx import NOBODY, Context, Move, Neighborhood, Random, Recipe, Roster, Technique, compiled

ROUNDING = 1e-9


class Ordered(Neighborhood):
    """Keeps the crew in an order that lasts from one sort to the next."""

    def prepare(self, context: Context) -> None:
        roster = context.roster
        by_bound = {"workload": [(1, 0), (0, 1)], "perdiem": [(0, 1), (1, 0)]}
        emphases = by_bound.get(context.bound, [context.objective.emphasis] * 2)
        # Row 0 is the sort key of the first iteration, and row 1 of the later ones.
        self.key_weights = np.array(emphases) / (roster.largest_workload, roster.largest_perdiem)
        self.order = np.arange(roster.crew_count)
        self.keys = np.zeros(roster.crew_count)
        self.steps = 0

    def key(self, roster: Roster, workload: float, perdiem: float) -> float:
        row = min(roster.iteration, 1)
        return float(self.key_weights[row, 0] * workload + self.key_weights[row, 1] * perdiem)

    def sort(self, roster: Roster, sign: int) -> None:
        """A stable insertion sort by `sign` times the key, quick because the order changes little."""
        for at in range(roster.crew_count):
            member = self.order[at]
            key = sign * self.key(roster, roster.workload_excess(member), roster.perdiem_excess(member))
            while at > 0 and self.keys[at - 1] > key + ROUNDING:
                self.order[at], self.keys[at] = self.order[at - 1], self.keys[at - 1]
                at -= 1
            self.order[at], self.keys[at] = member, key

    def offer_round(self, roster: Roster, move: Move) -> None:
        """Offer the next pairing in file order to everybody, going round from the one after its holder."""
        seat = self.steps % roster.seat_count
        self.steps += 1
        place = 0
        while place < roster.crew_count and self.order[place] != roster.holder(seat):
            place += 1
        first = 0 if place == roster.crew_count else place + 1
        for offset in range(roster.crew_count):
            offer(roster, move, seat, self.order[(first + offset) % roster.crew_count])


def offer(roster: Roster, move: Move, seat: int, member: int) -> None:
    if member != roster.holder(seat):
        move.give(seat, member)
        move.next_candidate()


@compiled
class DirectOrder(Ordered):
    """Each pairing in file order, offered to all other crew."""

    name = "direct"

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        self.offer_round(roster, move)


@compiled
class DescendingOrder(Ordered):
    """As direct, with the crew sorted from most to least loaded before each pairing."""

    name = "descending"

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        self.sort(roster, -1)
        self.offer_round(roster, move)


@compiled
class AscendingOrder(Ordered):
    """As direct, with the crew sorted from least to most loaded before each pairing."""

    name = "ascending"

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        self.sort(roster, 1)
        self.offer_round(roster, move)


@compiled
class HighToLow(Ordered):
    """The largest pairing of each member above the mean, offered to those at or below it."""

    name = "high-distribution"

    def prepare(self, context: Context) -> None:
        super().prepare(context)
        self.sorted_in = -1
        self.above = self.next_giver = 0

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        if self.sorted_in < roster.iteration:
            self.sort(roster, -1)
            self.sorted_in, self.above, self.next_giver = roster.iteration, 0, 0
            while self.above < roster.crew_count and self.keys[self.above] < -ROUNDING:
                self.above += 1
        seat = NOBODY
        while seat == NOBODY and self.next_giver < self.above:
            seat = self.largest_seat(roster, self.order[self.next_giver])
            self.next_giver += 1
        if seat != NOBODY:
            for place in range(roster.crew_count - 1, self.above - 1, -1):
                offer(roster, move, seat, self.order[place])

    def largest_seat(self, roster: Roster, member: int) -> int:
        largest, largest_key = NOBODY, -1.0
        for seat in roster.line(member):
            key = self.key(roster, roster.workload(seat), roster.perdiem(seat))
            tied_and_earlier = key > largest_key - ROUNDING and seat < largest
            if not roster.pinned(seat) and (key > largest_key + ROUNDING or tied_and_earlier):
                largest, largest_key = seat, key
        return largest


class Greedy(Technique):
    """The neighborhood of the same name, taking the best move if it is no worse."""

    def recipe(self) -> Recipe:
        return Recipe(
            neighborhoods=[self.name], acceptance="no-worse", iterations=10, fixed_length=True, random=False
        )


class Direct(Greedy):
    """Greedy: moves each pairing in turn to the member who evens the roster most."""


class Descending(Greedy):
    """Greedy: as direct, looking at the crew from most to least loaded."""


class Ascending(Greedy):
    """Greedy: as direct, looking at the crew from least to most loaded."""


class HighDistribution(Greedy):
    """Greedy: moves the largest pairings of the crew above the mean to those below it."""
