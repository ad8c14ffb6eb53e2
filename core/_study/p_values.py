"""P-values, counted over the outcomes that chance could give, so that ties need no approximation.

Those of two plugins are twice the smaller tail. Ranks may end in a half, so they are doubled to count in
whole numbers.
"""

import math
from collections.abc import Sequence
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

_MOST_COUNTED_RUNS = 200
_MOST_COUNTED_SUMS = 500_000
_SHUFFLES = 49_999

_RankSums = tuple[NDArray[np.int64], NDArray[np.floating]]
"""A row of sums for each outcome, and its weight."""


def signed_rank(won: Sequence[float], lost: Sequence[float]) -> float:
    """Wilcoxon's test, from the ranks of the wins and of the losses. With equal ranks it is the sign test."""
    tail = round(2 * min(sum(won), sum(lost)))
    chance_of_sum = np.zeros(tail + 1)
    chance_of_sum[0] = 1.0
    for rank in _doubled([*won, *lost]):
        chance_of_sum[rank:] += chance_of_sum[:-rank].copy()
        chance_of_sum /= 2
    return min(1.0, 2 * float(chance_of_sum.sum()))


def rank_sum(ours: Sequence[float], theirs: Sequence[float]) -> float:
    """Mann and Whitney's test, from each sample's ranks among both."""
    ranks = _doubled([*ours, *theirs])
    sample = min(_doubled(ours), _doubled(theirs), key=lambda each: (len(each), sum(each)))
    ways = (_every_sum if len(ranks) <= _MOST_COUNTED_RUNS else _shuffled_sums)(ranks, sample)
    tail = min(ways[: sum(sample) + 1].sum(), ways[sum(sample) :].sum())
    return min(1.0, 2 * float(tail / ways.sum()))


def friedman(ranks: Sequence[Sequence[float]]) -> float:
    """Friedman's test, from each instance's ranks: the chance of rank sums at least so unequal."""
    table = np.rint(2 * np.array(ranks)).astype(np.int64)
    sums, ways = _every_rank_sum(table) or _shuffled_rank_sums(table)
    as_unequal = np.sum(sums**2, axis=1) >= np.sum(table.sum(axis=0) ** 2)
    return min(1.0, float(ways[as_unequal].sum() / ways.sum()))


def _every_rank_sum(table: NDArray[np.int64]) -> _RankSums | None:
    """None if they are too many. Which plugin has which sum does not matter, so each set is kept sorted."""
    size = table.shape[1]
    sums, ways = np.sort(table[:1]), np.ones(1)
    for row in table[1:]:
        if len(sums) * math.factorial(size) > _MOST_COUNTED_SUMS:
            return None
        orders = np.array(list(permutations(row.tolist())))
        reached = np.sort((sums[:, None] + orders).reshape(-1, size))
        sums, places = np.unique(reached, axis=0, return_inverse=True)
        ways = np.bincount(places.ravel(), np.repeat(ways, len(orders))) / len(orders)
    return sums, ways


def _shuffled_rank_sums(table: NDArray[np.int64]) -> _RankSums:
    random, shape = np.random.RandomState(0), (_SHUFFLES, table.shape[1])
    sums = sum(row[random.random_sample(shape).argsort()] for row in np.sort(table))
    return np.vstack([table.sum(axis=0), sums]), np.ones(_SHUFFLES + 1)


def _doubled(ranks: Sequence[float]) -> list[int]:
    return sorted(round(2 * rank) for rank in ranks)


def _every_sum(ranks: list[int], sample: list[int]) -> NDArray[np.float64]:
    """For each sum, how many samples of this size have it."""
    size = len(sample)
    ways = np.zeros((size + 1, sum(ranks[-size:]) + 1))
    ways[0, 0] = 1.0
    for seen, rank in enumerate(ranks):
        for taken in reversed(range(min(seen + 1, size))):
            # The ranks rise, so no sum of `taken` earlier ones is above `taken * rank`.
            reached = ways[taken + 1, rank : (taken + 1) * rank + 1]
            reached += ways[taken, : len(reached)]
    return np.array(ways[size])


def _shuffled_sums(ranks: list[int], sample: list[int]) -> NDArray[np.float64]:
    """Likewise, among the sample itself and random ones."""
    # Unlike Generator, RandomState promises the same numbers in every version of numpy.
    random, pool = np.random.RandomState(0), np.array(ranks)
    sums = [random.permutation(pool)[: len(sample)].sum() for _ in range(_SHUFFLES)]
    return np.bincount([sum(sample), *sums]).astype(float)
