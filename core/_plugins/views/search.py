"""What components see of a search. The same source runs as plain Python and compiled.

Seats and members are numbered from 0 inside the part being searched: a set of crew, usually one pool,
that shares no seat with any other. Seats stand in file order.
"""

from rosterx._plugins.views.state import (
    NOBODY,
    PERDIEM,
    WORKLOAD,
    Candidates,
    Effect,
    Listing,
    Progress,
    State,
    read_only,
)
from rosterx._plugins.views.struct import Ints, Struct


class Roster(Struct):
    """A read-only view of the roster being searched."""

    _state: State

    def _seat(self, seat: int) -> int:
        if not 0 <= seat < self._state.seat_count:
            raise IndexError("seat out of range")
        return seat

    def _member(self, member: int) -> int:
        if not 0 <= member < self._state.crew_count:
            raise IndexError("member out of range")
        return member

    @property
    def seat_count(self) -> int:
        return self._state.seat_count

    @property
    def crew_count(self) -> int:
        return self._state.crew_count

    @property
    def day_count(self) -> int:
        """The period's days, and any after them that a pairing touches."""
        return self._state.day_count

    @property
    def iteration(self) -> int:
        """How many iterations are finished. An iteration is `seat_count` steps."""
        return self._state.iteration

    @property
    def largest_workload(self) -> float:
        """What total_sd divides the SD of workload by."""
        return float(self._state.largest[WORKLOAD])

    @property
    def largest_perdiem(self) -> float:
        return float(self._state.largest[PERDIEM])

    @property
    def workload_sd(self) -> float:
        """Over the whole instance, as is `perdiem_sd`."""
        return self._state.sd(self._state.squares[WORKLOAD])

    @property
    def perdiem_sd(self) -> float:
        return self._state.sd(self._state.squares[PERDIEM])

    @property
    def open_seats(self) -> Listing[int]:
        """The seats that nobody holds."""
        return read_only(self._state.open.seats[: self._state.open.count])

    @property
    def changed_seats(self) -> Listing[int]:
        """The seats that are not with their `published_holder`."""
        return read_only(self._state.changed.seats[: self._state.changed.count])

    def holder(self, seat: int) -> int:
        """The member who has the seat, or NOBODY."""
        return int(self._state.holder[self._seat(seat)])

    def published_holder(self, seat: int) -> int:
        """In a replanning, who had the seat and could keep it; otherwise NOBODY."""
        return int(self._state.published[self._seat(seat)])

    def pinned(self, seat: int) -> bool:
        return bool(self._state.pinned[self._seat(seat)])

    def start(self, seat: int) -> int:
        """Report time, in minutes from the start of the period."""
        return int(self._state.start[self._seat(seat)])

    def end(self, seat: int) -> int:
        """Release time."""
        return int(self._state.end[self._seat(seat)])

    def ready(self, seat: int) -> int:
        """When the rest after the seat's pairing is over."""
        return int(self._state.ready[self._seat(seat)])

    def first_day(self, seat: int) -> int:
        return int(self._state.first_day[self._seat(seat)])

    def last_day(self, seat: int) -> int:
        return int(self._state.last_day[self._seat(seat)])

    def workload(self, seat: int) -> float:
        return float(self._state.load[self._seat(seat), WORKLOAD])

    def perdiem(self, seat: int) -> float:
        return float(self._state.load[self._seat(seat), PERDIEM])

    def block_hours(self, seat: int) -> float:
        return float(self._state.block[self._seat(seat)])

    def block_by_day(self, seat: int) -> Listing[float]:
        """Block hours on each day from `first_day` to `last_day`."""
        first = self._state.first_day_entry
        return read_only(self._state.block_by_day[first[self._seat(seat)] : first[seat + 1]])

    def duty_by_day(self, seat: int) -> Listing[float]:
        first = self._state.first_day_entry
        return read_only(self._state.duty_by_day[first[self._seat(seat)] : first[seat + 1]])

    def clash(self, seat: int, other: int) -> bool:
        """Whether two seats overlap, rest included, so that nobody can hold both."""
        start, ready = self._state.start, self._state.ready
        return bool(start[self._seat(seat)] < ready[self._seat(other)] and start[other] < ready[seat])

    def line(self, member: int) -> Listing[int]:
        """The member's seats in time order."""
        return read_only(self._state.lines[self._member(member)][: self._state.line_length[member]])

    def pool(self, member: int) -> int:
        return int(self._state.pool[self._member(member)])

    def workload_excess(self, member: int) -> float:
        """The member's total less their fair share: negative if they have too little."""
        return self._state.excess(self._member(member), WORKLOAD)

    def perdiem_excess(self, member: int) -> float:
        return self._state.excess(self._member(member), PERDIEM)

    def suits(self, member: int, seat: int) -> bool:
        """Whether base, rank, qualifications, leave, history and ground duties allow it."""
        return self._state.suits(self._member(member), self._seat(seat))

    def is_free(self, member: int, seat: int) -> bool:
        """Whether none of the member's seats clashes with this one."""
        for held in self.line(member):  # noqa: SIM110 (numba compiles no generators)
            if self.clash(held, seat):
                return False
        return True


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

    def next_candidate(self) -> None:
        """Begin another move. Of one step's moves the best legal one wins; among equals, the last."""
        candidates = self._candidates
        if candidates.length > (candidates.ends[candidates.count - 1] if candidates.count else 0):
            candidates.ends[candidates.count] = candidates.length
            candidates.count += 1


