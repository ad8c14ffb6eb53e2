"""The rest that the rules together ask for after a pairing."""

import math
from collections.abc import Iterable, Sequence

from rosterx._base.errors import blame
from rosterx._model.instance import Pairing
from rosterx._plugins.kinds import Rule, overrides


def rests_after(rules: Iterable[Rule], pairings: Sequence[Pairing]) -> list[int]:
    """The minutes of rest that are due after each pairing."""
    rests = [0] * len(pairings)
    for rule in rules:
        if overrides(rule, Rule, "rest_minutes"):
            with blame(rule):
                rests = list(map(max, rests, map(math.ceil, map(rule.rest_minutes, pairings))))
    return rests


def rest_after(rules: Iterable[Rule], pairing: Pairing) -> int:
    return rests_after(rules, [pairing])[0]
