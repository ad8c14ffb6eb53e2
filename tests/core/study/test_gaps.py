import math

import numpy as np
import pytest
from sample_studies import made_up

from rosterx._study.comparison import findings_of
from rosterx._study.gap_figures import convergence
from rosterx._study.gaps import Gaps


def gaps_of(scores):
    return Gaps.of(findings_of(made_up(scores)), "default")


def test_a_profile_weighs_instances_alike_and_never_counts_a_failure_or_less_cover():
    gaps = gaps_of({"i": {"a": [1.0, 1.5, None, (1, 0.1)]}, "j": {"a": [0.2]}})
    within, shares = gaps.profile(0)
    assert (within.tolist(), shares.tolist()) == ([0, 0, 0.5], [0.125, 0.625, 0.75])


def test_gaps_are_differences_where_a_best_is_zero():
    gaps = gaps_of({"i": {"a": [0.0, 0.5]}, "j": {"a": [0.5, 1.25]}})
    assert [gaps.final(cells[0]) for cells in gaps.contests] == [[0, 0.5], [0, 0.75]]


def test_quartiles_over_time():
    gaps = gaps_of({"i": {"a": [0.5, 0.75, 1.0]}})
    low, middle, high = gaps.quartiles(gaps.contests[0][0], np.array([0.01, 0.5, 2.5, 9])).tolist()
    assert middle == [math.inf, 2, 0.5, 0.5]
    assert (low[-1], high[-1]) == pytest.approx((0.25, 0.75))


@pytest.mark.parametrize(("figure", "says"), [("total_sd", False), ("workload_sd", True)])
def test_a_trace_of_another_figure_is_called_so(figure, says):
    drawn, caption = convergence(findings_of(made_up({"i": {"a": [0.5]}}, figure=figure)), "default")
    assert drawn.get_supylabel().endswith("total SD")
    assert ("not the workload SD that ranks them" in caption) == says
