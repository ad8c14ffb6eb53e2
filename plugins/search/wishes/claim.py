"""Every simple way for the member whose turn it is to gain."""

import numpy as np

from rosterx import (
    NOBODY,
    Change,
    Context,
    Move,
    Neighborhood,
    Random,
    Recipe,
    Roster,
    Search,
    Step,
    Technique,
    compiled,
)
from rosterx.plugins.search.climbing import Climb
from rosterx.plugins.search.wishes.aiming import spoiled_by_line, worth_of_spans

SPANS_SHOWN = 62


@compiled
class Claim(Neighborhood):
    """A handover or one-for-one trade by which a member gains. In their turn it tries all, and stops."""

    def prepare(self, context: Context) -> None:
        self.partner = self.place = 0
        self.member, self.done = NOBODY, False
        # By place in their line, with one more for none: what they gain and still spoil without that seat.
        self.relief, self.spoiled = np.zeros((2, context.roster.seat_count + 1), dtype=np.int64)
        self.most_relief = 0

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        in_turn = roster.wishes.turn != NOBODY
        member = roster.wishes.turn if in_turn else random.below(roster.crew_count)
        if member != self.member:
            self.begin(roster, member)
        peers = roster.peers(member)
        while self.partner < len(peers):
            partner = peers[self.partner]
            theirs, place = roster.line(partner), self.place
            self.partner, self.place = (
                (self.partner, place + 1) if place < len(theirs) else (self.partner + 1, 0)
            )
            if partner != member and self.offer(
                roster, move, partner, theirs[place] if place < len(theirs) else -1
            ):
                return
        self.member, self.done = NOBODY, in_turn

    def begin(self, roster: Roster, member: int) -> None:
        wishes, line = roster.wishes, roster.line(member)
        self.member, self.partner, self.place, self.most_relief = member, 0, 0, 0
        lost = worth_of_spans(wishes, member, spoiled_by_line(roster, member))
        for place in range(len(line) + 1):
            self.spoiled[place] = 0
            for other in range(len(line)):
                self.spoiled[place] |= wishes.spoils(member, line[other]) if other != place else 0
            self.relief[place] = lost - worth_of_spans(wishes, member, self.spoiled[place])
            self.relief[place] -= wishes.worth(member, line[place]) if place < len(line) else 0
            # Spans that are not shown could make any move a gain.
            self.relief[place] += 2**40 * (wishes.span_count(member) == SPANS_SHOWN)
            self.most_relief = max(self.most_relief, self.relief[place])

    def offer(self, roster: Roster, move: Move, partner: int, seat: int) -> bool:
        """The partner's seat, or with -1 none, for each of the member's and for none."""
        wishes, member, offered = roster.wishes, self.member, False
        worth = wishes.worth(member, seat) if seat >= 0 else 0
        if worth + self.most_relief <= 0 or (seat >= 0 and not roster.suits(member, seat)):
            return False
        line, spoils = roster.line(member), wishes.spoils(member, seat) if seat >= 0 else 0
        for place in range(len(line) + (seat >= 0)):
            gain, own = worth + self.relief[place], line[place] if place < len(line) else -1
            if gain <= 0 or gain <= worth_of_spans(wishes, member, spoils & ~self.spoiled[place]):
                continue
            if fits_in(roster, member, seat, own) and fits_in(roster, partner, own, seat):
                for given, receiver in ((seat, member), (own, partner)):
                    if given >= 0:
                        move.give(given, receiver)
                move.next_candidate()
                offered = True
        return offered

    def after_move(self, roster: Roster, change: Change) -> None:
        self.member = NOBODY

    def after_step(self, search: Search, step: Step) -> None:
        if self.done:
            self.done = False
            search.stop()


def fits_in(roster: Roster, member: int, seat: int, in_place_of: int) -> bool:
    for held in roster.line(member):
        if seat >= 0 and held != in_place_of and roster.clash(held, seat):
            return False
    return True


class Settle(Technique):
    """Takes every claim that gains. A run by seniority ends with it."""

    def recipe(self) -> Recipe:
        return Recipe(neighborhoods=[Claim()], acceptance=Climb(sideways=False, patience=10**9), random=False)
