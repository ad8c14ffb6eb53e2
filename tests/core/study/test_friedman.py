from itertools import permutations, product

import numpy as np
import pytest
from sample_studies import made_up
from scipy import stats

from rosterx._study import p_values

SCORES = [[1, 2, 3], [1, 1, 2], [2, 1, 3], [1, 3, 2], [1, 2, 3]]


def study(scores):
    return made_up({f"i{n}": {f"p{at}": [v] for at, v in enumerate(row)} for n, row in enumerate(scores)})


def test_the_statistic_is_the_textbooks_and_p_is_counted_over_all_orders():
    ranks = stats.rankdata(SCORES, axis=1)
    unequal = [np.sum(np.sum(table, axis=0) ** 2) for table in product(*map(permutations, ranks))]
    (row,) = study(SCORES).friedman
    assert row["statistic"] == pytest.approx(stats.friedmanchisquare(*np.transpose(SCORES)).statistic)
    assert row["p"] == pytest.approx(np.mean(np.array(unequal) >= unequal[0]))


def test_permutations_come_close_and_repeat(monkeypatch):
    exact = study(SCORES).friedman[0]["p"]
    monkeypatch.setattr(p_values, "_MOST_COUNTED_SUMS", 0)
    first, second = (study(SCORES).friedman[0]["p"] for _ in range(2))
    assert exact != first == second == pytest.approx(exact, abs=0.004)


@pytest.mark.parametrize(
    ("scores", "expected"),
    [
        ([[1, 2, 3]] * 3, [(1, pytest.approx(1 / 36))]),
        ([[1, 1, 1]] * 3, [(0, 1)]),
        ([[1, 2, 3]] * 2, [(1, None)]),
        ([[1, 2]] * 9, []),
        ([[1, 2, 3]], []),
    ],
)
def test_the_edges(scores, expected):
    assert [(row["kendall_w"], row["p"]) for row in study(scores).friedman] == expected
