"""Placing the seats that the construction left open."""

import math

import numpy as np

from rosterx import (
    NOBODY,
    Acceptance,
    Change,
    Context,
    Move,
    Neighborhood,
    Objective,
    Random,
    Recipe,
    Roster,
    Search,
    Technique,
    compiled,
    parameter,
)
from rosterx.plugins.search.knots import Knotted, tightest_budget
from rosterx.plugins.search.simple_moves import other_member

MEMBERS_TRIED = 6
TAKERS_TRIED = 4
KNOTS_TRIED = 6
SPILL = 0.005
TIGHT = 0.9
"""The part of a budget that must be used for it to be what is scarce."""


def taker(roster: Roster, random: Random, seat: int, tries: int) -> int:
    """Somebody who is free for the seat, if a few draws find one; else NOBODY."""
    for _ in range(tries):
        member = random.choice(roster.takers(seat))
        if roster.is_free(member, seat) and roster.suits(member, seat):
            return member
    return NOBODY


@compiled
class Eject(Neighborhood):
    """A link of an ejection chain: fills an open seat, and passes on or opens what is in its way."""

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        if len(roster.open_seats) == 0:
            return
        seat = random.choice(roster.open_seats)
        for _ in range(0 if roster.pinned(seat) else MEMBERS_TRIED):
            member = random.choice(roster.takers(seat))
            if roster.suits(member, seat):
                self.offer(roster, move, random, seat, member, NOBODY)
                if len(roster.line(member)):
                    # A rolling limit may need a pairing to go that does not clash.
                    self.offer(roster, move, random, seat, member, random.choice(roster.line(member)))

    def offer(self, roster: Roster, move: Move, random: Random, seat: int, member: int, also: int) -> None:
        move.give(seat, member)
        for held in roster.line(member):
            if held == also or roster.clash(held, seat):
                move.give(held, taker(roster, random, held, TAKERS_TRIED))
        move.next_candidate()


@compiled
class Pack(Knotted):
    """The split of two lines that gathers most room with one: in a nearly full limit, or else in time."""

    def prepare(self, context: Context) -> None:
        self.make_room(context, figures=1)
        self.uses, self.room, fullness = tightest_budget(context)
        if fullness < TIGHT:
            seats = range(context.roster.seat_count)
            starts, ends = [each.start for each in context.pairings], list(map(context.roster.ready, seats))
            self.uses = np.subtract(ends, starts, dtype=float)
            self.room = np.full(context.roster.crew_count, max(ends) - min(starts), float)
        self.sums, self.used = np.zeros((1, 2**KNOTS_TRIED)), np.zeros(2)

    def add_seat(self, roster: Roster, knot: int, seat: int, is_own: bool) -> None:
        self.shift[knot, 0] += -self.uses[seat] if is_own else self.uses[seat]
        self.used[1 - is_own] += self.uses[seat]

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        first = random.below(roster.crew_count)
        second = other_member(roster, first, random)
        if first == second:
            return
        self.used[0] = self.used[1] = 0.0
        count = self.thin_out(self.find_knots(roster, first, second), KNOTS_TRIED, random)
        self.add_up(self.sums, 0, count, 0.0)
        own, theirs = self.room[first] - self.used[0], self.room[second] - self.used[1]
        # A little may be given back, or the room would soon stop moving.
        chosen, most = 0, max(own, theirs) - SPILL * (self.room[first] * random.uniform())
        for subset in range(1, 1 << count):
            rooms = own - self.sums[0, subset], theirs + self.sums[0, subset]
            if min(rooms) >= 0 and max(rooms) > most:
                chosen, most = subset, max(rooms)
        self.trade(roster, move, chosen, first, second)


@compiled
class OpenSeats(Objective):
    """The number of open seats, plus a quarter for each change to a published roster."""

    by_size: float = parameter(
        0.0, help="how far long pairings count for more than short ones", low=0, high=1
    )

    def prepare(self, context: Context) -> None:
        sizes = np.array(
            [(each.last_day - each.first_day + 1, each.block_hours) for each in context.pairings]
        )
        relative = ((sizes + 1e-9) / (sizes + 1e-9).mean(axis=0)).mean(axis=1)
        self.cost = 1 + self.by_size * (relative - 1)
        self.charged = np.zeros(len(self.cost))
        self.total = 0.0

    def value(self, roster: Roster) -> float:
        self.total = 0.0
        for seat in range(roster.seat_count):
            self.charged[seat] = self.cost[seat] * (roster.holder(seat) == NOBODY)
            self.total += self.charged[seat]
        return self.total + len(roster.changed_seats) / 4

    def predict(self, roster: Roster, change: Change) -> float:
        total, seats, receivers = self.total, change.seats, change.receivers
        for at in range(len(seats)):
            total += self.cost[seats[at]] * (receivers[at] == NOBODY) - self.charged[seats[at]]
        return total + change.changed_count / 4

    def applied(self, roster: Roster, change: Change) -> None:
        for seat in change.seats:
            self.total -= self.charged[seat]
            self.charged[seat] = self.cost[seat] * (roster.holder(seat) == NOBODY)
            self.total += self.charged[seat]


@compiled
class Cooling(Acceptance):
    """Annealing between two given temperatures, for a score whose units are known."""

    hot: float = parameter(0.1, help="the first temperature", low=0)
    cold: float = parameter(0.04, help="the last", low=0)

    def threshold(self, search: Search, random: Random) -> float:
        temperature = self.hot + (self.cold - self.hot) * search.progress
        return search.current - temperature * math.log(random.uniform())


class Cover(Technique):
    """Fills open seats. Every run uses it first if the construction leaves any."""

    packing: bool = parameter(True, help="fit the long pairings in first; if not, go by the count alone")

    def recipe(self) -> Recipe:
        return Recipe(
            neighborhoods=[Eject(), "relocate", "swap", "exchange", Pack()],
            acceptance=Cooling(hot=0.1, cold=0.04) if self.packing else Cooling(hot=0.05, cold=0.02),
            objective=OpenSeats(by_size=0.5 if self.packing else 0.15),
            iterations=2000,
            may_open=True,
        )
