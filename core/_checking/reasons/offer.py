"""The pairings that have a seat for members of one base and rank."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np

from rosterx._checking.reasons.columns import Bits, Columns, bits_where
from rosterx._checking.reasons.facts import Facts
from rosterx._checking.reasons.findings import Finding
from rosterx._checking.reasons.grants import position, seats_by_position
from rosterx._checking.reasons.wording import listed
from rosterx._model.instance import Member, Pairing
from rosterx._model.suitability import seat_ranks
from rosterx._plugins.budgets import budgets_of

ROUNDING = 1e-9

K = TypeVar("K")
Bar = tuple[Finding, Bits]
"""A finding, and which of an offer's pairings it holds for."""


class Offer:
    def __init__(self, columns: Columns, members: Sequence[Member]) -> None:
        self.facts, self.columns, self.members = columns.facts, columns, members
        self._standing: dict[frozenset[str], list[Bar]] = {}

    @cached_property
    def open(self) -> Bits:
        """The pairings with an open seat that such a member could have."""
        pairings, place = self.facts.instance.pairing_by_id, self.facts.wishes.place
        short = (
            place[each.pairing]
            for each in self.facts.audit.missing
            if each.rank in seat_ranks(pairings[each.pairing], self.members[0])
        )
        return self.columns.bits_of(short)

    @cached_property
    def pinned(self) -> Bits:
        """The pairings on which all such seats are pinned."""
        full = []
        for place, pairing, ranks, count in self._seats():
            pinned = [
                ranks.issuperset(seat_ranks(pairing, each)) for each in self.facts.pinned.get(place, ())
            ]
            full.append(0 < count <= sum(pinned))
        return bits_where(full)

    @cached_property
    def held(self) -> tuple[np.ndarray, np.ndarray]:
        """By pairing, whether members of the pool hold all such seats, and the last turn of any, or -1."""
        facts, model, rows = self.facts, self.members[0], []
        for place, _, ranks, count in self._seats():
            holders = [member for member, rank in facts.holders[place] if rank in ranks]
            turns = [
                facts.turn[each.id] for each in holders if (each.base, each.rank) == (model.base, model.rank)
            ]
            rows.append((0 < len(turns) == len(holders) >= count, max(turns, default=-1)))
        in_pool, last_turn = np.array(rows, dtype=np.int64).reshape(-1, 2).T
        return in_pool.astype(bool), last_turn

    def _seats(self) -> Iterator[tuple[int, Pairing, set[str], int]]:
        """Each place and pairing, with the ranks and the count of the seats that such a member could have."""
        for place, pairing in zip(self.columns.number, self.columns.pairings, strict=True):
            ranks = set(seat_ranks(pairing, self.members[0]))
            yield place, pairing, ranks, sum(seats for rank, seats in pairing.needs if rank in ranks)

    @cached_property
    def budgets(self) -> Sequence[tuple[str, np.ndarray, float, dict[str, float]]]:
        """A rule, what each pairing uses of it, the most that one does, and each member's room."""
        ids = [each.id for each in self.members]
        return [
            (rule, uses, uses.max(), dict(zip(ids, rooms.tolist(), strict=True)))
            for rule, uses, rooms in budgets_of(
                self.facts.instance.rules, self.columns.pairings, self.members
            )
        ]

    def exceeded(self, member: Member, line: Sequence[int]) -> str | None:
        """A rule whose budget the line is beyond."""
        numbers = self.columns.numbers_of(line)
        for rule, uses, _, rooms in self.budgets:
            if sum(map(uses.item, numbers)) > rooms[member.id] + ROUNDING:
                return rule
        return None

    def bars(self, member: Member) -> Iterator[Bar]:
        """What keeps pairings from the member in any roster, the plainest first."""
        yield from self._lacks(member.qualifications)
        columns = self.columns
        if member.joins is not None:
            yield (
                Finding("leave", "days before you join", "is before you join."),
                bits_where(columns.first < member.joins),
            )
        if member.leaves is not None:
            yield (
                Finding("leave", "days after you leave", "is after you leave."),
                bits_where(columns.last > member.leaves),
            )
        for first, last in member.leave:
            yield Finding("leave", "your leave", "falls on your leave."), columns.touching(first, last)
        for number, (work, rested) in enumerate(self.facts.fixed_work[member.id]):
            cause, name = "history", f"your {work.id} of the period before"
            if number < len(member.ground_duties):
                days = self.facts.wording.days(range(work.first_day, work.last_day + 1))
                cause, name = "duty", f"your duty {work.id} on {days}"
            beside = columns.beside(work.start, work.end, rested, by_rest_due=True)
            yield from clash_bars(cause, name, name, beside)

    def _lacks(self, qualifications: frozenset[str]) -> list[Bar]:
        if qualifications not in self._standing:
            lacking = [
                (listed(sorted(needed - qualifications)), bits)
                for needed, bits in self._by_qualifications.items()
                if not needed <= qualifications
            ]
            self._standing[qualifications] = [
                (
                    Finding("qualification", f"the qualification {what}", f"needs {what}, which you lack."),
                    bits,
                )
                for what, bits in lacking
            ] + self._barred
        return self._standing[qualifications]

    @cached_property
    def _by_qualifications(self) -> dict[frozenset[str], Bits]:
        return _grouped([each.qualifications for each in self.columns.pairings])

    @cached_property
    def _barred(self) -> list[Bar]:
        faults = self.facts.faults
        return [
            (Finding("rule", f"the rule {rule}", f"breaks the rule {rule}, whoever flies it."), bits)
            for rule, bits in _grouped([faults.get(each.id) for each in self.columns.pairings]).items()
            if rule
        ]


def clash_bars(cause: str, phrase: str, name: str, beside: tuple[Bits, Bits]) -> tuple[Bar, Bar]:
    return (
        (Finding(cause, phrase, f"overlaps {name}."), beside[0]),
        (Finding(cause, phrase, f"leaves too little rest beside {name}."), beside[1]),
    )


def _grouped(keys: Sequence[K]) -> dict[K, Bits]:
    kinds: dict[K, int] = {}
    numbers = np.array([kinds.setdefault(key, len(kinds)) for key in keys])
    return {key: bits_where(numbers == number) for key, number in kinds.items()}


class Offers:
    """Each is made when it is first asked for."""

    def __init__(self, facts: Facts) -> None:
        self.facts, self._made = facts, dict[Hashable, Offer]()
        self._columns: dict[bytes, Columns] = {}
        self.crews: defaultdict[Hashable, list[Member]] = defaultdict(list)
        for member in facts.instance.crew:
            self.crews[position(member)].append(member)

    def to(self, member: Member) -> Offer:
        if (key := position(member)) not in self._made:
            places = np.flatnonzero(seats_by_position(self.facts.instance)[key])
            # The ranks of a base mostly have seats on the same pairings.
            if places.tobytes() not in self._columns:
                self._columns[places.tobytes()] = Columns(self.facts, places)
            self._made[key] = Offer(self._columns[places.tobytes()], self.crews[key])
        return self._made[key]
