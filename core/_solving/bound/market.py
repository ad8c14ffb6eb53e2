"""One part's ceiling, at whatever prices are put on its seats.

A roster's points are the prices of its seats, plus what each member gains beyond the prices of their own. So
they are at most the prices plus each member's best gain. Poor prices make a ceiling high, but never false.
"""

import math
import time
from collections.abc import Callable

import numpy as np

from rosterx._engine.binding import Prepared
from rosterx._engine.construction import Returning, method_of
from rosterx._engine.numba.compiler import compile_function
from rosterx._engine.parts import Part
from rosterx._engine.walk import context_for
from rosterx._model.audit import Audit
from rosterx._model.wishes import wishes_of
from rosterx._plugins.kinds import Rule
from rosterx._plugins.queries import is_built_in, overrides
from rosterx._plugins.views.struct import Floats, address_of
from rosterx._solving.bound.best_line import MARGIN, price_lines
from rosterx._solving.bound.layout import lay_out
from rosterx._solving.bound.precision import grid_of
from rosterx._solving.bound.pricing import Pricing

_NOTHING = 1e-6
"""Of the least that a wish earns."""
_WORK_AT_ONCE = 2_000_000


class OutOfTimeError(Exception):
    pass


def compile_pricing() -> Callable[[int], None]:
    function: Callable[[int], None] = compile_function(price_lines, [Pricing], returns_number=False).function
    return function


def is_limit(rule: Rule) -> bool:
    """Whether it is known to judge a line alone, and to allow every part of a line that it allows."""
    return is_built_in(rule) and overrides(rule, Rule, "budgets")


class Market:
    def __init__(self, audit: Audit, part: Part, stopped: Callable[[], bool]) -> None:
        self.part, self._stopped, self.compiling_seconds = part, stopped, 0.0
        wishes = wishes_of(part.instance)
        asked = [each for member in part.members for each in wishes.by_crew.get(member.id, ())]
        points = np.array([each.points for each in asked])
        self._grid, self.usual_points = grid_of(points), math.fsum(points) / max(len(points), 1)
        self._nothing = _NOTHING * float(np.min(points, where=points > 0, initial=self.usual_points))
        self.earned = math.fsum(audit.awards.by_crew[each.id] for each in part.members)
        self._filled = sum(len(audit.lines[each.id]) for each in part.members)
        flying = (
            each.points * len(wishes.matcher.pairings(each.conditions))
            for each in asked
            if each.wish == "fly"
        )
        off = (span.points for each in part.members for span in wishes.spans(each))
        self._all_granted = math.fsum([*flying, *off]) * (1 + MARGIN)
        self.least, self.best_prices = math.inf, np.zeros(0)

    @property
    def ceiling(self) -> float:
        """Points come in whole steps of the grid."""
        least = min(self.least, self._all_granted)
        return least - least % self._grid if self._grid else least

    @property
    def closed(self) -> bool:
        return self.ceiling - self.earned <= max(self._nothing, self._grid / 2)

    def open(self) -> None:
        """With each seat at the most that it is worth to anybody."""
        self._require_time()
        self.pricing, self._sizes = lay_out(self.part, self.usual_points)
        self._price_lines, self.pricing.bidding = compile_pricing(), True
        self.try_prices(self.pricing.price, 0)
        self.pricing.bidding = False

    def ask_limits(self) -> None:
        pricing, self._limits = self.pricing, []
        context = context_for(self.part, pricing.state, method_of(Returning()))
        for rule in filter(is_limit, self.part.instance.rules):
            self._require_time()
            self._limits.append(Prepared(rule, context))
        began = time.perf_counter()
        addresses = [each.addresses("allows", (pricing.roster, pricing.line), True) for each in self._limits]
        self.compiling_seconds = time.perf_counter() - began
        pricing.limits = np.reshape(addresses, (-1, 2))

    def try_prices(self, prices: Floats, effort: int) -> Floats:
        """Lower the ceiling if they allow it. Returns how many seats of each row the best lines leave."""
        self._ask_members(prices, effort, 0.0)
        prices, sold = self.pricing.price, self._dearest(self.pricing.price)
        doubt = MARGIN * (sold @ np.abs(prices) + self.usual_points)
        if (value := self.pricing.total + float(sold @ prices + doubt)) < self.least:
            self.least, self.best_prices = value, prices.copy()
        return sold - self.pricing.taken

    def haggle(self, prices: Floats, effort: int, step: float) -> Floats:
        """The prices after each member in turn has raised those of their best line, while all have sunk."""
        self.pricing.fall[:] = step * self._dearest(prices) / len(self.part.members)
        self._ask_members(prices, effort, step)
        return self.pricing.price.copy()

    def _ask_members(self, prices: Floats, effort: int, step: float) -> None:
        pricing, crew = self.pricing, len(self.part.members)
        pricing.price[:], pricing.effort, pricing.step = prices, effort, step
        pricing.taken[:] = pricing.total = pricing.unsettled = 0
        batch = max(_WORK_AT_ONCE // (len(prices) + effort + 1), 1)
        for first in range(0, crew, batch):
            self._require_time()
            pricing.first_member, pricing.end_of_members = first, min(first + batch, crew)
            self._price_lines(address_of(pricing))

    def _require_time(self) -> None:
        if self._stopped():
            raise OutOfTimeError

    def _dearest(self, prices: Floats) -> Floats:
        """The seats of each row that fetch most together, if at least as many are filled as in the roster."""
        sizes = self._sizes
        if self._filled >= len(self.part.seats):
            return sizes
        order, sold = np.argsort(-prices), np.zeros(len(sizes))
        sold[order] = np.clip(self._filled - (np.cumsum(sizes[order]) - sizes[order]), 0, sizes[order])
        return np.where(prices > 0, sizes, sold)
