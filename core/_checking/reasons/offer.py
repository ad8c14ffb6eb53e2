"""The pairings that have a seat for members of one base and rank, as columns."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from rosterx._base.errors import blame
from rosterx._checking.reasons.facts import Facts
from rosterx._checking.reasons.findings import Finding
from rosterx._checking.reasons.grants import position, with_seats_for
from rosterx._checking.reasons.wording import listed
from rosterx._model.instance import Member, Pairing
from rosterx._model.requests import Conditions
from rosterx._model.suitability import seat_ranks
from rosterx._plugins.rest import rest_after

ROUNDING = 1e-9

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

    def clashing(self, place: int) -> np.ndarray:
        start, _, _, rested, _, _ = self.facts.table[:, place].tolist()
        clashing: np.ndarray = (self.start < rested) & (start < self.rested)
        return clashing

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
        ids, budgets = [each.id for each in self.members], []
        for rule in self.facts.instance.rules if self.pairings else ():
            with blame(rule):
                budgets += [
                    (rule.label, np.array(uses, dtype=float), max(uses), dict(zip(ids, rooms, strict=True)))
                    for uses, rooms in rule.budgets(self.pairings, self.members)
                    if min(uses) >= 0
                ]
        return budgets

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
        for duty in member.ground_duties:
            name = (
                f"your duty {duty.id} on {self.facts.wording.days(range(duty.first_day, duty.last_day + 1))}"
            )
            yield from self._beside(duty, "duty", name)
        for trip in member.history[-1:]:
            yield from self._beside(trip, "history", f"your {trip.id} of the period before")

    def _beside(self, work: Pairing, cause: str, name: str) -> Iterator[Bar]:
        rested = work.end + rest_after(self.facts.instance.rules, work)
        yield Finding(cause, name, f"overlaps {name}."), (self.start < work.end) & (work.start < self.end)
        too_close = (self.start < rested) & (work.start < self.due)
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
        return [
            (Finding("rule", f"the rule {rule}", f"breaks the rule {rule}, whoever flies it."), numbers)
            for rule, numbers in _grouped(list(map(self.facts.faults.get, self.number))).items()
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
