"""Puts a given roster into a search's state, but for what is not legal."""

import numpy as np

from rosterx._plugins.kinds import Construction, Context, compiled
from rosterx._plugins.views.move import Move
from rosterx._plugins.views.randomness import Random
from rosterx._plugins.views.roster import Roster
from rosterx._plugins.views.state import NOBODY
from rosterx._plugins.views.struct import Ints


@compiled
class Laying(Construction):
    """Offers all of some assignments as one move. If that is refused, it offers each in turn.

    Whole first, since a legal line need not be legal at every stage of being built.
    """

    def prepare(self, context: Context) -> None:
        self.claimed = np.zeros(context.roster.seat_count, dtype=np.bool_)
        self.ask_for(np.zeros(0, dtype=np.int64))

    def ask_for(self, places: Ints) -> None:
        """Three numbers for each assignment: the member, and the first and the end of the seats for them."""
        self.places, self.offered = places.reshape(-1, 3), -1

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        if self.offered < 0:
            self.offered = 0
            self.offer_all(roster, move)
            if move.is_legal():
                self.offered = len(self.places)
                return
            move.clear()
        while self.offered < len(self.places):
            member, seat = self.places[self.offered, 0], self.places[self.offered, 1]
            end = self.places[self.offered, 2]
            self.offered += 1
            while seat < end and roster.holder(seat) != NOBODY:
                seat += 1
            if seat < end:
                move.give(seat, member)
                return

    def offer_all(self, roster: Roster, move: Move) -> None:
        for seat in range(roster.seat_count):
            self.claimed[seat] = roster.holder(seat) != NOBODY
        for row in range(len(self.places)):
            for seat in range(self.places[row, 1], self.places[row, 2]):
                if not self.claimed[seat]:
                    self.claimed[seat] = True
                    move.give(seat, self.places[row, 0])
                    break
