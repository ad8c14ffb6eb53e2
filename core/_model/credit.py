"""The credit that members should reach where they can."""

from collections.abc import Sequence

from rosterx._base.errors import blame
from rosterx._model.instance import Instance, Member

CREDIT_TOLERANCE = 1e-7


def least_credits(instance: Instance, members: Sequence[Member]) -> list[float]:
    """The hours that each member's pairings should earn at the least, by all the rules."""
    least = [0.0] * len(members)
    for rule in instance.rules:
        with blame(rule):
            least = list(map(max, least, map(rule.least_line_credit, members)))
    return least