def declare_exhausted(move: Move) -> None:
    """End the search, since there is nothing more to propose."""
    move._candidates.exhausted = True


class Change(Struct):
    """What a move would do, for an objective to price."""

    _state: State
    _effect: Effect

    @property
    def seats(self) -> Listing[int]:
        """The seats that change hands."""
        return read_only(self._effect.seats[: self._effect.seat_count])

    @property
    def receivers(self) -> Listing[int]:
        """Who gets each of `seats`, or NOBODY."""
        return read_only(self._effect.receivers[: self._effect.seat_count])

    @property
    def members(self) -> Listing[int]:
        """Those who gain or lose a seat."""
        return read_only(self._effect.members[: self._effect.member_count])

    @property
    def shifts_shares(self) -> bool:
        """Whether a pool's total may change, and with it the excess of members who are not in `members`."""
        return bool(self._effect.shifts_shares)

    def _excess(self, member: int, measure: int) -> float:
        state, effect = self._state, self._effect
        if not 0 <= member < state.crew_count:
            raise IndexError("member out of range")
        excess = state.excess(member, measure)
        for at in range(effect.member_count):
            if effect.members[at] == member:
                excess += effect.gain[at, measure]
            if effect.shifts_shares and state.pool[effect.members[at]] == state.pool[member]:
                excess -= state.fraction[member] * effect.gain[at, measure]
        return excess

    def workload_excess(self, member: int) -> float:
        """Any member's total less their fair share, after the move."""
        return self._excess(member, WORKLOAD)

    def perdiem_excess(self, member: int) -> float:
        return self._excess(member, PERDIEM)

    @property
    def workload_sd(self) -> float:
        """After the move, as are the three figures below."""
        return self._state.sd(self._effect.squares[WORKLOAD])

    @property
    def perdiem_sd(self) -> float:
        return self._state.sd(self._effect.squares[PERDIEM])

    @property
    def open_count(self) -> int:
        return self._effect.open_count

    @property
    def changed_count(self) -> int:
        return self._effect.changed_count


class Line(Struct):
    """The seats that one member would hold, for a rule to judge. None of them clash."""

    _member: int
    _first: int
    _end: int
    _seats: Ints

    @property
    def member(self) -> int:
        return self._member

    @property
    def seats(self) -> Listing[int]:
        """In time order."""
        return read_only(self._seats[self._first : self._end])


def aim(line: Line, member: int, first: int, end: int) -> None:
    """Show another stretch of the seats that the view was made with."""
    line._member, line._first, line._end = member, first, end


class Search(Struct):
    """How the search is going, for an acceptance."""

    _progress: Progress

    @property
    def current(self) -> float:
        """The score of the present roster."""
        return self._progress.current

    @property
    def best(self) -> float:
        """The score of the best roster so far."""
        return self._progress.best

    @property
    def progress(self) -> float:
        """The part of the budget that is spent, from 0 to 1."""
        return self._progress.fraction

    @property
    def step(self) -> int:
        """How many steps are finished."""
        return self._progress.step

    @property
    def seat_count(self) -> int:
        """Also the number of steps in an iteration."""
        return self._progress.seat_count

    @property
    def crew_count(self) -> int:
        return self._progress.crew_count

    def stop(self) -> None:
        """End this search after the present step."""
        self._progress.stopped = True
