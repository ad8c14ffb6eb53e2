"""What components see of the roster. The same source runs as plain Python and compiled.

Seats and members are numbered from 0 inside the part being searched: a set of crew, usually one pool,
that shares no seat with any other. Seats stand in file order.
"""

from rosterx._plugins.views.state import PERDIEM, WORKLOAD, Listing, State, read_only
from rosterx._plugins.views.struct import Struct
from rosterx._plugins.views.wishes import Wishes


class Roster(Struct):
    """A read-only view of the roster being searched."""

    _state: State
    _wishes: Wishes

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

    @property
    def wishes(self) -> Wishes:
        return self._wishes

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

    def interchangeable(self, seat: int, other: int) -> bool:
        """Whether two seats are of one pairing and one rank. Such seats stand side by side."""
        mate, kind = self._state.first_mate, self._state.seat_class
        return bool(mate[self._seat(seat)] == mate[self._seat(other)] and kind[seat] == kind[other])

    def line(self, member: int) -> Listing[int]:
        """The member's seats in time order."""
        return read_only(self._state.lines[self._member(member)][: self._state.line_length[member]])

    def pool(self, member: int) -> int:
        return int(self._state.pool[self._member(member)])

    def share_fraction(self, member: int) -> float:
        """The part of their pool's total that is the member's fair share."""
        return float(self._state.fraction[self._member(member)])

    def _group(self, group: int) -> Listing[int]:
        return read_only(self._state.peers[self._state.first_peer[group] : self._state.first_peer[group + 1]])

    def peers(self, member: int) -> Listing[int]:
        """Those with whom the member might trade seats, themselves included, in rising order."""
        return self._group(self._state.group[self._member(member)])

    def takers(self, seat: int) -> Listing[int]:
        """The peers among whom the seat can move. It need not suit them all."""
        return self._group(self._state.seat_group[self._seat(seat)])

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


def view_of(state: State) -> Roster:
    return Roster(_state=state, _wishes=Wishes(_state=state))
