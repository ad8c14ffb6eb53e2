"""Ways to build the first roster."""

import numpy as np

from rosterx import NOBODY, Construction, Context, Move, Random, Roster, compiled, parameter


@compiled
class Deal(Construction):
    """The thesis's, and the default: deals the pairings round the crew in file order."""

    def prepare(self, context: Context) -> None:
        self.seat = 0
        self.last_taker = self.offered_to = context.roster.crew_count - 1
        self.refusals = 0

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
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
            if roster.suits(self.offered_to, self.seat) and roster.is_free(self.offered_to, self.seat):
                move.give(self.seat, self.offered_to)
                return


@compiled
class LargestFirst(Construction):
    """Gives each pairing, from the largest down, to the member with whom it scores best."""

    takers: int = parameter(100, help="the most members to try for each", low=1, high=4000)

    def prepare(self, context: Context) -> None:
        roster = context.roster
        sizes = [
            each.workload / roster.largest_workload + each.perdiem / roster.largest_perdiem
            for each in context.pairings
        ]
        self.order = np.argsort(np.negative(sizes), kind="stable")
        self.done = 0

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        offers = 0
        while offers == 0 and self.done < roster.seat_count:
            seat = self.order[self.done]
            self.done += 1
            takers = roster.takers(seat)
            first = random.below(len(takers))
            for offset in range(len(takers) if roster.holder(seat) == NOBODY else 0):
                member = takers[(first + offset) % len(takers)]
                if offers < self.takers and roster.suits(member, seat) and roster.is_free(member, seat):
                    move.give(seat, member)
                    move.next_candidate()
                    offers += 1
