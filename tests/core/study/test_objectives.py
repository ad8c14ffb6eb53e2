"""Which figure a study ranks by, and what it passes on of a run's doubts."""

import csv
from dataclasses import replace
from itertools import pairwise

import pytest
from sample_studies import made_up

import rosterx
from rosterx import Comparison, Objective, Recipe, Solver, Technique
from rosterx._study import remarks
from rosterx._study.comparison import findings_of
from rosterx.instances import generate

INSTANCE = generate(30)
BUDGET = {"seeds": 2, "iterations": 30, "jobs": 1}


class Uneven(Objective):
    """The opposite of fairness, and below 0."""

    def value(self, roster):
        return -roster.workload_sd

    def predict(self, roster, change):
        return -change.workload_sd


class Spoil(Technique):
    moves: str = "relocate"

    def recipe(self):
        return Recipe(neighborhoods=[self.moves], acceptance="no-worse", objective=Uneven())


class Idle(Solver):
    def solve(self, task):
        pass


class Drifting(Uneven):
    def predict(self, roster, change):
        return -change.workload_sd - 1


def judging(study):
    return " ".join(remarks.judging(findings_of(study), "default"))


def test_the_winner_is_by_the_objective_that_all_share_and_not_by_total_sd():
    study = rosterx.compare(INSTANCE, [Spoil(moves="eject"), Spoil()], **BUDGET)
    stuck, spoilt = study.rows[0], study.rows[-1]
    assert spoilt["total_sd"] > stuck["total_sd"]
    assert spoilt["score"] == spoilt["objective_value"] == pytest.approx(-spoilt["workload_sd"])
    assert [row["plugin"] for row in study.ranks] == ["spoil", "spoil:moves=eject"]
    assert (stuck["gap"] > 0, spoilt["reduction"] > 0, study.tests[0]["reduction"] > 0) == (True,) * 3
    assert judging(study) == ""


@pytest.mark.parametrize(("plugin", "objective"), [(Spoil, "uneven"), ("range", "range")])
def test_different_objectives_meet_on_total_sd_and_the_study_says_so(plugin, objective):
    study = rosterx.compare(INSTANCE, [plugin, "direct"], **BUDGET)
    assert [row["objective"] for row in study.rows] == [objective, objective, "both"]
    assert all(row["score"] == row["total_sd"] for row in study.rows)
    assert study.rows[0]["objective_value"] != study.rows[0]["total_sd"]
    assert f"minimised {objective}. Values of different objectives cannot be compared" in judging(study)


def test_each_objective_has_its_own_best_known_and_trace():
    instance, settings = rosterx.load("example-air"), ["both+0.1*evenness:of=weekends", "range", "workload"]
    study = rosterx.compare(instance, "hill-climbing", settings=settings, **BUDGET)
    for row, run in zip(study.rows, findings_of(study).runs, strict=True):
        alone = {"objective": row["setting"], "seed": row["seed"], "workers": 1}
        result = rosterx.solve(instance, "hill-climbing", iterations=30, **alone)
        assert row["objective_value"] == result.objective_value
        values = [value for _, value in run.outcome.own_trace]
        assert (values[0], values[-1]) == pytest.approx((row["initial_score"], row["score"]))
        assert len(set(values)) > 2
        assert all(earlier >= later for earlier, later in pairwise(values))
    assert [row["best_known"] for row in study.summary[:2]] == [row["best"] for row in study.summary[:2]]


def test_total_sd_stands_in_for_an_objective_that_has_no_value():
    made = findings_of(made_up({"i": {"a": [0.5], "b": [0.7]}}, figure="objective_value"))
    first, second = made.runs
    runs = [first, replace(second, outcome=replace(second.outcome, objective_value=None))]
    assert [(row["figure"], row["score"]) for row in Comparison(made.design, runs).rows] == [
        ("total_sd", 0.5),
        ("total_sd", 0.7),
    ]


def test_scores_below_zero_rank_as_those_above():
    scores = {f"i{n}": {"a": [-2.0 - n], "b": [-1.0]} for n in range(6)}
    across = made_up(scores, figure="objective_value").tests[0]
    assert (across["plugin"], across["effect"], across["reduction"]) == ("a", 1, 3.5)


@pytest.mark.parametrize("jobs", [1, 2])
def test_warnings_reach_the_user_once_and_are_kept(jobs, tmp_path):
    arguments = {"seeds": 2, "iterations": 40, "jobs": jobs, "out": tmp_path}
    with pytest.warns(UserWarning, match="gave a warning in 2 runs") as caught:
        rosterx.compare(INSTANCE, [Idle, Drifting], **arguments)
    idle, drifting = (str(each.message) for each in caught)
    assert "reported no roster" in idle
    assert "the search was misled" in drifting
    assert "reported no roster" in (tmp_path / "report.html").read_text()
    assert all(row["warning"] for row in Comparison.read(tmp_path).rows)
    with (tmp_path / "neighborhoods.csv").open(newline="") as file:
        assert [row["neighborhood"] for row in csv.DictReader(file)] == ["relocate", "swap", "exchange"] * 2
