"""Expected p-values are counted by hand from the tests' exact distributions."""

import math

import pytest
from sample_studies import made_up

from rosterx._study import remarks, tables
from rosterx._study.comparison import findings_of
from rosterx._study.statistics import holm


def seeds(around, count=10):
    return [around + seed / 1000 for seed in range(count)]


def across(study):
    return {(row["plugin"], row["other"]): row for row in study.tests if row["instance"] is None}


def test_holm_steps_down_and_never_falls():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.9]) == [1.0, 1.0]


@pytest.mark.parametrize("seed_count", [2, 50])
def test_the_unit_across_instances_is_the_instance_however_many_seeds(seed_count):
    study = made_up({f"i{n}": {"slow": [1 + n / 10], "good": seeds(0.5, seed_count)} for n in range(7)})
    row = across(study)["good", "slow"]
    assert (row["n"], row["wins"], row["effect"], row["significant"]) == (7, 7, 1.0, True)
    assert row["p"] == pytest.approx(2 / 2**7)


def test_differences_are_relative_so_that_a_large_instance_has_no_more_say():
    scores = {f"i{n}": {"a": [0.5 + n / 100], "b": [1.0]} for n in range(6)}
    row = across(made_up(scores | {"huge": {"a": [1010.0], "b": [1000.0]}}))["a", "b"]
    # The one loss has rank 1 of 28; two of the 128 sign patterns are as lopsided, each way.
    assert (row["p"], row["effect"]) == pytest.approx((4 / 128, 26 / 28))


def test_equal_advantages_get_the_exact_p_value():
    scores = {f"i{n}": {"a": [(4 if n < 11 else 6, 0.1)], "b": [(5, 0.1)]} for n in range(14)}
    row = across(made_up(scores))["a", "b"]
    assert (row["wins"], row["losses"], row["p"], row["significant"]) == (11, 3, 2 * 470 / 16384, False)


def test_advantages_that_differ_by_rounding_share_a_rank():
    scores = {f"i{n}": {"a": [0.9 * n], "b": [1.0 * n]} for n in range(1, 8)}
    row = across(made_up(scores | {"lost": {"a": [0.1], "b": [0.09]}}))["a", "b"]
    assert (row["p"], row["effect"]) == (2 * 9 / 256, 6 / 8)


def test_many_seeds_that_reach_two_scores_get_the_exact_p_value():
    (row,) = made_up({"i": {"a": [0.5] * 10 + [0.6] * 2, "b": [0.5] * 5 + [0.6] * 7}}).tests
    tail = sum(math.comb(15, good) * math.comb(9, 12 - good) for good in (10, 11, 12))
    assert (row["p"], row["significant"]) == (pytest.approx(2 * tail / math.comb(24, 12)), False)


def test_too_few_instances_give_no_p_value_and_say_how_many_it_takes():
    study = made_up({f"i{n}": {"a": seeds(0.5), "b": [1.0]} for n in range(5)})
    row = across(study)["a", "b"]
    assert (row["p"], row["p_holm"], row["significant"], row["wins"]) == (None, None, None, 5)
    assert "it takes 6 instances" in remarks.verdict(findings_of(study), "default")


def test_a_baseline_makes_the_family_smaller():
    scores = {f"i{n}": {"a": [0.9], "b": [0.8], "c": [0.7], "d": [0.1 + n / 100]} for n in range(7)}
    assert [row["p"] for row in across(made_up(scores)).values()] == [None] * 6
    against_a = across(made_up(scores, baseline="a"))
    assert list(against_a) == [("a", "d"), ("a", "c"), ("a", "b")]
    assert against_a["a", "d"]["p_holm"] == pytest.approx(3 * 2 / 2**7)
    assert against_a["a", "d"]["effect"] == -1


def test_a_deterministic_technique_is_one_value():
    tests = made_up({"i": {"random": [*seeds(0.5, 9), 1.5], "one": [1.0], "other": [1.1]}}).tests
    assert [(row["test"], row["n"]) for row in tests] == [("sign", 10), ("sign", 10), (None, 1)]
    assert (tests[0]["p"], tests[0]["p_holm"]) == pytest.approx((22 / 1024, 44 / 1024))
    assert tests[2]["p"] is None


def test_seeds_that_all_give_the_same_roster_are_not_samples():
    (row,) = made_up({"i": {"ignores-seed": [0.5] * 10, "one": [1.0]}}).tests
    assert (row["n"], row["p"]) == (1, None)


def test_two_random_plugins_on_one_instance():
    (row,) = made_up({"i": {"a": seeds(0.5, 5), "b": seeds(0.6, 5)}}).tests
    assert (row["test"], row["p"]) == ("mann-whitney", pytest.approx(2 / math.comb(10, 5)))
    (row,) = made_up({"i": {"a": seeds(0.5, 3), "b": seeds(0.6, 3)}}).tests
    assert row["p"] is None
    assert "4 seeds" in row["note"]


def test_rounding_noise_is_a_tie_and_ties_are_not_significant():
    study = made_up({f"i{n}": {"a": [0.3], "b": [0.1 + 0.2]} for n in range(9)})
    row = across(study)["a", "b"]
    assert (row["ties"], row["p"], row["significant"]) == (9, 1.0, False)
    assert [row["mean_rank"] for row in study.ranks] == [1.5, 1.5]


def test_leaving_pairings_open_never_wins_on_sd():
    study = made_up({f"i{n}": {"shirker": [(1, 0.01)], "worker": [0.9]} for n in range(6)})
    assert [(row["plugin"], row["mean_rank"]) for row in study.ranks] == [("worker", 1), ("shirker", 2)]
    row = across(study)["worker", "shirker"]
    assert (row["wins"], row["reduction"], row["significant"]) == (6, None, True)
    shirker = study.summary[0]
    assert (shirker["gap"], shirker["best_known"]) == (None, 0.9)
    assert (0, 2) in tables.medians(findings_of(study), "default").bold


def test_a_plugin_with_a_failed_run_is_not_judged_on_its_survivors():
    scores = {f"i{n}": {"a": seeds(0.5, 2), "b": [1.0]} for n in range(7)}
    scores["i0"]["a"][1] = None
    study = made_up(scores)
    assert across(study)["a", "b"]["n"] == study.ranks[0]["instances"] == 6
    assert not [row for row in study.tests if row["instance"] == "i0"]
