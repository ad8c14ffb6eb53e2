"""The ways to share out two members' pairings between them.

The two lines fall into *knots*: runs of pairings that overlap in a chain. A knot can only change hands
as a whole, so the splits without a clash are the subsets of the knots, and all of them can be tried.
"""

import numpy as np

from rosterx import Context, Move, Neighborhood, Random, Roster


def tightest_budget(context: Context) -> tuple[np.ndarray, np.ndarray, float]:
    """Of the limit that is nearest to full: what each seat uses, each member's room, and how full it is."""
    for uses, rooms in context.budgets():
        return uses, rooms, uses.sum() / (rooms.sum() or 1)
    return np.zeros(len(context.pairings)), np.ones(len(context.members)), 0.0


class Knotted(Neighborhood):
    def make_room(self, context: Context, figures: int) -> None:
        seat_count = context.roster.seat_count
        self.seats = np.zeros(seat_count, dtype=np.int64)
        # For each knot: its place in `seats`, and how trading it changes each figure.
        self.span = np.zeros((seat_count + 1, 2), dtype=np.int64)
        self.shift = np.zeros((seat_count + 1, figures))

    def begin_knot(self, knot: int) -> None:
        for figure in range(self.shift.shape[1]):
            self.shift[knot, figure] = 0.0

    def add_seat(self, roster: Roster, knot: int, seat: int, is_own: bool) -> None:
        raise NotImplementedError

    def find_knots(self, roster: Roster, first: int, second: int) -> int:
        """Merge the two lines, and list the knots that may change hands."""
        own, theirs = roster.line(first), roster.line(second)
        own_done = count = 0
        closes, movable = -(2**62), False
        for at in range(len(own) + len(theirs)):
            theirs_done = at - own_done
            is_own = theirs_done == len(theirs) or (
                own_done < len(own) and roster.start(own[own_done]) <= roster.start(theirs[theirs_done])
            )
            seat = own[own_done] if is_own else theirs[theirs_done]
            own_done += is_own
            if roster.start(seat) >= closes:
                count += movable
                self.span[count, 0], movable = at, True
                self.begin_knot(count)
            closes = max(closes, roster.ready(seat))
            movable = movable and not roster.pinned(seat) and roster.suits(second if is_own else first, seat)
            self.seats[at], self.span[count, 1] = seat, at + 1
            self.add_seat(roster, count, seat, is_own)
        return count + movable

    def thin_out(self, count: int, most: int, random: Random) -> int:
        while count > most:
            count -= 1
            dropped = random.below(count + 1)
            self.span[dropped, 0], self.span[dropped, 1] = self.span[count, 0], self.span[count, 1]
            for figure in range(self.shift.shape[1]):
                self.shift[dropped, figure] = self.shift[count, figure]
        return count

    def add_up(self, sums: np.ndarray, figure: int, count: int, base: float) -> None:
        """The figure after trading each subset of the knots."""
        sums[figure, 0] = base
        for knot in range(count):
            half, shift = 1 << knot, self.shift[knot, figure]
            for subset in range(half):
                sums[figure, half + subset] = sums[figure, subset] + shift

    def trade(self, roster: Roster, move: Move, subset: int, first: int, second: int) -> None:
        knot = 0
        while subset >> knot:
            if subset >> knot & 1:
                for seat in self.seats[self.span[knot, 0] : self.span[knot, 1]]:
                    move.give(seat, first + second - roster.holder(seat))
            knot += 1
