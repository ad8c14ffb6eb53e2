"""What the built-in rules share: a citation, and a member's whole work in time order."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import MISSING, fields
from itertools import chain, repeat
from operator import attrgetter
from typing import Any, TypeVar

import numpy as np

from rosterx import Breach, Context, Line, Member, Pairing, Rule, parameter

T = TypeVar("T")

NEVER = -(2**40)


class CitedRule(Rule):
    section: str = parameter("", help="where it comes from, as each breach cites it")

    @property
    def summary(self) -> str:
        return self.name

    @property
    def label(self) -> str:
        return f"{self.summary} ({self.section})" if self.section else self.summary

    def to_rows(self) -> Sequence[Mapping[str, Any]]:
        defaults = {each.name: each.default for each in fields(self) if each.default is not MISSING}
        return [{name: value for name, value in self.parameters.items() if value != defaults.get(name)}]

    def breach(
        self,
        member: Member,
        pairings: Sequence[Pairing],
        message: str,
        amount: float | None = None,
        unit: str = "hours",
        days: tuple[int, int] | None = None,
    ) -> Breach:
        first, last = days or (pairings[0].first_day, pairings[-1].last_day)
        return Breach(
            crew=member.id,
            rule=self.label,
            first_day=first,
            last_day=last,
            pairings=tuple(each.id for each in dict.fromkeys(pairings)),
            message=message,
            amount=amount,
            unit="" if amount is None else unit,
        )


def past_of(member: Member) -> Sequence[Pairing]:
    """What they did before the period. It counts toward limits, but is by itself no breach."""
    earlier = member.ground_duties and [each for each in member.ground_duties if each.last_day < 0]
    return in_order([*member.history, *earlier]) if earlier else member.history


def given_to(member: Member) -> list[Pairing]:
    """The ground duties that are judged together with their pairings."""
    return [each for each in member.ground_duties if each.last_day >= 0] if member.ground_duties else []


def in_order(pairings: Sequence[Pairing]) -> list[Pairing]:
    return sorted(pairings, key=attrgetter("start"))


def numbered(pairings: Sequence[Pairing]) -> tuple[list[Pairing], np.ndarray]:
    """Each pairing once, however many seats it has, and where among those each of `pairings` is."""
    ids = np.fromiter(map(id, pairings), np.uint64, len(pairings))
    _, firsts, numbers = np.unique(ids, return_index=True, return_inverse=True)
    return list(map(pairings.__getitem__, firsts.tolist())), numbers


def for_each(pairings: Sequence[Pairing], ask: Callable[[Pairing], T]) -> list[T]:
    """A pairing is asked once, however many seats it has."""
    distinct, numbers = numbered(pairings)
    return list(map(list(map(ask, distinct)).__getitem__, numbers.tolist()))


def stacked(
    rows: Sequence[Collection[Sequence[float]]], kind: type, width: int
) -> tuple[np.ndarray, np.ndarray]:
    """Where each item's rows begin, and all the rows."""
    first_row = np.concatenate([[0], np.cumsum(np.fromiter(map(len, rows), np.int64, len(rows)))])
    cells = chain.from_iterable(chain.from_iterable(rows))
    return first_row, np.fromiter(cells, kind, width * first_row[-1]).reshape(-1, width)


def owners_of(first_row: np.ndarray) -> np.ndarray:
    """The item of each row."""
    return np.repeat(np.arange(len(first_row) - 1), np.diff(first_row))


def sums_by_item(first_row: np.ndarray, values: np.ndarray) -> np.ndarray:
    return np.bincount(owners_of(first_row), values, len(first_row) - 1).astype(float)


class WorkRule(CitedRule):
    """Judges a line together with the member's ground duties and as much of their past as matters."""

    def recent(self, member: Member) -> Sequence[Pairing]:
        """The end of `past_of`."""
        return ()

    def work(self, member: Member, line: Sequence[Pairing]) -> list[tuple[Pairing, bool]]:
        """In time order, each with whether it is the period's own."""
        work = [*zip(self.recent(member), repeat(False)), *zip((*given_to(member), *line), repeat(True))]
        return sorted(work, key=lambda each: each[0].start)

    def number_items(self, context: Context) -> list[Pairing]:
        """Each pairing and piece of fixed work once, however many have it, so that tables stay small."""
        fixed = [of(each) for each in context.members for of in (self.recent, given_to)]
        sizes, seats = np.fromiter(map(len, fixed), np.int64, len(fixed)), len(context.pairings)
        uses = [*context.pairings, *chain.from_iterable(fixed)]
        owner, is_given = np.divmod(np.repeat(np.arange(len(fixed)), sizes), 2)
        is_own = np.concatenate([np.ones(seats, dtype=bool), is_given == 1])
        keys = 2 * np.fromiter(map(id, uses), np.uint64, len(uses)) + is_own
        _, firsts, numbers = np.unique(keys, return_index=True, return_inverse=True)
        items = [uses[first] for first in firsts.tolist()]
        self.item_start = np.fromiter(map(attrgetter("start"), items), np.int64, len(items))
        self.item_of_seat, fixed_item = numbers[:seats], numbers[seats:]
        self.fixed_item = fixed_item[np.lexsort((self.item_start[fixed_item], owner))]
        self.first_fixed = np.concatenate([[0], np.cumsum(sizes)[1::2]])
        self.is_own = is_own[firsts]
        self.order = np.zeros(len(uses), dtype=np.int64)
        return items

    def fixed_sums(self, by_item: np.ndarray) -> np.ndarray:
        """Over each member's fixed work."""
        running: np.ndarray = np.concatenate([[0], np.cumsum(by_item[self.fixed_item])])
        return np.asarray(np.diff(running[self.first_fixed]))

    def most_rows(self, first_row: np.ndarray) -> int:
        """That any line can have."""
        counts = np.diff(first_row)
        return int(counts[self.item_of_seat].sum() + self.fixed_sums(counts).max(initial=0))

    def gather(self, line: Line) -> int:
        """Put the items of `work` in `order`, and return how many they are."""
        count, fixed, end = 0, self.first_fixed[line.member], self.first_fixed[line.member + 1]
        for seat in line.seats:
            item = self.item_of_seat[seat]
            while fixed < end and self.item_start[self.fixed_item[fixed]] <= self.item_start[item]:
                self.order[count] = self.fixed_item[fixed]
                count, fixed = count + 1, fixed + 1
            self.order[count] = item
            count += 1
        while fixed < end:
            self.order[count] = self.fixed_item[fixed]
            count, fixed = count + 1, fixed + 1
        return count
