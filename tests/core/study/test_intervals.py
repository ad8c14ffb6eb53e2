import pytest
from sample_studies import made_up
from scipy import stats

from rosterx._study.intervals import median_interval


@pytest.mark.parametrize("count", [0, 1, 5, 6, 8, 9, 10, 30, 2000])
def test_an_interval_is_the_narrowest_that_holds_the_median_often_enough(count):
    enough = [at for at in range(count // 2) if 2 * stats.binom.cdf(at, count, 0.5) <= 0.05]
    assert median_interval(range(count)) == ((enough[-1], count - 1 - enough[-1]) if enough else None)


def test_intervals_of_medians_and_of_reductions_on_one_instance():
    study = made_up({"i": {"a": range(1, 11), "b": range(11, 21), "once": [100]}})
    assert [(row["median_low"], row["median_high"]) for row in study.summary] == [
        (2, 9),
        (12, 19),
        (None, None),
    ]
    random, fixed, _ = ((row["reduction_low"], row["reduction_high"]) for row in study.tests)
    assert random == pytest.approx((1 - 9 / 12, 1 - 2 / 19))
    assert fixed == pytest.approx((0.91, 0.98))


def test_the_interval_across_instances():
    across = made_up({f"i{n}": {"a": [n / 10], "b": [1.0]} for n in range(1, 10)}).tests[0]
    assert (across["reduction_low"], across["reduction_high"]) == pytest.approx((0.2, 0.8))


def test_no_interval_spans_different_cover():
    (row,) = made_up({"i": {"a": [1, 2, 3, 4, 5, (1, 0.5)]}}).summary
    assert row["median_low"] is None
