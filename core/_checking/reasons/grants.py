"""Whether each request was granted, which takes none of the work of saying why."""

from collections.abc import Hashable, Iterator, Mapping

import numpy as np

from rosterx._model.audit import Audit
from rosterx._model.instance import Instance, Member, Pairing, once_for_an_instance
from rosterx._model.reason import Grant
from rosterx._model.suitability import seat_ranks
from rosterx._model.wishes import wishes_of


def position(member: Member) -> Hashable:
    """Members of one position have the same seats by base and rank."""
    return member.base, member.rank, member.other_ranks


@once_for_an_instance
def seats_by_position(instance: Instance) -> Mapping[Hashable, np.ndarray]:
    """By pairing, whether it is of that base and has a seat for that rank."""

    def has_seat(pairing: Pairing, member: Member) -> bool:
        of_base = pairing.base == member.base or not (member.base and pairing.base)
        return of_base and bool(seat_ranks(pairing, member))

    return {
        own: np.array([has_seat(each, member) for each in instance.pairings], dtype=bool)
        for own, member in {position(each): each for each in instance.crew}.items()
    }


def grants_of(audit: Audit) -> Iterator[Grant]:
    """A wish to fly is granted in full by all the matching pairings of the member's base and rank."""
    instance, matcher = audit.instance, wishes_of(audit.instance).matcher
    seats = seats_by_position(instance)
    wholes: dict[tuple[int, Hashable], int] = {}
    for request, times in zip(instance.requests, audit.awards.times, strict=True):
        if request.wish == "avoid":
            yield "not granted" if times else "granted"
        elif not times:
            yield "not granted"
        elif request.wish == "off":
            yield "partly" if times < len(matcher.spans(request.conditions)) else "granted"
        else:
            own = position(instance.member_by_id[request.crew])
            if (key := (id(request.conditions), own)) not in wholes:
                wholes[key] = int(np.count_nonzero(seats[own][matcher.pairings(request.conditions)]))
            yield "partly" if times < wholes[key] else "granted"
