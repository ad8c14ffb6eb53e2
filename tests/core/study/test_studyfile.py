from pathlib import Path

import pytest

import rosterx
from rosterx import InputError
from rosterx._study.conduct import plan_study
from rosterx._study.studyfile import read_study

STUDY = """
format = 1
instances = ["TA84M", {source = "trips.csv", crew = 2, rules = "rules.toml", name = "May"}]
plugins = ["direct", "hill-climbing"]
seeds = [4, 5]
time_limit = 3
"""


@pytest.fixture
def study(tmp_path):
    (tmp_path / "trips.csv").write_text("pairing,day,days,block_hours,workload,perdiem\n1,1,1,2,3,5\n")
    (tmp_path / "rules.toml").write_text("[[block_limit]]\ndays = 7\nhours = 30\n")
    (tmp_path / "study.toml").write_text(STUDY)
    return tmp_path / "study.toml"


def test_paths_count_from_the_file(study):
    design = plan_study(study, {}, {}).design
    assert [(each.name, each.rules) for each in design.instances] == [
        ("TA84M", "thesis"),
        ("May", "rules.toml"),
    ]
    assert (design.seeds, design.time_limit, len(design.slots)) == ((4, 5), 3, 6)


def test_arguments_override_the_file_and_a_budget_replaces_its_budget(study):
    design = plan_study(study, {"seeds": 1, "iterations": 5}, {"crew": 40}).design
    assert (design.seeds, design.iterations, design.time_limit) == ((0,), 5, None)
    assert [each.crew for each in design.instances] == [40, 40]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2\nnovelty = 1", "newer .* Upgrade"),
        ("seeds", "seed", "Did you mean seeds"),
        ("crew", "crow", "Did you mean crew"),
        ("[4, 5]", '"ten"', "'seeds'"),
        ("TA84M", "TA48M", "Did you mean TA84M"),
        ("trips.csv", "lost.csv", "lost.csv"),
        ('source = "trips.csv",', "", "'source' is missing"),
        ("time_limit = 3", "time_limit =", "line 6"),
    ],
)
def test_faults_name_the_file_and_the_cause(study, old, new, message):
    study.write_text(STUDY.replace(old, new))
    with pytest.raises(InputError, match=f"(?s)study.toml.*{message}"):
        rosterx.compare(study)


def test_the_nine_instance_study_is_valid():
    design = plan_study(Path(__file__).parents[3] / "benchmarks" / "greedy-vs-climbing.toml", {}, {}).design
    assert len(design.slots) == 9 * (4 + 10)


def test_so_do_the_paths_of_every_other_table(study):
    tables = {
        "legs": "pairing,from,to,departure,arrival\nA,QQQ,QQQ,2027-03-01 08:00,2027-03-01 10:00\n",
        "airports": "airport,zone\nQQQ,Asia/Bangkok\n",
        "leave": "crew,from,to\n1,2027-03-01,2027-03-01\n",
        "duties": "crew,activity,start,end\n2,SIM,2027-03-01 09:00,2027-03-01 17:00\n",
    }
    for name, text in tables.items():
        study.with_name(f"{name}.csv").write_text(text)
    keys = ", ".join(f'{name} = "{name}.csv"' for name in tables).replace("legs =", "source =")
    study.write_text(f'instances = [{{{keys}, crew = 3, local_times = true, hours = "decimal"}}]')
    (instance,) = read_study(study, {})["instances"]
    assert (instance.clock.zone, instance.crew[0].leave) == ("Asia/Bangkok", ((0, 0),))
    assert [each.id for each in instance.crew[1].ground_duties] == ["SIM"]
