"""Lists of rows, such as trips or duties, end to end, so that all are worked on at once."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise, starmap
from typing import NamedTuple, Self, TypeVar

import numpy as np

from rosterx._reading.values.stamps import Ints

T = TypeVar("T")


class Pieces(NamedTuple):
    """None may be empty."""

    rows: Ints
    edges: Ints
    """Where each piece begins in `rows`, and where the last ends."""

    @classmethod
    def of(cls, pieces: Sequence[Sequence[int]]) -> Self:
        edges = edges_of(np.fromiter(map(len, pieces), np.int64, len(pieces)))
        return cls(np.fromiter(chain.from_iterable(pieces), np.int64, edges[-1]), edges)

    @property
    def owners(self) -> Ints:
        """The piece of each of `rows`."""
        return owners_of(self.edges)

    def column(self, by_row: Iterable[int]) -> Ints:
        """The value of each of `rows`."""
        return np.fromiter(by_row, np.int64)[self.rows]

    def counts(self, flags: np.ndarray) -> Ints:
        """How many of each piece's rows are flagged."""
        return np.diff(edges_of(flags)[self.edges])


def edges_of(sizes: np.ndarray) -> Ints:
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


def owners_of(edges: Ints) -> Ints:
    return np.repeat(np.arange(len(edges) - 1), np.diff(edges))


def parted(items: Iterable[T], edges: Ints) -> Iterator[tuple[T, ...]]:
    return map(tuple(items).__getitem__, starmap(slice, pairwise(edges.tolist())))
