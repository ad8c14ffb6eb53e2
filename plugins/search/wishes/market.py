"""A whole roster by prices: the alternating direction method of multipliers, with a member as each block."""

import numpy as np

from rosterx import NOBODY, Context, CrewRule, Move, Random, Roster, compiled
from rosterx.plugins.search.wishes.best_line import LineSeeking

MOST_CELLS = 2_000_000
"""With more members times lots, prices would not settle in any usual time."""
FIRST_SWEEPS = 100
"""In so many sweeps of the first round the penalty grows twentyfold. Each round is slower than the last."""
LOW_PENALTY, HIGH_PENALTY = 0.02, 1.0
"""In typical wishes."""


@compiled
class Market(LineSeeking):
    """Members in turn take their best line at the seats' prices, until each seat has just one taker.

    The lines are drafts, apart from the roster. Until then, a step proposes one seat of one draft.
    """

    def prepare(self, context: Context) -> None:
        roster = context.roster
        self.prepare_lots(context)
        self.price = np.zeros(len(self.size))
        self.wanted, self.takers = np.zeros((2, len(self.size)), dtype=np.int64)
        self.member = self.failures = 0
        self.penalty, self.sweeps = 0.0, float(FIRST_SWEEPS)
        # Drafts know nothing of who else is aboard or of changes, and under a tolerance seldom clear.
        self.closed = (
            not self.typical
            or roster.wishes.leeway(0)[1] < np.inf
            or len(self.size) * roster.crew_count > MOST_CELLS
            or any(isinstance(rule, CrewRule) for rule in context.instance.rules)
            or any(
                roster.published_holder(seat) != NOBODY and not roster.pinned(seat)
                for seat in range(roster.seat_count)
            )
        )

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        if self.closed or roster.wishes.turn != NOBODY or random.below(1 + self.failures * self.failures):
            return
        if self.penalty == 0:
            self.begin_round(roster)
        self.count_takers(roster, -1)
        self.improve_line(roster, move, self.member, random.below(2) == 0)
        self.count_takers(roster, 1)
        self.offer_a_seat(roster, move, random)
        self.member = (self.member + 1) % roster.crew_count
        if self.member > 0:
            return
        cleared = self.adjust_prices(roster)
        if cleared:
            move.clear()
            self.offer_drafts(roster, move)
        if cleared or self.penalty > HIGH_PENALTY * self.typical:
            # A round that clears at once has only found the last one's roster again.
            again = self.penalty < 1.1 * LOW_PENALTY * self.typical
            self.failures = 0 if cleared and not again else min(self.failures + 1, 100)
            self.penalty, self.sweeps = 0.0, self.sweeps if again else 2 * self.sweeps

    def begin_round(self, roster: Roster) -> None:
        """From the roster as it stands, so that what is asked can be done."""
        self.wanted[:] = 0
        for member in range(roster.crew_count):
            line = roster.line(member)
            self.length[member] = min(len(line), self.lines.shape[1])
            for at in range(self.length[member]):
                self.lines[member, at] = self.lot_of[line[at]]
                self.wanted[self.lot_of[line[at]]] += 1
        self.penalty = LOW_PENALTY * self.typical
        for lot in range(len(self.size)):
            self.takers[lot] = self.wanted[lot]
            self.quote(roster, lot)

    def quote(self, roster: Roster, lot: int) -> None:
        """One more taker pays the price, and the growth in the penalty on the square of the surplus."""
        if roster.pinned(self.first_seat[lot]):
            self.rebate[lot] = 1e5 * self.typical
        else:
            self.rebate[lot] = -self.price[lot] - self.penalty * (
                2 * (self.takers[lot] - self.wanted[lot]) + 1
            )

    def count_takers(self, roster: Roster, sign: int) -> None:
        for lot in self.lines[self.member][: self.length[self.member]]:
            self.takers[lot] += sign
            self.quote(roster, lot)

    def adjust_prices(self, roster: Roster) -> bool:
        cleared = True
        self.penalty *= 20 ** (1 / self.sweeps)
        for lot in range(len(self.size)):
            self.price[lot] += self.penalty * (self.takers[lot] - self.wanted[lot])
            cleared = cleared and self.takers[lot] == self.wanted[lot]
            self.quote(roster, lot)
        return cleared

    def offer_a_seat(self, roster: Roster, move: Move, random: Random) -> None:
        """One of the member's draft, for whatever stands in its way."""
        if self.length[self.member]:
            seat = self.first_seat[self.lines[self.member, random.below(self.length[self.member])]]
            move.give(seat, self.member)
            for held in roster.line(self.member):
                if held != seat and roster.clash(held, seat):
                    move.give(held, roster.holder(seat))

    def offer_drafts(self, roster: Roster, move: Move) -> None:
        for lot in range(len(self.size)):
            for seat in range(self.first_seat[lot] + self.wanted[lot], self.first_seat[lot] + self.size[lot]):
                move.give(seat, NOBODY)
        for member in range(roster.crew_count):
            for lot in self.lines[member][: self.length[member]]:
                self.takers[lot] -= 1
                move.give(self.first_seat[lot] + self.takers[lot], member)
