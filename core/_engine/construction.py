"""The first roster. It too is built by the loop, which takes any legal move that fills a seat."""

import math

from rosterx._engine.walk import Method
from rosterx._plugins.kinds import Acceptance, Context, Neighborhood, Objective, compiled
from rosterx._plugins.views.randomness import Random
from rosterx._plugins.views.search import Change, Move, Roster, Search, declare_exhausted
from rosterx._plugins.views.state import NOBODY


@compiled
class Construction(Neighborhood):
    """Gives published seats back where legal, then deals the rest round the crew in file order."""

    def prepare(self, context: Context) -> None:
        self.returning = 0
        self.seat = 0
        self.last_taker = self.offered_to = context.roster.crew_count - 1
        self.refusals = 0

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        while self.returning < roster.seat_count:
            seat = self.returning
            self.returning += 1
            if roster.holder(seat) == NOBODY and roster.published_holder(seat) != NOBODY:
                move.give(seat, roster.published_holder(seat))
                return
        while self.seat < roster.seat_count:
            taken = roster.holder(self.seat) != NOBODY
            if taken and self.refusals:
                self.last_taker = self.offered_to
            if taken or roster.pinned(self.seat) or self.refusals == roster.crew_count:
                self.seat += 1
                self.refusals = 0
                continue
            # Counted as refused until the next call finds the seat taken.
            self.refusals += 1
            self.offered_to = (self.last_taker + self.refusals) % roster.crew_count
            if roster.is_free(self.offered_to, self.seat):
                move.give(self.seat, self.offered_to)
                return
        declare_exhausted(move)


@compiled
class Filling(Acceptance):
    def threshold(self, search: Search, random: Random) -> float:
        return -math.inf


@compiled
class Indifferent(Objective):
    def value(self, roster: Roster) -> float:
        return 0.0

    def predict(self, roster: Roster, change: Change) -> float:
        return 0.0


METHOD = Method(neighborhoods=[Construction()], acceptance=Filling(), objective=Indifferent(), random=False)
