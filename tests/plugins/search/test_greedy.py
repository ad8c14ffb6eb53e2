import pytest

import rosterx

# SD of workload and of per diem on TA84M, from Limgitnuwat (2015), Tables 5.1 to 5.12.
PUBLISHED = [
    ("direct", "both", "none", 0, 41.4780, 11208.24),
    ("direct", "workload", "none", 1, 9.2450, 5418.52),
    ("direct", "workload", "none", 10, 9.2450, 5418.52),
    ("direct", "perdiem", "none", 1, 34.7609, 2926.17),
    ("direct", "perdiem", "none", 10, 30.1491, 2741.90),
    ("direct", "both", "none", 1, 15.9578, 3678.20),
    ("direct", "both", "none", 10, 11.1579, 3959.26),
    ("descending", "both", "none", 1, 15.4209, 3865.26),
    ("descending", "both", "none", 10, 12.3778, 3967.33),
    ("ascending", "both", "none", 1, 15.9578, 3678.20),
    ("ascending", "both", "none", 10, 11.1570, 3959.26),
    ("ascending", "both", "perdiem", 1, 15.9578, 3678.20),
    ("ascending", "both", "perdiem", 10, 13.1517, 3766.65),
    ("high-distribution", "both", "none", 1, 21.7941, 4571.72),
    ("high-distribution", "both", "none", 10, 21.4041, 4207.06),
    ("high-distribution", "both", "workload", 1, 21.7941, 4571.72),
    ("high-distribution", "both", "perdiem", 1, 25.0943, 4395.85),
]


@pytest.mark.parametrize(("plugin", "objective", "bound", "iterations", "workload", "perdiem"), PUBLISHED)
def test_the_thesis_figures_reproduce(ta84m, plugin, objective, bound, iterations, workload, perdiem):
    spread = rosterx.solve(
        ta84m, plugin, objective=objective, bound=bound, iterations=iterations
    ).fairness.overall
    assert (spread.workload_sd, spread.perdiem_sd) == pytest.approx((workload, perdiem), rel=5e-4)


def test_a_technique_is_nothing_more_than_its_parts(ta84m):
    whole = rosterx.solve(ta84m, "descending")
    composed = rosterx.solve(
        ta84m, neighborhoods=["descending"], acceptance="no-worse", iterations=10, workers=1
    )
    assert composed.assignments == whole.assignments


def test_the_seed_makes_no_difference(ta84m):
    assert (
        rosterx.solve(ta84m, "direct", seed=1).assignments
        == rosterx.solve(ta84m, "direct", seed=2).assignments
    )


@pytest.mark.parametrize("plugin", ["direct", "high-distribution", "hill-climbing"])
def test_under_a_bound_no_total_rises_above_the_range_of_iteration_one(ta84m, plugin):
    def most(iterations):
        result = rosterx.solve(
            ta84m, plugin, objective="perdiem", bound="workload", iterations=iterations, workers=1
        )
        return max(load.workload for load in result.fairness.members.values())

    assert most(30) <= most(1) + 1e-6
