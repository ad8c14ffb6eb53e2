"""Finds the prices at which a part's ceiling is least, by two subgradient methods.

Haggling moves prices after each member. It is quick from afar, and where many want the same seats. Polishing
moves them after all members, with momentum, and gets closer. Each goes in rounds of shrinking steps, from the
best prices so far and for twice as long as before. The one that last gained more for its work goes next.
"""

import math
from collections.abc import Iterator

import numpy as np

from rosterx._plugins.views.struct import Floats
from rosterx._solving.bound.market import Market

_FIRST_EFFORT = 8000
_MOST_EFFORT = 1_000_000
_SHRINKING = 0.03
"""A round's last step, as a part of its first."""
_MOMENTUM = 0.85
_IN_CONCERT = 10
"""How much faster all prices move together, or in step with a budget. Those slopes are long and gentle."""
_SETTLED = 2e-5
"""A round that lowers the ceiling by a smaller part is idle."""
_IDLE_ROUNDS = 2
_PASSES_TO_TRUST = 100


def _size(values: Floats) -> float:
    return math.sqrt(values @ values / max(len(values), 1))


class _Way:
    def __init__(self, market: Market, length: int, step: float) -> None:
        self.market, self.length, self.step = market, length, step
        self.effort, self.idle, self.gain_per_pass = _FIRST_EFFORT, 0, math.inf

    def passes(self) -> Iterator[None]:
        raise NotImplementedError

    @property
    def steps(self) -> Floats:
        return np.geomspace(self.step, self.step * _SHRINKING, self.length)

    def run_round(self) -> Iterator[None]:
        market, before = self.market, self.market.least
        yield from self.passes()
        gain, small = before - market.least, _SETTLED * max(abs(market.least), market.usual_points)
        # More effort pays once the lines that were not found count beside what better prices bring.
        harder = market.pricing.unsettled > max(small, gain / 20) and self.effort < _MOST_EFFORT
        self.effort = min(self.effort * (3 if harder else 1), _MOST_EFFORT)
        self.idle = self.idle + 1 if gain < small and not harder else 0
        self.gain_per_pass, self.length = gain / self.length, 2 * self.length


class _Haggling(_Way):
    """Its prices jitter, so it is their mean over each quarter of a round that is tried."""

    def passes(self) -> Iterator[None]:
        market = self.market
        # The opening prices are the highest bids, which lie well above the right ones.
        prices = smoothed = market.best_prices * (0.5 if math.isinf(self.gain_per_pass) else 1)
        quarter = self.length // 4
        for number, step in enumerate(self.steps):
            prices = market.haggle(prices, self.effort // 8, step)
            smoothed = smoothed + (prices - smoothed) / (number % quarter + 1)
            if (number + 1) % quarter == 0:
                market.try_prices(smoothed, self.effort)
            yield
        self.step /= 2


class _Polishing(_Way):
    def passes(self) -> Iterator[None]:
        market = self.market
        prices = origin = market.best_prices
        together = np.column_stack([np.ones(len(prices)), market.pricing.uses])
        onto_together, direction = np.linalg.pinv(together), np.zeros(len(prices))
        for step in self.steps:
            slope = market.try_prices(prices, 2 * self.effort)
            slope /= max(_size(slope), 1)
            slope += _IN_CONCERT * (together @ (onto_together @ slope))
            direction += (1 - _MOMENTUM) * (slope - direction)
            prices = prices - step * direction
            yield
        self.step = max(0.2 * _size(market.best_prices - origin), self.step / 2)


class Descent:
    def __init__(self, market: Market) -> None:
        self.market, self.settled, self._passes = market, market.closed, 0

    @property
    def weak(self) -> bool:
        return not self.settled and self._passes < _PASSES_TO_TRUST

    def run(self) -> Iterator[None]:
        """It yields after each pass over the members, so that another part can have a turn."""
        market = self.market
        if not market.closed:
            market.open()
            yield
        if not market.closed:
            market.ask_limits()
            for _ in self._rounds(max(_size(market.best_prices), market.usual_points)):
                self._passes += 1
                if market.closed:
                    break
                yield
        self.settled = True

    def _rounds(self, usual_price: float) -> Iterator[None]:
        haggling = _Haggling(self.market, length=12, step=0.25 * usual_price)
        yield from haggling.run_round()
        ways = haggling, _Polishing(self.market, length=64, step=0.05 * usual_price)
        while busy := [each for each in ways if each.idle < _IDLE_ROUNDS]:
            yield from max(busy, key=lambda each: each.gain_per_pass).run_round()
