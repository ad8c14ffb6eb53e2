"""Against every outcome written out, on samples full of ties."""

import random
from itertools import combinations, compress, product

import pytest
from scipy.stats import rankdata

from rosterx._study import p_values
from rosterx._study.p_values import rank_sum, signed_rank


def tied_ranks(draw, count):
    levels = draw.choice([1, 2, 4, 1000])
    return rankdata([draw.randrange(levels) for _ in range(count)]).tolist()


def twice_the_smaller_tail(sums, seen):
    return min(1, 2 * min(sum(each <= seen for each in sums), sum(each >= seen for each in sums)) / len(sums))


@pytest.mark.parametrize("seed", range(30))
def test_signed_rank_counts_every_pattern_of_signs(seed):
    draw = random.Random(seed)
    ranks = tied_ranks(draw, seed % 15)
    wins = draw.randint(0, len(ranks))
    sums = [sum(compress(ranks, signs)) for signs in product((0, 1), repeat=len(ranks))]
    assert signed_rank(ranks[:wins], ranks[wins:]) == twice_the_smaller_tail(sums, sum(ranks[:wins]))


@pytest.mark.parametrize("seed", range(30))
def test_rank_sum_counts_every_split(seed):
    draw = random.Random(seed)
    size = draw.randint(2, 9)
    ranks = tied_ranks(draw, size + draw.randint(2, 9))
    expected = twice_the_smaller_tail(list(map(sum, combinations(ranks, size))), sum(ranks[:size]))
    assert rank_sum(ranks[:size], ranks[size:]) == pytest.approx(expected, rel=1e-12)


def test_permutations_repeat_and_come_near_the_count(monkeypatch):
    ranks = rankdata([0] * 70 + [1] * 40 + [0] * 55 + [1] * 55).tolist()
    ours, theirs = ranks[:110], ranks[110:]
    shuffled = rank_sum(ours, theirs)
    assert shuffled == rank_sum(theirs[::-1], ours)
    monkeypatch.setattr(p_values, "_MOST_COUNTED_RUNS", 220)
    assert shuffled != rank_sum(ours, theirs) == pytest.approx(shuffled, abs=0.005)


def test_permutations_never_give_zero():
    assert rank_sum(range(1, 151), range(151, 301)) == 2 / 50_000
