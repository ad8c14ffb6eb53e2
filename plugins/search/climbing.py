"""Descent: the acceptances that take no worse move, and hill climbing."""

import math
from typing import Literal

from rosterx import Acceptance, Context, Random, Recipe, Search, Technique, compiled, parameter
from rosterx.plugins.search.simple_moves import Exchange, Relocate, Swap

# The engine counts scores within 1e-9 as equal, so a true gain is more than this.
LEAST_GAIN = 2e-9
PATIENCE_HELP = "iterations without a gain that end a descent; 0 fits it to the crew"


@compiled
class NoWorse(Acceptance):
    """Takes a move that is better, or as good."""

    def threshold(self, search: Search, random: Random) -> float:
        return search.current


@compiled
class Climb(Acceptance):
    """Descends until nothing improves, scrambles the roster to start again, and in the end stops."""

    sideways: bool = parameter(True, help="take moves that are as good")
    restarts: int = parameter(4, help="how many more descents follow the first", low=0)
    patience: int = parameter(0, help=PATIENCE_HELP, low=0, high=10**9)

    def prepare(self, context: Context) -> None:
        # A seat has a few moves with each member: by then nearly all of them have been drawn.
        iterations = self.patience or min(max(10 * context.roster.crew_count, 100), 1000)
        self.idle_steps = iterations * context.roster.seat_count
        self.lowest = math.inf
        self.last_gain_step = self.scrambling_until = self.restarted = 0

    def threshold(self, search: Search, random: Random) -> float:
        if search.step < self.scrambling_until:
            return math.inf
        if search.current < self.lowest - LEAST_GAIN:
            self.lowest, self.last_gain_step = search.current, search.step
        elif search.step - self.last_gain_step > self.idle_steps:
            if self.restarted == self.restarts:
                search.stop()
            self.restarted += 1
            self.lowest, self.scrambling_until = math.inf, search.step + 10 * search.seat_count
        return search.current if self.sideways else search.current - LEAST_GAIN


class HillClimbing(Technique):
    """Relocations, swaps and time-window exchanges, taken when no worse, with restarts."""

    improvement: Literal["first", "best"] = parameter(
        "first", help="take the first good move, or the best of a pairing's moves with all other members"
    )
    sideways: bool = parameter(True, help="take moves that are as good")
    restarts: int = parameter(4, help="how many more descents follow the first", low=0)
    patience: int = parameter(0, help=PATIENCE_HELP, low=0, high=10**9)

    def recipe(self) -> Recipe:
        partners: Literal["one", "all"] = "one" if self.improvement == "first" else "all"
        patience = self.patience or (0 if self.improvement == "first" else 30)
        return Recipe(
            neighborhoods=[Relocate(partners=partners), Swap(partners=partners), Exchange(partners=partners)],
            acceptance=Climb(sideways=self.sideways, restarts=self.restarts, patience=patience),
        )
