"""Where a neighborhood writes its proposal, and asks what it would do."""

from rosterx._plugins.views.calls import call
from rosterx._plugins.views.state import EVERYBODY, NOBODY, WHAT_SCORE, Candidates
from rosterx._plugins.views.struct import Struct


class Move(Struct):
    """Where a neighborhood writes its proposal."""

    _candidates: Candidates

    def give(self, seat: int, member: int) -> None:
        """Add to the move: the seat goes to this member, or with NOBODY is left open."""
        candidates = self._candidates
        if not 0 <= seat < candidates.seat_count:
            raise IndexError("move.give: seat out of range")
        if not NOBODY <= member < candidates.crew_count:
            raise IndexError("move.give: member out of range")
        if seat != int(seat) or member != int(member):
            raise TypeError("move.give takes whole numbers")
        if candidates.length == len(candidates.seats):
            raise IndexError("move.give: too many seats given in one step")
        candidates.seats[candidates.length] = seat
        candidates.receivers[candidates.length] = member
        candidates.length += 1

    def regive(self, seat: int, member: int) -> None:
        """Like `give`, in place of whatever the move has said of the seat so far."""
        candidates = self._candidates
        for entry in range(candidates.first_entry(), candidates.length):
            if candidates.seats[entry] == seat:
                candidates.length -= 1
                candidates.seats[entry] = candidates.seats[candidates.length]
                candidates.receivers[entry] = candidates.receivers[candidates.length]
                break
        self.give(seat, member)

    def clear(self) -> None:
        """Take back all of the move."""
        self._candidates.length = self._candidates.first_entry()

    def next_candidate(self) -> None:
        """Begin another move. Of one step's moves the best legal one wins; among equals, the last."""
        candidates = self._candidates
        if candidates.length > candidates.first_entry():
            candidates.ends[candidates.count] = candidates.length
            candidates.count += 1

    def _ask(self, question: int) -> float:
        candidates = self._candidates
        candidates.question = question
        call(candidates.loop_address, candidates.engine_address, ())
        return candidates.answer

    def score(self) -> float:
        """What the roster would score after the move so far. It may be infinite if the move is not legal."""
        return self._ask(WHAT_SCORE)

    def is_legal(self) -> bool:
        """Whether the move so far keeps every rule."""
        return self._ask(EVERYBODY) > 0

    def line_is_legal(self, member: int) -> bool:
        """Whether this member's line would, whatever becomes of the others."""
        if not 0 <= member < self._candidates.crew_count:
            raise IndexError("member out of range")
        return self._ask(member) > 0
