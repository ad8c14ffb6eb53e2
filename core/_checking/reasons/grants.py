"""Whether each request was granted, which takes none of the work of saying why."""

from collections.abc import Hashable, Iterator

import numpy as np

from rosterx._model.audit import Audit
from rosterx._model.instance import Instance, Member
from rosterx._model.reason import Grant
from rosterx._model.suitability import seat_ranks
from rosterx._model.wishes import wishes_of


def position(member: Member) -> Hashable:
    """Members of one position have the same seats by base and rank."""
    return member.base, member.rank, member.other_ranks


def with_seats_for(instance: Instance, member: Member) -> np.ndarray:
    """By pairing, whether it is of the member's base and has a seat for their rank."""
    base = member.base
    return np.array(
        [
            (each.base == base or not (base and each.base)) and bool(seat_ranks(each, member))
            for each in instance.pairings
        ],
        dtype=bool,
    )


def grants_of(audit: Audit) -> Iterator[Grant]:
    """A wish to fly is granted in full by all the matching pairings of the member's base and rank."""
    instance, matcher = audit.instance, wishes_of(audit.instance).matcher
    seats: dict[Hashable, np.ndarray] = {}
    wholes: dict[tuple[int, Hashable], int] = {}
    for request, times in zip(instance.requests, audit.awards.times, strict=True):
        if request.wish == "avoid":
            yield "not granted" if times else "granted"
        elif not times:
            yield "not granted"
        elif request.wish == "off":
            yield "partly" if times < len(matcher.spans(request.conditions)) else "granted"
        else:
            member = instance.member_by_id[request.crew]
            if (own := position(member)) not in seats:
                seats[own] = with_seats_for(instance, member)
            if (key := (id(request.conditions), own)) not in wholes:
                wholes[key] = int(np.count_nonzero(seats[own][matcher.pairings(request.conditions)]))
            yield "partly" if times < wholes[key] else "granted"
