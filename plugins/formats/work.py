"""What the formats call work that is not flying, and days on which a member is away."""

from collections.abc import Iterator

from rosterx import Member, Pairing

LEAVE = "leave"

_KINDS = {"flight": "pairing", "airport-standby": "airport standby", "ground": "ground duty"}


def kind_of(pairing: Pairing) -> str:
    return _KINDS.get(pairing.activity, pairing.activity)


def absences(member: Member, days: range) -> Iterator[tuple[int, int, str]]:
    """The first day, the last, and what to call them. Days outside the employment are no leave."""
    joins = days.start if member.joins is None else max(member.joins, days.start)
    leaves = days[-1] if member.leaves is None else min(member.leaves, days[-1])
    if days.start < joins:
        yield days.start, min(joins - 1, days[-1]), "not yet joined"
    for first, last in member.leave:
        if max(first, joins) <= min(last, leaves):
            first = first if member.joins is None else max(first, member.joins)
            yield first, last if member.leaves is None else min(last, member.leaves), LEAVE
    if leaves < days[-1]:
        yield max(leaves + 1, days.start), days[-1], "has left"
