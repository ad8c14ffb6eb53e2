"""Tabu search (Glover, 1989)."""

import math

import numpy as np

from rosterx import (
    NOBODY,
    Acceptance,
    Change,
    Context,
    Random,
    Recipe,
    Roster,
    Search,
    Technique,
    compiled,
    parameter,
)

TENURE_HELP = "for how many moves a seat may not go back to a member who has lost it"


@compiled
class TabuList(Acceptance):
    """Takes a step's best move even if it is worse, unless it undoes a recent one and is no new best."""

    name = "tabu"
    tenure: int = parameter(5, help=TENURE_HELP, low=0)

    def prepare(self, context: Context) -> None:
        self.lost_by = np.full(context.roster.seat_count, NOBODY)
        self.tabu_until = np.zeros(context.roster.seat_count, dtype=np.int64)
        self.moves = 0

    def threshold(self, search: Search, random: Random) -> float:
        return math.inf

    def permits(self, search: Search, change: Change) -> bool:
        if change.score < search.best - 1e-9:
            return True
        if abs(change.score - search.current) <= 1e-9:
            # Trading like for like would always be the best move, and lead nowhere.
            return False
        seats, receivers = change.seats, change.receivers
        for at in range(len(seats)):
            if receivers[at] == self.lost_by[seats[at]] and self.moves < self.tabu_until[seats[at]]:
                return False
        return True

    def after_move(self, roster: Roster, change: Change) -> None:
        self.moves += 1
        seats, givers = change.seats, change.givers
        for at in range(len(seats)):
            self.lost_by[seats[at]], self.tabu_until[seats[at]] = givers[at], self.moves + self.tenure


class Tabu(Technique):
    """Tabu search: each step takes the best of a sample of moves that undoes no recent one."""

    tenure: int = parameter(5, help=TENURE_HELP, low=0)
    sample: int = parameter(30, help="how many moves each step looks at", low=1, high=100_000)

    def recipe(self) -> Recipe:
        return Recipe(
            neighborhoods=["redivide", "exchange", "relocate"],
            weights=[85, 12, 3],
            acceptance=TabuList(tenure=self.tenure),
            proposals=self.sample,
        )
