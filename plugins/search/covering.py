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


def taker(roster: Roster, random: Random, seat: int, tries: int) -> int:
    """Somebody who is free for the seat, if a few draws find one; else NOBODY."""
    for _ in range(tries):
        member = random.below(roster.crew_count)
        if roster.is_free(member, seat) and roster.suits(member, seat):
            return member
    return NOBODY


@compiled
class Eject(Neighborhood):
    """Gives an open seat to a member, and passes on or opens what stands in its way."""

    members: int = parameter(4, help="how many members each step tries", low=1, high=64)
    passes: int = 4

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        if len(roster.open_seats) == 0:
            return
        seat = random.choice(roster.open_seats)
        if roster.pinned(seat):
            return
        for _ in range(self.members):
            member = random.below(roster.crew_count)
            if roster.suits(member, seat):
                line = roster.line(member)
                self.offer(roster, move, random, seat, member, NOBODY)
                if len(line):
                    self.offer(roster, move, random, seat, member, random.choice(line))

    def offer(self, roster: Roster, move: Move, random: Random, seat: int, member: int, also: int) -> None:
        move.give(seat, member)
        for held in roster.line(member):
            if held == also or roster.clash(held, seat):
                move.give(held, NOBODY)
        move.next_candidate()


@compiled
class OpenSeats(Objective):
    """How many seats are open."""

    size: float = 0.0
    change_cost: float = parameter(0.25, help="what a change to a published roster counts as", low=0)

    def prepare(self, context: Context) -> None:
        days = np.array([p.last_day - p.first_day + 1 for p in context.pairings], dtype=float)
        block = np.array([p.block_hours for p in context.pairings])
        size = (days / days.mean() + block / block.mean()) / 2
        self.cost = 1 + self.size * (size - 1)
        self.total = 0.0

    def value(self, roster: Roster) -> float:
        self.total = 0.0
        for seat in roster.open_seats:
            self.total += self.cost[seat]
        return self.total + self.change_cost * len(roster.changed_seats)

    def predict(self, roster: Roster, change: Change) -> float:
        total = self.total
        for at in range(len(change.seats)):
            seat = change.seats[at]
            total += self.cost[seat] * (
                int(change.receivers[at] == NOBODY) - int(roster.holder(seat) == NOBODY)
            )
        return total + self.change_cost * change.changed_count

    def applied(self, roster: Roster, change: Change) -> None:
        self.value(roster)


@compiled
class Cool(Acceptance):
    hot: float = 0.2
    cold: float = 0.1

    def threshold(self, search: Search, random: Random) -> float:
        return search.current - (self.hot + (self.cold - self.hot) * search.progress) * math.log(
            random.uniform()
        )


class Cover(Technique):
    """Fills open seats."""

    hot: float = 0.2
    cold: float = 0.1
    size: float = 0.0
    members: int = 4
    rel: float = 1.0
    swap: float = 1.0
    ex: float = 1.0

    def recipe(self) -> Recipe:
        return Recipe(
            neighborhoods=[Eject(members=self.members), "relocate", "swap", "exchange"],
            weights=[1, self.rel, self.swap, self.ex],
            acceptance=Cool(hot=self.hot, cold=self.cold),
            objective=OpenSeats(size=self.size),
            iterations=3000,
            may_open=True,
        )
