"""The flat arrays that a search changes in place, and the few operations that keep them consistent."""

import math
from collections.abc import Iterator
from typing import Any, Protocol, TypeVar

import numpy as np

from rosterx._plugins.views.calls import inlined
from rosterx._plugins.views.struct import Flags, FlagTable, Floats, FloatTable, Ints, IntTable, Struct

NOBODY = -1
WORKLOAD, PERDIEM = 0, 1
# What a neighborhood may ask of its move. A member's number asks whether their line would be legal.
NO_QUESTION, WHAT_SCORE, EVERYBODY = -3, -2, -1
SPANS_IN_A_WORD = 62
NO_PROMISE = -(2**62)


T_co = TypeVar("T_co", covariant=True)


class Listing(Protocol[T_co]):
    """A read-only run of numbers, valid until the method that asked for it returns."""

    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> T_co: ...
    def __iter__(self) -> Iterator[T_co]: ...
    def __contains__(self, item: object, /) -> bool: ...


def read_only(array: np.ndarray) -> Listing[Any]:
    """A copy, in Python. Compiled code gets a view that cannot be written to."""
    copied: list[Any] = array.tolist()
    return copied


class SeatSet(Struct):
    """A set of seats with constant-time entry and removal."""

    count: int
    seats: Ints
    position: Ints

    def put(self, seat: int, inside: bool) -> None:
        at = self.position[seat]
        if inside and at < 0:
            self.position[seat] = self.count
            self.seats[self.count] = seat
            self.count += 1
        elif at >= 0 and not inside:
            self.count -= 1
            last = self.seats[self.count]
            self.seats[at] = last
            self.position[last] = at
            self.position[seat] = -1


def empty_set(seat_count: int) -> SeatSet:
    return SeatSet(seats=np.zeros(seat_count), position=np.full(seat_count, -1))


class Asked(Struct):
    """The requests of one part, in each member's units."""

    worth: np.ndarray[tuple[int], np.dtype[np.int32]]
    """Of a seat to a member, at their `row` plus its `column`."""
    row: Ints
    column: Ints
    first_wanted: Ints
    wanted: Ints
    alike: Ints
    """For a wanted seat: how many from it on are of the same pairing and rank."""
    first_span: Ints
    span_worth: Ints
    spans_on_day: np.ndarray[tuple[int, int, int], np.dtype[np.int64]]
    """By member, word and day: a bit for each of their spans that the day is in."""
    unit: Floats
    reach: FloatTable


