"""Repairing a published roster with few changes, and evening it out within them."""

import numpy as np

from rosterx import (
    NOBODY,
    Context,
    Move,
    Neighborhood,
    Random,
    Recipe,
    Roster,
    Technique,
    compiled,
    parameter,
)
from rosterx.plugins.search.annealing import Annealing
from rosterx.plugins.search.covering import Cooling, Eject, OpenSeats, taker


@compiled
class Revise(Neighborhood):
    """Moves a seat that is not as published, often back, and passes on what stands in its way."""

    def prepare(self, context: Context) -> None:
        roster = context.roster
        seats = range(roster.seat_count)
        new = [seat for seat in seats if roster.published_holder(seat) == NOBODY and not roster.pinned(seat)]
        self.unpublished = np.array(new, dtype=np.int64)

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        changed = roster.changed_seats
        if len(changed) + len(self.unpublished) == 0:
            return
        drawn = random.below(len(changed) + len(self.unpublished))
        seat = changed[drawn] if drawn < len(changed) else self.unpublished[drawn - len(changed)]
        back = drawn < len(changed) and random.below(2) == 0
        member = roster.published_holder(seat) if back else random.choice(roster.takers(seat))
        giver, line = roster.holder(seat), roster.line(member)
        if member == giver or not roster.suits(member, seat):
            return
        move.give(seat, member)
        also = random.choice(line) if len(line) and random.below(2) else NOBODY
        for held in line:
            if held == also or roster.clash(held, seat):
                move.give(held, self.new_holder(roster, random, held, giver))

    def new_holder(self, roster: Roster, random: Random, seat: int, giver: int) -> int:
        way, published = random.below(3), roster.published_holder(seat)
        if way == 0 and published != NOBODY and published != roster.holder(seat):
            return published
        return giver if way < 2 else taker(roster, random, seat, 16)


class Restore(Technique):
    """Brings a roster closer to the published one. A replanning runs it before fairness."""

    reopen: bool = parameter(False, help="open seats on the way, to find room for others")

    def recipe(self) -> Recipe:
        return Recipe(
            neighborhoods=[Revise(), Eject()] if self.reopen else [Revise()],
            acceptance=Cooling(hot=0.08, cold=0.03),
            objective=OpenSeats(),
            iterations=1000,
            may_open=self.reopen,
        )


class Rebalance(Technique):
    """Annealing that favours the seats a replanning is free to move. The default with a published roster."""

    def recipe(self) -> Recipe:
        return Recipe(
            neighborhoods=[Revise(), "relocate", "swap", "exchange"],
            weights=[3, 1, 1, 1],
            acceptance=Annealing(hot=0.05, cold=0.001),
        )
