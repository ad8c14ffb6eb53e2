"""The technique that awards requests."""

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
from rosterx.plugins.search.alns import Rebuild
from rosterx.plugins.search.annealing import LAST_DESCENT, WINDOW
from rosterx.plugins.search.wishes.aiming import unit_prices, wish_sizes
from rosterx.plugins.search.wishes.bargain import Bargain
from rosterx.plugins.search.wishes.market import Market
from rosterx.plugins.search.wishes.objectives import FairShare


@compiled
class ByWish(Acceptance):
    """Annealing between temperatures that are measured in what wishes are worth."""

    hot: float = parameter(0.45, help="the first temperature, in large wishes", low=1e-9)
    cold: float = parameter(0.1, help="the last, in small ones", low=1e-9)

    def prepare(self, context: Context) -> None:
        wishes = context.roster.wishes
        small, large = wish_sizes(context)
        self.first, self.fall = self.hot * large, self.cold * small / (self.hot * large or 1)
        reach = [wishes.best(each) - wishes.worst(each) for each in range(context.roster.crew_count)]
        # In a member's turn only their wishes count, so the scale is theirs.
        stakes = unit_prices(context) * reach
        self.stake = stakes / (np.median(stakes[stakes > 0]) if stakes.any() else 1)
        self.temperature, self.scale = 0.0, 1.0

    def threshold(self, search: Search, random: Random) -> float:
        if search.step % WINDOW == 0:
            self.temperature = self.first * self.fall**search.progress * (search.progress < LAST_DESCENT)
        return search.current - self.scale * self.temperature * math.log(random.uniform())

    def after_move(self, roster: Roster, change: Change) -> None:
        if roster.wishes.turn != NOBODY:
            self.scale = self.stake[roster.wishes.turn]


class Award(Technique):
    """Annealing over moves that see wishes. The default with requests."""

    def recipe(self) -> Recipe:
        return Recipe(
            neighborhoods=[Bargain(), Market(), "relocate", "eject", Rebuild(removal="random", seats=3)],
            weights=[80, 12, 4, 3, 1],
            acceptance=ByWish(),
            objective=FairShare(),
        )
