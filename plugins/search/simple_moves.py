"""The classic moves between two members."""

from typing import Literal

from rosterx import NOBODY, Context, Move, Neighborhood, Random, Roster, compiled, parameter


def other_member(roster: Roster, member: int, random: Random) -> int:
    """Any other of the member's peers, or the member when there is none."""
    peers = roster.peers(member)
    if len(peers) == 1:
        return peers[random.below(1)]
    other = random.below(len(peers) - 1)
    if len(peers) == roster.crew_count:
        # The usual case, which need not wait for the list to be read.
        return other + (other >= member)
    return peers[other + (peers[other] >= member)]


class Partnered(Neighborhood):
    """Draws a seat, and tries it with one other member or all. An open seat displaces what is in its way."""

    partners: Literal["one", "all"] = parameter("one", help="how many other members each step looks at")

    def prepare(self, context: Context) -> None:
        self.everybody = self.partners == "all"

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        seat = random.below(roster.seat_count)
        holder = roster.holder(seat)
        first = (
            random.choice(roster.takers(seat)) if holder == NOBODY else other_member(roster, holder, random)
        )
        for offset in range(roster.crew_count if self.everybody else 1):
            partner = first + offset - (roster.crew_count if first + offset >= roster.crew_count else 0)
            if holder == NOBODY:
                move.give(seat, partner)
                for held in roster.line(partner):
                    if roster.clash(held, seat):
                        move.give(held, NOBODY)
            elif partner != holder:
                self.pair(roster, move, random, seat, partner)
            move.next_candidate()

    def pair(self, roster: Roster, move: Move, random: Random, seat: int, partner: int) -> None:
        raise NotImplementedError


@compiled
class Relocate(Partnered):
    """One pairing goes to another member."""

    def pair(self, roster: Roster, move: Move, random: Random, seat: int, partner: int) -> None:
        move.give(seat, partner)


@compiled
class Swap(Partnered):
    """Two members trade one pairing each."""

    def pair(self, roster: Roster, move: Move, random: Random, seat: int, partner: int) -> None:
        line = roster.line(partner)
        move.give(seat, partner)
        if len(line):
            move.give(random.choice(line), roster.holder(seat))


@compiled
class Exchange(Partnered):
    """Two members trade all that they fly in a window of time."""

    def pair(self, roster: Roster, move: Move, random: Random, seat: int, partner: int) -> None:
        holder = roster.holder(seat)
        own, theirs = roster.line(holder), roster.line(partner)
        drawn = random.below(len(own) + len(theirs))
        anchor = own[drawn] if drawn < len(own) else theirs[drawn - len(own)]
        opens = min(roster.start(seat), roster.start(anchor))
        closes = max(roster.ready(seat), roster.ready(anchor))
        # Widen the window until no pairing of either member crosses its edges.
        widened = True
        while widened:
            widened = False
            for line in (own, theirs):
                for held in line:
                    start, ready = roster.start(held), roster.ready(held)
                    if start < closes and opens < ready and (start < opens or ready > closes):
                        opens, closes, widened = min(opens, start), max(closes, ready), True
        for line, receiver in ((own, partner), (theirs, holder)):
            for held in line:
                if opens <= roster.start(held) < closes:
                    move.give(held, receiver)