class State(Struct):
    """One part of an instance. Tables with two columns hold workload, then per diem."""

    seat_count: int
    crew_count: int
    day_count: int

    start: Ints
    end: Ints
    ready: Ints
    """When another seat may begin. By `rested`, any work may."""
    rested: Ints
    first_day: Ints
    last_day: Ints
    load: FloatTable
    block: Floats
    first_day_entry: Ints
    """Where each seat's days begin in `block_by_day` and `duty_by_day`; one more entry marks the end."""
    block_by_day: Floats
    duty_by_day: Floats
    pinned: Flags
    published: Ints
    seat_class: Ints
    first_mate: Ints
    end_of_mates: Ints
    """The seats of the same pairing."""
    seat_group: Ints

    pool: Ints
    group: Ints
    """Members of different groups share no seat."""
    first_peer: Ints
    peers: Ints
    """The members, group by group."""
    fraction: Floats
    prior: FloatTable
    member_class: Ints
    class_suits: FlagTable
    suits_all: Flags
    first_busy_entry: Ints
    busy: IntTable
    """Rows of (start, end) in minutes: history and ground duties, with the rest after them."""
    first_leave_entry: Ints
    leave: IntTable
    """Rows of first and last day."""

    holder: Ints
    lines: IntTable
    line_length: Ints
    total: FloatTable
    pool_total: FloatTable
    pool_moment: FloatTable
    """The sum of fraction times total. With `pool_concentration` it prices a change of the pool's total."""
    pool_concentration: Floats
    squares: Floats
    """The sums of squared distances from fair share, with those of the other parts included."""
    outside_squares: Floats
    per_degree: float
    """1 / (N - 1), for the N crew of the whole instance."""
    largest: Floats
    open: SeatSet
    changed: SeatSet
    iteration: int

    asked: Asked
    prices: FloatTable
    """By member, those of all the objective's terms on wishes together."""
    promised: Ints
    turn: int
    tolerance: float
    """As a part of fair share; infinite if there is none."""
    exceptions: FloatTable
    """By member: the lowest and highest excess allowed in any case, of workload and then of per diem."""

    def sd(self, squares: float) -> float:
        return math.sqrt(squares * self.per_degree) if squares > 0 else 0.0

    def excess(self, member: int, measure: int) -> float:
        share = self.fraction[member] * self.pool_total[self.pool[member], measure]
        return float(self.total[member, measure] - share)

    @inlined
    def suits(self, member: int, seat: int) -> bool:
        return bool(self.suits_all[member]) or self._suits(member, seat)

    def _suits(self, member: int, seat: int) -> bool:
        if not self.class_suits[self.member_class[member], self.seat_class[seat]]:
            return False
        for row in range(self.first_leave_entry[member], self.first_leave_entry[member + 1]):
            if self.leave[row, 0] <= self.last_day[seat] and self.first_day[seat] <= self.leave[row, 1]:
                return False
        for row in range(self.first_busy_entry[member], self.first_busy_entry[member + 1]):
            if self.busy[row, 0] < self.rested[seat] and self.start[seat] < self.busy[row, 1]:
                return False
        return True

    @inlined
    def worth(self, member: int, seat: int) -> int:
        return int(self.asked.worth[self.asked.row[member] + self.asked.column[seat]])

    @inlined
    def spoils(self, member: int, seat: int, word: int) -> int:
        spoiled = 0
        if self.asked.first_span[member] < self.asked.first_span[member + 1]:
            for day in range(max(self.first_day[seat], 0), self.last_day[seat] + 1):
                spoiled |= self.asked.spans_on_day[member, word, day]
        return int(spoiled)

    def earned(self, member: int, seats: Listing[int]) -> int:
        units, first, end = 0, self.asked.first_span[member], self.asked.first_span[member + 1]
        for seat in seats:
            units += self.worth(member, seat)
        for word_begins in range(first, end, SPANS_IN_A_WORD):
            spoiled = 0
            for seat in seats:
                spoiled |= self.spoils(member, seat, (word_begins - first) // SPANS_IN_A_WORD)
            for bit in range(min(end - word_begins, SPANS_IN_A_WORD)):
                units += self.asked.span_worth[word_begins + bit] * (1 - (spoiled >> bit & 1))
        return int(units)

    def leeway(self, member: int, measure: int, pool_gain: float) -> tuple[float, float]:
        """The least and the most that the member's total may gain, if their pool's gains so much."""
        if self.tolerance == math.inf:
            return -math.inf, math.inf
        share = self.fraction[member] * (self.pool_total[self.pool[member], measure] + pool_gain)
        excess, allowed = self.total[member, measure] - share, self.tolerance * abs(share)
        lowest, highest = self.exceptions[member, 2 * measure], self.exceptions[member, 2 * measure + 1]
        return min(-allowed, lowest) - excess, max(allowed, highest) - excess

    def hand_over(self, seat: int, receiver: int) -> None:
        """Change a seat's holder, leaving lines and totals to the caller."""
        self.holder[seat] = receiver
        self.open.put(seat, receiver == NOBODY)
        self.changed.put(seat, self.published[seat] != NOBODY and self.published[seat] != receiver)

    def rebuild(self) -> None:
        """Derive everything else from `holder`."""
        for member in range(self.crew_count):
            self.line_length[member] = 0
        for seat in range(self.seat_count):
            member = int(self.holder[seat])
            self.hand_over(seat, member)
            if member != NOBODY:
                at = self.line_length[member]
                while at > 0 and self.start[self.lines[member, at - 1]] > self.start[seat]:
                    self.lines[member, at] = self.lines[member, at - 1]
                    at -= 1
                self.lines[member, at] = seat
                self.line_length[member] += 1
        self.retotal()

    def retotal(self) -> None:
        """Recompute the running sums, which drift."""
        for measure in range(2):
            for pool in range(len(self.pool_concentration)):
                self.pool_total[pool, measure] = 0.0
                self.pool_moment[pool, measure] = 0.0
            for member in range(self.crew_count):
                total = self.prior[member, measure]
                for at in range(self.line_length[member]):
                    total += self.load[self.lines[member, at], measure]
                self.total[member, measure] = total
                self.pool_total[self.pool[member], measure] += total
                self.pool_moment[self.pool[member], measure] += total * self.fraction[member]
            self.squares[measure] = self.outside_squares[measure]
            for member in range(self.crew_count):
                excess = self.excess(member, measure)
                self.squares[measure] += excess * excess


class Effect(Struct):
    """What one candidate move would do."""

    seat_count: int
    """-1 for a move that touches a pinned seat."""
    seats: Ints
    givers: Ints
    receivers: Ints
    member_count: int
    members: Ints
    gain: FloatTable
    """By position in `members`."""
    squares: Floats
    open_count: int
    changed_count: int
    shifts_shares: bool
    score: float


class Candidates(Struct):
    """The moves that a neighborhood has put forward in this step, end to end."""

    seat_count: int
    crew_count: int
    length: int
    seats: Ints
    receivers: Ints
    count: int
    ends: Ints
    proposer: int
    question: int
    answer: float
    loop_address: int
    engine_address: int
    """Whom to put the question to."""

    def first_entry(self) -> int:
        """Of the move that is being written."""
        return int(self.ends[self.count - 1]) if self.count else 0


class Progress(Struct):
    """How a search is going."""

    step: int
    seat_count: int
    crew_count: int
    fraction: float
    current: float
    best: float
    stopped: bool
    returning: bool
