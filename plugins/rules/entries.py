"""What pairings add to the slots of a window rule, as arrays."""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from operator import attrgetter
from typing import NamedTuple, Self

import numpy as np

from rosterx import Pairing
from rosterx.plugins.rules.base import owners_of, stacked, sums_by_item

Entry = tuple[int, float]
"""A slot, and what is added to it."""


class Entries(NamedTuple):
    """Those of several items, end to end."""

    first_entry: np.ndarray
    slots: np.ndarray
    amounts: np.ndarray

    @classmethod
    def of(cls, entries: Sequence[Collection[Entry]]) -> Self:
        first_entry, table = stacked(entries, float, 2)
        return cls(first_entry, table[:, 0].astype(np.int64), table[:, 1].copy())

    @classmethod
    def by_day(cls, pairings: Sequence[Pairing], added: Sequence[Sequence[float]]) -> Self:
        """From what each adds on each day from its first."""
        counts = np.fromiter(map(len, added), np.int64, len(added))
        firsts = np.concatenate([[0], np.cumsum(counts)])
        amounts = np.fromiter(chain.from_iterable(added), float, firsts[-1])
        first_days = np.fromiter(map(attrgetter("first_day"), pairings), np.int64, len(pairings))
        days, kept = np.arange(firsts[-1]) + np.repeat(first_days - firsts[:-1], counts), amounts != 0
        return cls(np.concatenate([[0], np.cumsum(kept)])[firsts], days[kept], amounts[kept])

    def gathered(self, numbers: np.ndarray, sizes: Iterable[int]) -> "Entries":
        """The items of these numbers, in groups of these sizes that each count as one item."""
        counts = np.diff(self.first_entry)[numbers]
        firsts = np.concatenate([[0], np.cumsum(counts)])
        rows = np.arange(firsts[-1]) + np.repeat(self.first_entry[numbers] - firsts[:-1], counts)
        return Entries(firsts[np.cumsum([0, *sizes])], self.slots[rows], self.amounts[rows])

    def sums(self, begin: int, end: int) -> np.ndarray:
        """Of each item, over these slots."""
        return sums_by_item(self.first_entry, self.amounts * ((begin <= self.slots) & (self.slots < end)))

    def fuller_than(self, most: float, length: int) -> list[int]:
        """The items in which some run of so many slots holds more."""
        owners = owners_of(self.first_entry)
        # The items stand in one row of slots, too far apart for any run to touch two.
        places = owners * (2 * np.abs(self.slots).max(initial=0) + length + 1) + self.slots
        order = np.argsort(places, kind="stable")
        # Unclipped, one absurd amount would swallow all later ones in the running sum.
        amounts = self.amounts[order].clip(0, most + 1)
        places, sums = places[order], np.concatenate([[0], np.cumsum(amounts)])
        fits = sums[1:] - sums[np.searchsorted(places, places - length, "right")] <= most
        return list(dict.fromkeys(owners[~fits].tolist()))
