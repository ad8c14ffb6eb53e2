"""The pairings that have a seat for members of one base and rank, as columns."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from rosterx._checking.reasons.facts import Facts
from rosterx._checking.reasons.findings import Finding
from rosterx._checking.reasons.grants import position, with_seats_for
from rosterx._checking.reasons.wording import listed
from rosterx._model.instance import Member
from rosterx._model.requests import Conditions
from rosterx._model.suitability import seat_ranks
from rosterx._plugins.budgets import budgets_of

ROUNDING = 1e-9
_MOST_KEPT = 4096

K = TypeVar("K")
Bar = tuple[Finding, np.ndarray]
"""A finding, and which of an offer's pairings it holds for."""


class Seats(NamedTuple):
    """Of each pairing, the seats that such a member could have."""

    open: np.ndarray
    pinned: np.ndarray
    """Whether all are pinned."""
    in_pool: np.ndarray
    """Whether all are held, and by members of their pool."""
    last_turn: np.ndarray
    """Of the most junior of the pool who holds one, or -1."""


class Offer:
    def __init__(self, facts: Facts, members: Sequence[Member]) -> None:
        self.facts, self.members = facts, members
        self.places = np.flatnonzero(with_seats_for(facts.instance, members[0]))
        self.number = {place: number for number, place in enumerate(self.places.tolist())}
        """Of each pairing in the columns."""
        self.pairings = facts.work(list(self.number))
        self.start, self.end, self.due, self.rested, self.first, self.last = facts.table.take(self.places, 1)
        self._matching: dict[int, np.ndarray] = {}
        # Many members have the same pairing, duty or days off.
        self._beside = lru_cache(_MOST_KEPT)(self._find_beside)
        self.touching_any = lru_cache(_MOST_KEPT)(self._find_touching_any)
        self._standing: dict[frozenset[str], list[Bar]] = {}

    def matching(self, conditions: Conditions) -> np.ndarray:
        if (found := self._matching.get(id(conditions))) is None:
            numbers = self._numbers[self.facts.wishes.matcher.pairings(conditions)]
            found = self._matching[id(conditions)] = numbers[numbers >= 0]
        return found

    @cached_property
    def _numbers(self) -> np.ndarray:
        numbers = np.full(len(self.facts.pairings), -1)
        numbers[self.places] = np.arange(len(self.places))
        return numbers

    def touching(self, first: int, last: int) -> np.ndarray:
        touching: np.ndarray = (self.first <= last) & (first <= self.last)
        return touching

    def clashing(self, place: int) -> tuple[np.ndarray, np.ndarray]:
        """Those that overlap this pairing, and those that do or that leave too little rest beside it."""
        start, end, _, rested, _, _ = self.facts.table[:, place].tolist()
        return self._beside(start, end, rested, by_rest_due=False)

    def _find_beside(
        self, start: int, end: int, rested: int, by_rest_due: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        near = ((self.start < rested) & (start < (self.due if by_rest_due else self.rested))).nonzero()[0]
        return near[(self.start[near] < end) & (start < self.end[near])], near

    def _find_touching_any(self, days: frozenset[int]) -> np.ndarray:
        ordered = np.array(sorted(days))
        return np.flatnonzero(ordered.searchsorted(self.last, "right") > ordered.searchsorted(self.first))

    @cached_property
    def seats(self) -> Seats:
        facts, model, rows = self.facts, self.members[0], []
        for place, pairing in zip(self.number, self.pairings, strict=True):
            ranks = set(seat_ranks(pairing, model))
            count = sum(seats for rank, seats in pairing.needs if rank in ranks)
            holders = [member for member, rank in facts.holders[place] if rank in ranks]
            turns = [
                facts.turn[each.id] for each in holders if (each.base, each.rank) == (model.base, model.rank)
            ]
            pinned = sum(ranks.issuperset(seat_ranks(pairing, each)) for each in facts.pinned.get(place, ()))
            rows.append(
                (
                    len(holders) < count,
                    0 < count <= pinned,
                    0 < len(turns) == len(holders) >= count,
                    max(turns, default=-1),
                )
            )
        *flags, turn = np.array(rows, dtype=np.int64).reshape(-1, 4).T
        return Seats(*(each.astype(bool) for each in flags), turn)  # type: ignore[call-arg]

    @cached_property
    def budgets(self) -> Sequence[tuple[str, np.ndarray, float, dict[str, float]]]:
        """A rule, what each pairing uses of it, the most that one does, and each member's room."""
        ids = [each.id for each in self.members]
        return [
            (rule, uses, uses.max(), dict(zip(ids, rooms.tolist(), strict=True)))
            for rule, uses, rooms in budgets_of(self.facts.instance.rules, self.pairings, self.members)
        ]

    def exceeded(self, member: Member, line: Sequence[int]) -> str | None:
        """A rule whose budget the line is beyond."""
        numbers = [self.number[each] for each in line if each in self.number]
        for rule, uses, _, rooms in self.budgets:
            if sum(map(uses.item, numbers)) > rooms[member.id] + ROUNDING:
                return rule
        return None

    def bars(self, member: Member) -> Iterator[Bar]:
        """What keeps pairings from the member in any roster, the plainest first."""
        yield from self._lacks(member.qualifications)
        if member.joins is not None:
            yield Finding("leave", "days before you join", "is before you join."), self.first < member.joins
        if member.leaves is not None:
            yield Finding("leave", "days after you leave", "is after you leave."), self.last > member.leaves
        for first, last in member.leave:
            yield Finding("leave", "your leave", "falls on your leave."), self.touching(first, last)
        for number, (work, rested) in enumerate(self.facts.fixed_work[member.id]):
            cause, name = "history", f"your {work.id} of the period before"
            if number < len(member.ground_duties):
                days = self.facts.wording.days(range(work.first_day, work.last_day + 1))
                cause, name = "duty", f"your duty {work.id} on {days}"
            overlapping, too_close = self._beside(work.start, work.end, rested, by_rest_due=True)
            yield Finding(cause, name, f"overlaps {name}."), overlapping
            yield Finding(cause, name, f"leaves too little rest beside {name}."), too_close

    def _lacks(self, qualifications: frozenset[str]) -> list[Bar]:
        if qualifications not in self._standing:
            lacking = [
                (listed(sorted(needed - qualifications)), numbers)
                for needed, numbers in self._by_qualifications.items()
                if not needed <= qualifications
            ]
            self._standing[qualifications] = [
                (
                    Finding("qualification", f"the qualification {what}", f"needs {what}, which you lack."),
                    numbers,
                )
                for what, numbers in lacking
            ] + self._barred
        return self._standing[qualifications]

    @cached_property
    def _by_qualifications(self) -> dict[frozenset[str], np.ndarray]:
        return _grouped([each.qualifications for each in self.pairings])

    @cached_property
    def _barred(self) -> list[Bar]:
        faults = self.facts.faults
        return [
            (Finding("rule", f"the rule {rule}", f"breaks the rule {rule}, whoever flies it."), numbers)
            for rule, numbers in _grouped([faults.get(each.id) for each in self.pairings]).items()
            if rule
        ]


def _grouped(keys: Sequence[K]) -> dict[K, np.ndarray]:
    numbers = defaultdict(list)
    for number, key in enumerate(keys):
        numbers[key].append(number)
    return {key: np.array(each) for key, each in numbers.items()}


class Offers:
    """Each is made when it is first asked for."""

    def __init__(self, facts: Facts) -> None:
        self.facts, self._made = facts, dict[Hashable, Offer]()
        self.crews: defaultdict[Hashable, list[Member]] = defaultdict(list)
        for member in facts.instance.crew:
            self.crews[position(member)].append(member)

    def to(self, member: Member) -> Offer:
        if (key := position(member)) not in self._made:
            self._made[key] = Offer(self.facts, self.crews[key])
        return self._made[key]
