from dataclasses import replace

import pandas
import pytest

import rosterx
from rosterx import InputError
from rosterx.instances import generate


def test_rows_are_those_of_solve_and_go_into_a_data_frame():
    instance, plugins = generate(20), ["direct", "hill-climbing:restarts=1"]
    settings = ["workload", "both/perdiem"]
    study = rosterx.compare(instance, plugins, settings=settings, seeds=[3, 8], iterations=20, jobs=1)
    frame = pandas.DataFrame(study.rows)
    assert frame.groupby("plugin").seed.apply(list).tolist() == [[3, 3], [3, 8, 3, 8]]
    assert frame.score.dtype == float
    for row in study.rows:
        objective, _, bound = row["setting"].partition("/")
        budget = {"seed": row["seed"], "iterations": 20, "workers": 1}
        alone = rosterx.solve(instance, row["plugin"], objective=objective, bound=bound or "none", **budget)
        assert study.roster(row) == alone.assignments
        assert row["moves_evaluated"] == alone.moves_evaluated
        assert row["score"] == (alone.total_sd if bound else alone.fairness.overall.workload_sd)


def test_the_construction_runs_once():
    assert len(rosterx.compare(generate(10), "hill-climbing", iterations=0, jobs=1).rows) == 1


def test_the_record_is_only_for_the_instance_as_bundled():
    instances = ["TA84M", replace(rosterx.load("TA84M", crew=31), name="more crew")]
    bundled, changed = rosterx.compare(instances, "direct", jobs=1).summary
    assert (bundled["best_known"], bundled["best_known_from"]) == (0.238702, "record")
    assert (changed["best_known"], changed["best_known_from"]) == (changed["best"], "study")


def test_files_of_one_name_go_by_their_folders(tmp_path):
    for workload, month in enumerate(("may", "june"), 1):
        (tmp_path / month).mkdir()
        table = f"pairing,day,days,block_hours,workload,perdiem\n1,1,1,2,{workload},5\n"
        (tmp_path / month / "trips.csv").write_text(table)
    instances = [rosterx.load(tmp_path / m / "trips.csv", crew=2, rules="thesis") for m in ("may", "june")]
    rows = rosterx.compare(instances, "direct", jobs=1).rows
    assert [row["instance"].split("/")[0] for row in rows] == ["may", "june"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"plugins": ["direct", "hil-climbing"]}, "Did you mean hill-climbing"),
        ({"plugins": ["hill-climbing:restarts=-1"]}, "restarts"),
        ({"plugins": ["direct", "direct"]}, "given twice"),
        ({"plugins": []}, "at least one plugin"),
        ({"instances": []}, "at least one instance"),
        ({"instances": ["TA84M", "TA84M"]}, "Two instances"),
        ({"instances": ["TA84M", "study.toml"]}, "given alone"),
        ({"settings": ["both/perdeim"]}, "Did you mean perdiem"),
        ({"settings": ["both", "both/none"]}, "given twice"),
        ({"seeds": 0}, "number of seeds"),
        ({"seeds": [1, 1]}, "given twice"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"iterations": -1}, "iterations"),
        ({"baseline": "direct", "plugins": ["ascending"]}, "baseline"),
        ({"jobs": 0}, "jobs"),
    ],
)
def test_bad_input_is_refused_before_anything_is_run_or_written(arguments, message, tmp_path):
    with pytest.raises(InputError, match=message):
        rosterx.compare(**arguments, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_one_instance_under_two_names_is_not_two_samples():
    with pytest.raises(InputError, match="same instance"):
        rosterx.compare(["TA84M", replace(rosterx.load("TA84M"), name="copy")])


def test_a_greedy_technique_has_seeds_where_cover_is_searched_for():
    study = rosterx.compare(rosterx.load("TA84M", crew=14), "direct", seeds=2, iterations=2, jobs=1)
    first, second = map(study.roster, study.rows)
    assert first != second
