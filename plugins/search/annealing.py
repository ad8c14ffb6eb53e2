"""Acceptances that climb out of local optima, fitted to the instance and the budget as they run."""

import math

import numpy as np

from rosterx import Acceptance, Context, Random, Recipe, Search, Technique, compiled, parameter

WINDOW = 256
"""Steps between adjustments."""
LAST_DESCENT = 0.97
"""From this part of the budget on, nothing worse is accepted."""


@compiled
class Annealing(Acceptance):
    """Simulated annealing (Kirkpatrick et al. 1983), with the temperature steered by how often it goes uphill.

    A rate means the same for any instance and objective; a temperature does not.
    """

    name = "anneal"
    hot: float = parameter(0.05, help="the part of all steps that go uphill at first", low=1e-9, high=0.5)
    cold: float = parameter(0.0005, help="and at the end", low=1e-9, high=0.5)

    def prepare(self, context: Context) -> None:
        self.temperature = self.previous = self.adjusted_at = 0.0
        self.uphill = 0

    def threshold(self, search: Search, random: Random) -> float:
        if search.step == 0:
            self.temperature, self.previous = 0.01 * abs(search.current) / search.crew_count, search.current
        self.uphill += search.current > self.previous + 1e-11
        self.previous = search.current
        if search.progress > LAST_DESCENT:
            return search.current
        if search.step % WINDOW == WINDOW - 1:
            self.adjust(search)
        return search.current - self.temperature * math.log(random.uniform())

    def adjust(self, search: Search) -> None:
        wanted = WINDOW * self.hot * (self.cold / self.hot) ** search.progress
        # A short run has few windows, so each must correct more.
        gain = min(0.5, max(0.02, 100 * (search.progress - self.adjusted_at)))
        self.temperature *= math.exp(gain * max(-3.0, (wanted - self.uphill) / max(wanted, 1.0)))
        self.temperature = max(1e-12, min(self.temperature, abs(search.current)))
        self.uphill, self.adjusted_at = 0, search.progress


@compiled
class Late(Acceptance):
    """Takes a move no worse than the roster some steps ago (Burke and Bykov 2017)."""

    name = "late-acceptance"
    history: int = parameter(
        0, help="how many steps ago; 0 fits it to the crew and the budget", low=0, high=2**24
    )
    passes: float = 100.0

    def prepare(self, context: Context) -> None:
        self.scores = np.zeros(self.history or 2**18)
        self.length, self.at = self.history or 1, 0

    def threshold(self, search: Search, random: Random) -> float:
        if search.step == 0:
            self.scores[: self.length] = search.current
        if search.progress > LAST_DESCENT:
            return search.current
        if self.history == 0 and search.step % WINDOW == 0 and search.progress > 0:
            self.fit(search)
        earlier = self.scores[self.at]
        self.scores[self.at] = min(earlier, search.current)
        self.at = self.at + 1 if self.at + 1 < self.length else 0
        return float(max(earlier, search.current))

    def fit(self, search: Search) -> None:
        """The search settles after a number of passes through the history that grows with the crew."""
        steps = search.step / search.progress
        length = int(max(1, min(len(self.scores), steps / (self.passes * search.crew_count))))
        self.scores[self.length : length] = search.current
        self.length, self.at = length, self.at % length


def strong_recipe(acceptance: Acceptance) -> Recipe:
    return Recipe(neighborhoods=["redivide"], acceptance=acceptance)


class Anneal(Technique):
    """Simulated annealing over exact re-divisions of two lines. The default."""

    hot: float = parameter(0.05, help="the part of all steps that go uphill at first", low=1e-9, high=0.5)
    cold: float = parameter(0.0005, help="and at the end", low=1e-9, high=0.5)

    def recipe(self) -> Recipe:
        return strong_recipe(Annealing(hot=self.hot, cold=self.cold))


class LateAcceptance(Technique):
    """Late-acceptance hill climbing over the same moves as anneal."""

    history: int = parameter(
        0, help="how many steps ago; 0 fits it to the crew and the budget", low=0, high=2**24
    )
    passes: float = 100.0

    def recipe(self) -> Recipe:
        return strong_recipe(Late(history=self.history, passes=self.passes))
