"""The rest that the rules together ask for after a pairing."""

import math
from collections.abc import Iterable, Sequence

from rosterx._base.errors import blame
from rosterx._model.instance import Member, Pairing
from rosterx._plugins.kinds import Rule
from rosterx._plugins.queries import overrides

_LONG_AGO = -(2**31)


def rests_after(rules: Iterable[Rule], pairings: Sequence[Pairing]) -> list[int]:
    """The minutes of rest that are due after each pairing, whatever follows it."""
    rests = [0] * len(pairings)
    for rule in rules:
        if overrides(rule, Rule, "rest_minutes"):
            with blame(rule):
                rests = list(map(max, rests, map(math.ceil, map(rule.rest_minutes, pairings))))
    return rests


def rest_after(rules: Iterable[Rule], pairing: Pairing) -> int:
    return rests_after(rules, [pairing])[0]


def rests_among(rules: Sequence[Rule], pairings: Sequence[Pairing]) -> list[int]:
    """The minutes after each of these pairings in which its holder may begin none of the others."""
    rests = rests_after(rules, pairings)
    for rule in rules:
        if overrides(rule, Rule, "implied_rest_minutes"):
            with blame(rule):
                implied = zip(rests, rule.implied_rest_minutes(pairings), strict=True)
                rests = [max(due, int(minutes)) for due, minutes in implied]
    return rests


def commitments(rules: Sequence[Rule], member: Member) -> list[tuple[int, int]]:
    """When history and ground duties, with the rest after them, leave no room for a pairing or its rest."""
    spans = [(each.start, each.end + rest_after(rules, each)) for each in member.ground_duties]
    if member.history:
        last = member.history[-1]
        free = max(last.end + rest_after(rules, last), *(pairing.end for pairing in member.history))
        spans.append((_LONG_AGO, free))
    return spans
