"""Acceptances that climb out of local optima, fitted to the instance and the budget as they run."""

import math

import numpy as np

from rosterx import Acceptance, Context, Random, Recipe, Search, Technique, compiled, parameter

WINDOW = 256
"""Steps between adjustments."""
LAST_DESCENT = 0.97
"""From this part of the budget on, nothing worse is accepted."""
LONGEST_HISTORY = 2**18
FLOOR_HOT, FLOOR_COLD = 1.0, 1e-6
"""In units of one member's part of the score. Above about 0.5, no roster holds its shape."""


def _part_of_unevenness(context: Context) -> float:
    """How much of the whole instance's variance lies with the crew being searched."""
    roster, members = context.roster, range(context.roster.crew_count)
    measures = (roster.workload_excess, roster.workload_sd), (roster.perdiem_excess, roster.perdiem_sd)
    parts = [
        (
            sum(excess(member) ** 2 for member in members) / sd**2 / max(len(context.instance.crew) - 1, 1),
            weight,
        )
        for (excess, sd), weight in zip(measures, context.objective.emphasis, strict=True)
        if sd > 1e-12 and weight
    ]
    return sum(part * weight for part, weight in parts) / sum(weight for _, weight in parts) if parts else 1.0


@compiled
class Annealing(Acceptance):
    """Simulated annealing, with the temperature steered by how often the search goes uphill.

    A rate means the same for any instance and objective; a temperature does not. But many tiny uphill
    steps can meet the rate while real barriers stand, so a falling floor is set by the score itself.
    """

    name = "anneal"
    hot: float = parameter(0.1, help="the part of all steps that go uphill at first", low=1e-9, high=0.5)
    cold: float = parameter(0.0002, help="and at the end", low=1e-9, high=0.5)

    def prepare(self, context: Context) -> None:
        self.temperature = self.previous = self.adjusted_at = 0.0
        self.uphill = 0
        self.part_per_member = _part_of_unevenness(context) / context.roster.crew_count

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
        floor = (
            FLOOR_HOT * (FLOOR_COLD / FLOOR_HOT) ** search.progress * abs(search.best) * self.part_per_member
        )
        self.temperature = max(1e-12, floor, min(self.temperature, abs(search.current)))
        self.uphill, self.adjusted_at = 0, search.progress


@compiled
class Late(Acceptance):
    """Takes a move that is no worse than the roster was some steps ago."""

    name = "late-acceptance"
    history: int = parameter(
        0, help="how many steps ago; 0 fits it to the crew and the budget", low=0, high=2**24
    )

    def prepare(self, context: Context) -> None:
        self.scores = np.zeros(self.history or LONGEST_HISTORY)
        self.length, self.at, self.fitted = len(self.scores), 0, self.history > 0
        # The search settles after a number of passes through the history that grows with the crew.
        self.passes = 40 + 3 * context.roster.crew_count

    def threshold(self, search: Search, random: Random) -> float:
        if search.step == 0:
            # From a good start, a history of the present score would allow nothing but descent.
            self.scores[:] = search.current + abs(search.current)
        if search.progress > LAST_DESCENT:
            return search.current
        if not self.fitted and search.progress > 0.002:
            expected_steps = search.step / search.progress
            self.length = max(1, min(self.length, int(expected_steps / self.passes)))
            self.fitted = True
        self.at = self.at + 1 if self.at + 1 < self.length else 0
        earlier = self.scores[self.at]
        self.scores[self.at] = min(earlier, search.current)
        return float(max(earlier, search.current))


def strong_recipe(acceptance: Acceptance) -> Recipe:
    # A pair's best split never varies, so a small pool also needs some blind moves to get anywhere.
    return Recipe(
        neighborhoods=["redivide", "exchange", "relocate"], weights=[85, 12, 3], acceptance=acceptance
    )


class Anneal(Technique):
    """Simulated annealing over exact re-divisions of two lines. The default."""

    hot: float = parameter(0.1, help="the part of all steps that go uphill at first", low=1e-9, high=0.5)
    cold: float = parameter(0.0002, help="and at the end", low=1e-9, high=0.5)

    def recipe(self) -> Recipe:
        return strong_recipe(Annealing(hot=self.hot, cold=self.cold))


class LateAcceptance(Technique):
    """Late-acceptance hill climbing over the same moves as anneal."""

    history: int = parameter(
        0, help="how many steps ago; 0 fits it to the crew and the budget", low=0, high=2**24
    )

    def recipe(self) -> Recipe:
        return strong_recipe(Late(history=self.history))
