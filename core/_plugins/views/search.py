"""What components see of a move that is judged, and of how the search is going."""

from enum import IntEnum

from rosterx._plugins.views.state import (
    PERDIEM,
    WORKLOAD,
    Effect,
    Listing,
    Progress,
    State,
    read_only,
)
from rosterx._plugins.views.struct import Ints, Struct


class Change(Struct):
    """What a move would do, for an objective to price."""

    _state: State
    _effect: Effect

    @property
    def seats(self) -> Listing[int]:
        """The seats that change hands."""
        return read_only(self._effect.seats[: self._effect.seat_count])

    @property
    def givers(self) -> Listing[int]:
        """Who held each of `seats` before, or NOBODY."""
        return read_only(self._effect.givers[: self._effect.seat_count])

    @property
    def score(self) -> float:
        """After the move. It is not yet known in an objective's `predict`."""
        return self._effect.score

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


class Lines(Struct):
    """All members' lines together, for an objective over lines."""

    _sum: float

    @property
    def sum(self) -> float:
        """Of their scores, over the whole instance."""
        return self._sum


def set_sum(lines: Lines, summed: float) -> None:
    lines._sum = summed


class Crew(Struct):
    """Those who would be on one pairing, for a rule to judge. Some of its seats may still be open."""

    _seat: int
    _count: int
    _members: Ints

    @property
    def seat(self) -> int:
        """One of the pairing's seats."""
        return self._seat

    @property
    def members(self) -> Listing[int]:
        return read_only(self._members[: self._count])


def aim_crew(crew: Crew, seat: int, count: int) -> None:
    crew._seat, crew._count = seat, count


class Outcome(IntEnum):
    """What became of a proposal, from best to worst."""

    NEW_BEST = 0
    BETTER = 1
    ACCEPTED = 2
    REJECTED = 3
    ILLEGAL = 4
    NO_MOVE = 5


class Step(Struct):
    """What became of one neighborhood's proposal."""

    _neighborhood: int
    _outcome: int
    _gain: float

    @property
    def neighborhood(self) -> int:
        """Its place in the recipe."""
        return self._neighborhood

    @property
    def outcome(self) -> int:
        """The number of an `Outcome`."""
        return self._outcome

    @property
    def gain(self) -> float:
        """By how much the score fell: below 0 if it rose, and 0 if the move was not taken."""
        return self._gain


def describe_step(step: Step, neighborhood: int, outcome: int, gain: float) -> None:
    step._neighborhood, step._outcome, step._gain = neighborhood, outcome, gain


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

    def return_to_best(self) -> None:
        """Go back to the best roster so far, after the present step."""
        self._progress.returning = True

    def stop(self) -> None:
        """End this search after the present step."""
        self._progress.stopped = True
