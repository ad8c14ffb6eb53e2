"""The rest that the rules together ask for after a pairing."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain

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


def rests_among(
    rules: Sequence[Rule], pairings: Sequence[Pairing], due: list[int] | None = None
) -> list[int]:
    """The minutes after each of these pairings in which its holder may begin none of the others.

    `due` are the `rests_after` them, if those are at hand.
    """
    rests = rests_after(rules, pairings) if due is None else due
    for rule in rules:
        if overrides(rule, Rule, "implied_rest_minutes"):
            with blame(rule):
                implied = zip(rests, rule.implied_rest_minutes(pairings), strict=True)
                rests = [max(least, int(minutes)) for least, minutes in implied]
    return rests


def fixed_work(rules: Sequence[Rule], members: Sequence[Member]) -> list[list[tuple[Pairing, int]]]:
    """Of each, their ground duties and then the last of any history, with when the rest after it is over."""
    work = [(*each.ground_duties, *each.history[-1:]) for each in members]
    distinct = {id(each): each for each in chain.from_iterable(work)}
    rests = dict(zip(distinct, rests_after(rules, list(distinct.values())), strict=True))
    return [[(each, each.end + rests[id(each)]) for each in own] for own in work]


def commitments(rules: Sequence[Rule], members: Sequence[Member]) -> list[list[tuple[int, int]]]:
    """When history and ground duties, with the rest after them, leave no room for a pairing or its rest."""
    busy = [[(each.start, rested) for each, rested in own] for own in fixed_work(rules, members)]
    for member, spans in zip(members, busy, strict=True):
        if member.history:
            spans[-1] = _LONG_AGO, max(spans[-1][1], *[pairing.end for pairing in member.history])
    return busy
