import pytest

import rosterx
from rosterx import InputError
from rosterx._plugins.registry import registry
from rosterx._study.conduct import plan_study
from rosterx.instances import generate

INSTANCE = generate(30)
BUDGET = {"iterations": 10, "workers": 1}

PARTS = """
from rosterx import LineObjective, Selection
from rosterx.plugins.search.constructions import LargestFirst


class Mine({base}):
    def choose(self, search, random):
        return 0

    def score_line(self, roster, line):
        return 0.0
"""


def study(plugins=None, **more):
    return rosterx.compare(INSTANCE, plugins, **{"seeds": 1, "jobs": 1} | BUDGET | more)


def test_parts_replace_the_plugins_own_as_in_solve():
    parts = {"neighborhoods": ["swap", "relocate"], "acceptance": "no-worse", "selection": "adaptive"}
    parts["construction"] = "largest-first"
    done = study(**parts)
    (row,) = done.rows
    alone = rosterx.solve(INSTANCE, **parts, **BUDGET)
    assert (row["plugin"], done.roster(row)) == ("anneal", alone.assignments)
    assert [(each["neighborhood"], each["proposed"], each["gain"]) for each in done.neighborhoods] == [
        (each.name, each.proposed, each.gain) for each in alone.neighborhoods
    ]


def test_several_of_a_part_are_compared_and_a_label_can_be_the_baseline():
    done = study(acceptance=["default", "no-worse"], baseline="anneal (acceptance no-worse)")
    assert [done.roster(row) for row in done.rows] == [
        rosterx.solve(INSTANCE, acceptance=each, **BUDGET).assignments for each in (None, "no-worse")
    ]
    assert (done.tests[0]["plugin"], done.tests[0]["other"]) == ("anneal (acceptance no-worse)", "anneal")


def test_an_added_move_leaves_the_rest_of_the_recipe_alone():
    plan = plan_study(INSTANCE, {"plugins": "tabu", "add_neighborhoods": "swap", "settings": "range"}, {})
    assert plan.design.plugins == ("tabu", "tabu + swap")
    without, added = (each.choice.method for each in plan.entrants.values())
    assert list(map(str, added.neighborhoods)) == [*map(str, without.neighborhoods), "swap"]
    assert added.weights == pytest.approx([*without.weights, sum(without.weights) / len(without.weights)])
    assert all(
        getattr(added, name) == getattr(without, name) for name in ("acceptance", "objective", "proposals")
    )


def test_an_added_move_from_a_file_runs_in_other_processes_too(hop):
    here, there = (study("direct", add_neighborhoods="hop", seeds=2, jobs=jobs) for jobs in (1, 2))
    assert [row["plugin"] for row in there.rows] == ["direct", "direct + hop", "direct + hop"]
    assert [*map(there.roster, there.rows)] == [*map(here.roster, here.rows)]
    assert [row["neighborhood"] for row in there.neighborhoods] == [
        "direct",
        "direct",
        "hop",
        "direct",
        "hop",
    ]


@pytest.mark.parametrize(
    ("base", "given"),
    [
        ("Selection", {"selection": "mine"}),
        ("LineObjective", {"settings": "both+0.5*mine"}),
        ("LargestFirst", {"construction": "mine"}),
    ],
)
def test_an_edit_to_any_part_makes_another_run(base, given, tmp_path, request):
    request.addfinalizer(registry.cache_clear)
    keys = []
    for value in ("0", "0", "1"):
        (tmp_path / "mine.py").write_text(PARTS.format(base=base).replace("return 0", f"return {value}"))
        rosterx.load_plugins(tmp_path / "mine.py")
        keys.append(plan_study(INSTANCE, {"plugins": "anneal", **given}, {}).design.slots[0].key)
    assert keys[0] == keys[1] != keys[2]


def test_a_study_file_takes_parts(tmp_path):
    (tmp_path / "s.toml").write_text(
        'instances = ["TA84M"]\nneighborhoods = ["swap"]\n'
        'add_neighborhoods = ["relocate"]\nacceptance = "tabu"'
    )
    design = plan_study(tmp_path / "s.toml", {}, {}).design
    assert design.plugins == ("anneal", "anneal + relocate")
    assert design.shared_parts == {"neighborhoods": "swap", "acceptance": "tabu"}


def test_a_slash_may_be_in_a_columns_name():
    settings = ["evenness:column=in/out", "evenness:column=in/out/perdiem"]
    entrants = plan_study(INSTANCE, {"plugins": "anneal", "settings": settings}, {}).entrants.values()
    assert [(each.choice.objective.column, each.choice.method.bound) for each in entrants] == [
        ("in/out", "none"),
        ("in/out", "perdiem"),
    ]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"neighborhoods": ["swop"]}, "Did you mean swap"),
        ({"add_neighborhoods": ["swap", "swap"]}, "given twice"),
        ({"acceptance": ["tabu", "tabu"]}, "given twice"),
        ({"construction": "largest"}, "largest-first"),
        ({"plugins": "cp-sat", "add_neighborhoods": "swap"}, "is a solver"),
        ({"add_neighborhoods": "swap", "baseline": "anneal + swop"}, r"Did you mean anneal \+ swap"),
    ],
)
def test_bad_parts_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        study(**given)
