"""Iterated local search (Lourenço, Martin and Stützle, 2003)."""

import math

from rosterx import Acceptance, Context, Outcome, Random, Recipe, Search, Step, Technique, compiled, parameter
from rosterx.plugins.search.annealing import strong_recipe
from rosterx.plugins.search.climbing import LEAST_GAIN

KICK_HELP = "how many moves a kick takes, whatever they score"
PATIENCE_HELP = "steps without a gain that end a descent, for each member"


@compiled
class Kicks(Acceptance):
    """Descends to a local optimum, goes back to the best roster if that is better, and kicks it."""

    kick: int = parameter(3, help=KICK_HELP, low=1)
    patience: int = parameter(20, help=PATIENCE_HELP, low=1)

    def prepare(self, context: Context) -> None:
        self.kicks_left = self.idle = 0

    def threshold(self, search: Search, random: Random) -> float:
        return math.inf if self.kicks_left else search.current

    def after_step(self, search: Search, step: Step) -> None:
        if self.kicks_left:
            self.kicks_left -= step.outcome <= Outcome.ACCEPTED
            return
        self.idle = 0 if step.gain > LEAST_GAIN else self.idle + 1
        if self.idle > self.patience * search.crew_count:
            search.return_to_best()
            self.kicks_left, self.idle = self.kick, 0


class Iterated(Technique):
    """Iterated local search: descents, each from a small kick to the best roster so far."""

    kick: int = parameter(3, help=KICK_HELP, low=1)
    patience: int = parameter(20, help=PATIENCE_HELP, low=1)

    def recipe(self) -> Recipe:
        return strong_recipe(Kicks(kick=self.kick, patience=self.patience))
