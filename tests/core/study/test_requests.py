"""Studies of instances with requests."""

import csv
from dataclasses import replace

import pytest

import rosterx
from rosterx import Comparison, Conditions, InputError, Request
from rosterx._study.comparison import findings_of
from rosterx._study.conduct import conduct, plan_study
from rosterx._study.folder import Folder
from rosterx._study.remarks import protocol
from rosterx._study.tables import requests

from builders import instance, trip

PLAIN = instance([trip(day, day) for day in range(4)], name="plain")
ASKING = replace(
    PLAIN,
    name="asking",
    requests=(
        Request("1", "fly", Conditions(dates=(0, 1, 2)), 10),
        Request("2", "off", Conditions(dates=(0,)), 5),
    ),
)


def planned(instances=ASKING, **given):
    return plan_study(instances, {"seeds": 1, "iterations": 20} | given, {})


def run(plan):
    return conduct(plan, jobs=1, scheduler=None, out=None, progress=None)


def test_the_defaults_are_those_of_a_run_with_requests():
    design = planned().design
    assert design.plugins == ("hill-climbing", "anneal", "award")
    assert (design.objective("award", "default"), design.figures) == (
        "fair-share",
        {"default": "objective_value"},
    )
    assert planned(add_neighborhoods="swap").design.plugins == ("award", "award + swap")
    assert planned(settings="both").design.plugins == planned(PLAIN).design.plugins


def test_runs_are_ranked_by_a_value_below_zero_and_keep_their_points(tmp_path):
    free, held = (planned(plugins="award", settings="points", tolerance=each) for each in (None, 0))
    study = Comparison(free.design, run(free))
    [row], [within] = study.rows, Comparison(held.design, run(held)).rows
    assert (row["score"], row["points"], row["satisfaction"], row["gap"]) == (-35, 35, 1, 0)
    assert (within["points"], within["total_sd"]) == (25, 0)
    assert [table.rows[0][:4] for table in requests(findings_of(study))] == [
        ["award", "35", "1.0000", "1.0000"]
    ]
    study.save(tmp_path)
    assert Comparison.read(tmp_path).rows == study.rows
    assert (
        next(csv.DictReader((tmp_path / "runs.csv").read_text("utf-8-sig").splitlines()))["points"] == "35.0"
    )
    assert "Requests on asking" in (tmp_path / "report.html").read_text("utf-8")


def test_a_study_without_requests_shows_nothing_of_them(tmp_path):
    plan, folder = planned(PLAIN, plugins="direct"), Folder(tmp_path)
    folder.begin(plan.design)
    [done] = run(plan)
    folder.keep(done)
    study = Comparison(plan.design, [done])
    seen = str(
        [
            study.to_dict(),
            protocol(findings_of(study)),
            *map(type(tmp_path).read_text, tmp_path.rglob("*.json")),
        ]
    )
    assert [word for word in ("points", "satisfaction", "olerance") if word in seen] == []


def test_a_run_is_done_again_if_a_request_or_the_tolerance_changes():
    other = replace(ASKING, requests=(ASKING.requests[0]._replace(points=11), ASKING.requests[1]))
    plans = planned(), planned(tolerance="10%"), planned(tolerance="none"), planned(other)
    same, spelled_out, *changed = (plan.design.slots[0].key for plan in plans)
    assert same == spelled_out
    assert len({same, *changed}) == 3


def test_the_tolerance_reaches_only_objectives_that_award(tmp_path, cli):
    plan = planned(plugins="award", settings=["both", "points"], add_neighborhoods="swap", tolerance=5)
    assert {(key[1], each.arguments.get("tolerance")) for key, each in plan.entrants.items()} == {
        ("both", None),
        ("points", 5),
    }
    (tmp_path / "study.toml").write_text('instances = ["TA84M"]\ntolerance = 5')
    for arguments in (["study.toml"], ["--tolerance", "5"]):
        refused = cli("compare", *arguments)
        assert refused.exit_code == 2
        assert "A tolerance limits what wishes may cost" in refused.output


def test_even_a_greedy_technique_has_seeds_when_it_awards():
    assert len(planned(plugins="direct", seeds=3).design.slots) == 3


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"instances": [ASKING, PLAIN]}, "asking has requests and plain has none"),
        ({"tolerance": "much"}, "must be a percentage"),
        ({"settings": "seniority"}, "needs the seniority"),
    ],
)
def test_what_cannot_be_compared_is_refused_before_any_run(given, words):
    with pytest.raises(InputError, match=words):
        rosterx.compare(**{"instances": ASKING} | given)


def test_a_named_objective_lets_instances_with_and_without_requests_share_a_study():
    plan = planned([ASKING, PLAIN], plugins="direct", settings="both", iterations=0)
    assert [row["points"] is None for row in Comparison(plan.design, run(plan)).rows] == [False, True]
