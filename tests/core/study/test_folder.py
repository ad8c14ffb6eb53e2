import json
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import rosterx
from rosterx import Comparison, InputError
from rosterx._checking.rulebook import read_rules
from rosterx.instances import generate

pytestmark = pytest.mark.usefixtures("no_report")


def runs_done(out, instance=None, plugins="hill-climbing", **changes):
    """How many runs a study into `out` really does."""
    calls = []
    arguments = {"seeds": 2, "iterations": 3, "jobs": 1, "out": out} | changes
    rosterx.compare(instance or generate(12), plugins, **arguments, progress=lambda *each: calls.append(each))
    return len(calls) - 1


def test_only_what_is_missing_is_done(tmp_path):
    assert [runs_done(tmp_path), runs_done(tmp_path), runs_done(tmp_path, seeds=3)] == [2, 0, 1]
    assert runs_done(tmp_path, plugins=["direct", "hill-climbing"]) == 1


@pytest.mark.parametrize(
    "change",
    [{"iterations": 4}, {"time_limit": 9}, {"settings": "workload"}, {"plugins": "hill-climbing:restarts=9"}],
)
def test_a_changed_parameter_is_never_reused(tmp_path, change):
    runs_done(tmp_path)
    assert runs_done(tmp_path, **change) == 2


def test_changed_input_rules_or_version_are_never_reused(tmp_path, monkeypatch):
    instance = generate(12)
    runs_done(tmp_path, instance)
    edited = (replace(instance.pairings[0], perdiem=1.0), *instance.pairings[1:])
    assert runs_done(tmp_path, replace(instance, pairings=edited)) == 2
    _, rules = read_rules({"block_limit": [{"days": 14, "hours": 67}]})
    assert runs_done(tmp_path, replace(instance, rules=rules)) == 2
    monkeypatch.setattr("rosterx._study.identity.VERSION", "99")
    assert runs_done(tmp_path, instance) == 2


def test_an_edited_plugin_is_run_again_and_the_others_are_not(tmp_path, hop):
    out, plugins = tmp_path / "out", ["hop", "direct"]
    assert runs_done(out, plugins=plugins) == 3
    rosterx.load_plugins(hop)
    assert runs_done(out, plugins=plugins) == 0
    hop.write_text(hop.read_text().replace("STRIDE = 1", "STRIDE = 0"))
    rosterx.load_plugins(hop)
    assert runs_done(out, plugins=plugins) == 2


@pytest.mark.parametrize("part", ["runs", "rosters"])
def test_a_damaged_run_is_done_again(tmp_path, part):
    runs_done(tmp_path)
    victim = next((tmp_path / part).iterdir())
    victim.write_bytes(victim.read_bytes()[:-9])
    assert sum(bool(row["error"]) for row in Comparison.read(tmp_path).rows) == 1
    assert runs_done(tmp_path) == 1


@pytest.mark.skipif(os.name != "posix", reason="sends SIGKILL")
def test_a_killed_study_goes_on_in_another_process(tmp_path):
    script = (
        "import os, sys, rosterx, rosterx.instances\n"
        "rosterx.compare(rosterx.instances.generate(12), 'hill-climbing', seeds=5, iterations=3, jobs=1,\n"
        "    out=sys.argv[1], progress=lambda done, total: done == 2 and os.kill(os.getpid(), 9))"
    )
    assert subprocess.run([sys.executable, "-c", script, tmp_path]).returncode == -signal.SIGKILL
    assert runs_done(tmp_path, seeds=5) == 3


def test_a_saved_study_reads_back_the_same(tmp_path):
    study = rosterx.compare(generate(12), seeds=2, iterations=3, jobs=1, out=tmp_path)
    again = Comparison.read(tmp_path)
    assert again.to_dict() == study.to_dict()
    for row in again.rows:
        assert rosterx.read_roster(tmp_path / row["roster"]) == again.roster(row) == study.roster(row)


def test_a_folder_of_format_1_opens():
    study = Comparison.read(Path(__file__).parents[2] / "fixtures" / "study-format-1")
    assert [(row["plugin"], row["runs"], row["failed"]) for row in study.summary] == [
        ("direct", 1, 0),
        ("hill-climbing", 2, 0),
    ]
    assert rosterx.check(rosterx.load("TA84M"), study.roster(study.rows[0])).fairness.overall.total_sd == (
        pytest.approx(study.rows[0]["total_sd"])
    )


def test_a_newer_folder_is_refused_and_left_alone(tmp_path):
    content = json.dumps({"format": 2})
    (tmp_path / "study.json").write_text(content)
    for use in (Comparison.read, runs_done):
        with pytest.raises(InputError, match=r"newer .* Upgrade"):
            use(tmp_path)
    assert (tmp_path / "study.json").read_text() == content


@pytest.mark.parametrize("name", ["runs.csv", "study.json"])
def test_files_that_no_study_wrote_are_not_overwritten(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match=name):
        runs_done(tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
