"""Proves that a member is needed for cover."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property, reduce
from itertools import islice
from operator import or_

import numpy as np

from rosterx._checking.reasons.columns import Bits
from rosterx._checking.reasons.offer import Offers
from rosterx._model.instance import Assignment, Member, Pairing
from rosterx._model.suitability import seat_ranks, unsuited

Kind = tuple[str, str, frozenset[str]]
"""Of seats: a base, a rank, and qualifications that they all ask for."""


class Needs:
    def __init__(self, offers: Offers) -> None:
        self.offers, self.facts = offers, offers.facts
        self._barred, self._crew = cache(self._barred_from), cache(self._crew_for)
        self._able, self._crunches = cache(self._first_able), cache(self._crunches_of)

    @cached_property
    def cause(self) -> str:
        """While a seat is open that somebody could fill, another roster might leave this one open instead."""
        place = self.facts.wishes.place
        short = any(self._able(place[each.pairing], each.rank) for each in self.facts.audit.missing)
        return "shortage" if short else "cover"

    def has_no_stand_in(self, member: Member, place: int) -> bool:
        rank = self._rank(member, place)
        others = [each for each in self._able(place, rank) if each is not member]
        return len(others) < dict(self.facts.pairings[place].needs).get(rank, 0)

    def crunches(self, member: Member, place: int) -> Iterator[tuple[int, int, np.ndarray]]:
        """Times during the pairing when seats like theirs take all who can fill them, and those pairings."""
        pairing, rank = self.facts.pairings[place], self._rank(member, place)
        for qualifications in dict.fromkeys((frozenset[str](), pairing.qualifications)):
            begins, ends, seats = self._crunches((pairing.base, rank, qualifications))
            # In a roster that is not legal, they may have no right to the seat.
            if not len(begins) or any(unsuited(member, pairing)):
                continue
            for at in np.flatnonzero((begins < pairing.end) & (pairing.start < ends)):
                begin, (start, end) = int(begins[at]), self.facts.table[:2, seats]
                yield begin, int(ends[at]), seats[(start <= begin) & (begin < end)]

    def _rank(self, member: Member, place: int) -> str:
        return self.facts.audit.seats[Assignment(self.facts.pairings[place].id, member.id)]

    def _barred_from(self, crew: str) -> Bits:
        member = self.facts.instance.member_by_id[crew]
        return reduce(or_, (bits for _, bits in self.offers.to(member).bars(member)), 0)

    def _crew_for(self, kind: Kind) -> Sequence[Member]:
        """All who might fill such a seat, and perhaps more."""
        base, rank, qualifications = kind
        return [
            member
            for crew in self.offers.crews.values()
            if crew[0].base == base or not (base and crew[0].base)
            if not rank or rank in (crew[0].rank, *crew[0].other_ranks)
            for member in crew
            if qualifications <= member.qualifications
        ]

    def _first_able(self, place: int, rank: str) -> Sequence[Member]:
        """One more than there are seats, if there are so many whom nothing fixed keeps from it."""
        pairing = self.facts.pairings[place]
        able = (
            member
            for member in self._crew((pairing.base, rank, pairing.qualifications))
            if rank in seat_ranks(pairing, member)
            if not self._barred(member.id) >> self.offers.to(member).columns.number[place] & 1
        )
        return list(islice(able, dict(pairing.needs).get(rank, 0) + 1))

    def _crunches_of(self, kind: Kind) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Their begins and ends, and a pairing for each filled seat of the kind."""
        base, rank, qualifications = kind
        facts, crew = self.facts, self._crew(kind)
        filled = {each.pairing: len(set(each.crew)) for each in facts.audit.missing if each.rank == rank}
        counts = [
            filled.get(each.id, dict(each.needs).get(rank, 0))
            if each.base == base and qualifications <= each.qualifications
            else 0
            for each in facts.pairings
        ]
        seats = np.repeat(np.arange(len(counts)), counts)
        like = facts.work(seats[:1].tolist())
        absences = [span for member in crew for span in _absences(member, like)]
        starts, ends = np.sort(np.hstack([facts.table[:2, seats], np.reshape(absences, (-1, 2)).T]))
        moments = np.union1d(starts, ends).astype(np.int64)
        taken = np.searchsorted(starts, moments, "right") - np.searchsorted(ends, moments, "right")
        tight = np.flatnonzero(taken[:-1] >= len(crew))
        return moments[tight], moments[tight + 1], seats


def _absences(member: Member, like: Sequence[Pairing]) -> Iterator[tuple[int, int]]:
    """When they can be on no pairing of that clock, in spans that do not overlap."""
    spans = [(each.start, each.end) for each in (*member.history[-1:], *member.ground_duties)]
    spans += [(p.clock.minute(first), p.clock.minute(last + 1)) for p in like for first, last in member.leave]
    reached = None
    for start, end in sorted(spans):
        if reached is None or end > reached:
            yield start if reached is None else max(start, reached), end
            reached = end
