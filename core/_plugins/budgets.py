"""The sums that the rules say no legal line exceeds."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from rosterx._base.errors import PluginError, blame
from rosterx._model.instance import Member, Pairing
from rosterx._plugins.kinds import Rule
from rosterx._plugins.views.struct import Floats


class Budget(NamedTuple):
    rule: str
    uses: Floats
    rooms: Floats


def budgets_of(rules: Iterable[Rule], pairings: Sequence[Pairing], members: Sequence[Member]) -> list[Budget]:
    """Those that somebody could exceed, and in which no pairing makes room for another."""
    found = []
    for rule in rules if pairings else ():
        with blame(rule):
            stated = [
                [np.array(each, dtype=float) for each in pair] for pair in rule.budgets(pairings, members)
            ]
        for uses, rooms in stated:
            if (uses.shape, rooms.shape) != ((len(pairings),), (len(members),)):
                raise PluginError(
                    f"The budgets of the rule '{rule.name}' need a number for each pairing and member."
                )
            if np.all((uses >= 0) & np.isfinite(uses)) and np.any(np.maximum(rooms, 0) < uses.sum()):
                found.append(Budget(rule.label, uses, np.fmin(np.maximum(rooms, 0), uses.sum())))
    return found
