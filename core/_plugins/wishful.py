"""The kind of objective that awards requests."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from rosterx._model.instance import Instance, Member
from rosterx._plugins.kinds import Context, LineObjective, Objective, terms_of
from rosterx._plugins.views.roster import Roster
from rosterx._plugins.views.search import Line
from rosterx._plugins.views.state import NOBODY


class WishObjective(LineObjective):
    """A way to award requests. It puts a price on each member's wishes, by which moves aim too."""

    default_tolerance: ClassVar[float | None] = None
    """In percent."""

    def check(self, instance: Instance) -> None:
        """Raise InputError if the requests cannot be awarded this way. Called before the search."""

    def prices(self, context: Context) -> tuple[ArrayLike, ArrayLike]:
        """By member: the gain for each unit, and the charge for the square of those short of their best."""
        raise NotImplementedError("an objective on wishes must define prices")

    def turns(self, members: Sequence[Member]) -> Sequence[int]:
        """The numbers of any who are served in this order, each for all that the earlier ones leave them."""
        return ()

    def prepare(self, context: Context) -> None:
        self.price = np.column_stack(self.prices(context)).astype(float)

    def score_line(self, roster: Roster, line: Line) -> float:
        wishes, member = roster.wishes, line.member
        # Each turn begins by scoring all lines, and only one of them counts.
        if wishes.turn != NOBODY and wishes.turn != member:
            return 0.0
        return wishes.cost_at(member, wishes.of_line(line), self.price[member, 0], self.price[member, 1])


def wish_terms(objective: Objective) -> list[tuple[float, WishObjective]]:
    return [(weight, term) for weight, term in terms_of(objective) if isinstance(term, WishObjective)]
