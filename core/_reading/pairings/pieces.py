"""Lists of rows, such as trips or duties, end to end, so that all are worked on at once."""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from rosterx._reading.values.stamps import Ints


class Pieces:
    """None may be empty."""

    def __init__(self, pieces: Sequence[Sequence[int]]) -> None:
        sizes = np.fromiter(map(len, pieces), np.int64, len(pieces))
        self.edges = np.concatenate([[0], np.cumsum(sizes)])
        """Where each piece begins in `rows`, and where the last ends."""
        self.rows = np.fromiter(chain.from_iterable(pieces), np.int64, self.edges[-1])
        self.owners = np.repeat(np.arange(len(pieces)), sizes)
        """The piece of each of `rows`."""

    def column(self, by_row: Iterable[int]) -> Ints:
        """The value of each of `rows`."""
        return np.fromiter(by_row, np.int64)[self.rows]

    def counts(self, flags: np.ndarray) -> Ints:
        """How many of each piece's rows are flagged."""
        return np.bincount(self.owners[flags], minlength=len(self.edges) - 1)
