"""Ways to choose among neighborhoods."""

import numpy as np

from rosterx import Context, Random, Search, Selection, Step, compiled, parameter


@compiled
class Fixed(Selection):
    """Draws each neighborhood as often as the recipe's weights say. The default."""

    def prepare(self, context: Context) -> None:
        self.cumulative = np.cumsum(context.weights)[:-1] / sum(context.weights)

    def choose(self, search: Search, random: Random) -> int:
        drawn, chosen = random.uniform(), 0
        for weight in self.cumulative:
            chosen += drawn > weight
        return chosen


@compiled
class Adaptive(Selection):
    """A roulette wheel whose weights follow recent outcomes (Ropke and Pisinger, 2006)."""

    reaction: float = parameter(0.1, help="how far a segment's outcomes move the weights", low=0, high=1)
    segment: int = parameter(1000, help="proposals between adjustments", low=1)
    floor: float = parameter(0.01, help="the least weight, as a part of the greatest", low=0, high=1)

    def prepare(self, context: Context) -> None:
        # For a new best, a better and an accepted roster, and for the three outcomes that change nothing.
        self.rewards = np.array([33.0, 9.0, 1.0, 0.0, 0.0, 0.0])
        self.merits = np.array(context.weights, dtype=float) / max(context.weights)
        self.weights = self.merits.copy()
        self.earned, self.used = np.zeros(len(self.weights)), np.zeros(len(self.weights))
        self.seen = 0

    def choose(self, search: Search, random: Random) -> int:
        drawn = random.uniform() * self.weights.sum()
        for number in range(len(self.weights)):
            drawn -= self.weights[number]
            if drawn < 0:
                return number
        return len(self.weights) - 1

    def after_step(self, search: Search, step: Step) -> None:
        self.earned[step.neighborhood] += self.rewards[step.outcome]
        self.used[step.neighborhood] += 1
        self.seen += 1
        if self.seen % self.segment:
            return
        for number in range(len(self.merits)):
            if self.used[number]:
                self.merits[number] += self.reaction * (
                    self.earned[number] / self.used[number] - self.merits[number]
                )
            self.earned[number] = self.used[number] = 0.0
        for number in range(len(self.merits)):
            self.weights[number] = max(self.merits[number], self.floor * self.merits.max(), 1e-300)
