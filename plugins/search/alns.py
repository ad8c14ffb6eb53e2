"""Adaptive large neighborhood search (Ropke and Pisinger, 2006)."""

import math
from typing import Literal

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
from rosterx.plugins.search.simple_moves import other_member


@compiled
class Rebuild(Neighborhood):
    """Takes seats from a few members, and gives each back to whichever of them it scores best with."""

    removal: Literal["random", "related"] = parameter("related", help="any seats, or those nearest in time")
    members: int = parameter(3, help="how many lose seats", low=2, high=50)
    seats: int = parameter(2, help="how many each loses", low=1, high=50)

    def prepare(self, context: Context) -> None:
        self.related = self.removal == "related"
        self.chosen = np.zeros(self.members, dtype=np.int64)
        self.removed = np.zeros(self.members * self.seats + 1, dtype=np.int64)

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        count = self.destroy(roster, move, random)
        # A seat that was open may leave another open in its place.
        to_spare = int(count > 0 and roster.holder(self.removed[0]) == NOBODY)
        for at in range(count, 0, -1):
            drawn = random.below(at)
            seat, self.removed[drawn] = self.removed[drawn], self.removed[at - 1]
            to_spare -= not self.insert(roster, move, seat)
            if to_spare < 0:
                move.clear()
                return

    def destroy(self, roster: Roster, move: Move, random: Random) -> int:
        """Opens some seats, and returns how many."""
        anchor = random.below(roster.seat_count)
        is_open = roster.holder(anchor) == NOBODY
        self.removed[0], count = anchor, int(is_open)
        for at in range(self.members):
            first = random.choice(roster.takers(anchor)) if is_open else roster.holder(anchor)
            member = self.chosen[at] = other_member(roster, self.chosen[0], random) if at else first
            line = roster.line(member)
            if len(line) == 0 or member in self.chosen[:at]:
                continue
            place = random.below(len(line))
            while self.related and place > 0 and roster.start(line[place - 1]) >= roster.start(anchor):
                place -= 1
            while (
                self.related and place < len(line) - 1 and roster.ready(line[place]) <= roster.start(anchor)
            ):
                place += 1
            for held in range(place, min(place + self.seats, len(line))):
                seat = line[held]
                if not roster.pinned(seat):
                    move.give(seat, NOBODY)
                    self.removed[count], count = seat, count + 1
        return count

    def insert(self, roster: Roster, move: Move, seat: int) -> bool:
        taker, least = NOBODY, math.inf
        for at in range(self.members):
            member = self.chosen[at]
            move.regive(seat, member)
            score = move.score()
            if score < least and move.line_is_legal(member):
                taker, least = member, score
        move.regive(seat, taker)
        return taker != NOBODY


class Alns(Technique):
    """Adaptive large neighborhood search: greedy and exact repairs, chosen by outcome, with annealing."""

    def recipe(self) -> Recipe:
        rebuilds = [Rebuild(removal="related"), Rebuild(removal="random"), Rebuild(members=5, seats=1)]
        return Recipe(neighborhoods=[*rebuilds, "redivide"], selection="adaptive", acceptance="anneal")
