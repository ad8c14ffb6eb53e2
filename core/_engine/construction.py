"""The first roster. It too is built by the loop, which takes any legal move that fills a seat."""

import math

from rosterx._engine.method import Method
from rosterx._plugins.kinds import Acceptance, Construction, Context, Objective, compiled
from rosterx._plugins.views.move import Move
from rosterx._plugins.views.randomness import Random
from rosterx._plugins.views.roster import Roster
from rosterx._plugins.views.search import Change, Search
from rosterx._plugins.views.state import NOBODY


@compiled
class Returning(Construction):
    """Gives each open seat to its published holder, where that is legal."""

    def prepare(self, context: Context) -> None:
        self.seat = 0

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        while self.seat < roster.seat_count:
            seat = self.seat
            self.seat += 1
            if roster.holder(seat) == NOBODY and roster.published_holder(seat) != NOBODY:
                move.give(seat, roster.published_holder(seat))
                return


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


def method_of(construction: Construction, objective: Objective | None = None) -> Method:
    """Without an objective, the last of the moves that fill most seats is taken."""
    return Method(
        neighborhoods=[construction], acceptance=Filling(), objective=objective or Indifferent(), random=False
    )
