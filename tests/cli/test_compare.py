import json

import pytest
from sample_studies import hop_file, made_up
from typer.testing import CliRunner

from rosterx._plugins.registry import registry
from rosterx.cli.app import app


def run(*words):
    return CliRunner().invoke(app, ["compare", *map(str, words)], env={"COLUMNS": "80"})


def test_by_default_five_techniques_meet_on_ta84m():
    done = run("--jobs", 1, "--time-limit", 0.05)
    assert done.exit_code == 0
    rows = [line.split()[:2] for line in done.stdout.splitlines()[3:8]]
    greedy = [[name, "1"] for name in ("direct", "descending", "ascending", "high-distribution")]
    assert rows == [*greedy, ["hill-climbing", "10"]]
    assert "Budget: 0.05 s on 1 core" in " ".join(done.stdout.split())


def test_json_stands_alone_and_open_pairings_give_status_3():
    done = run("--plugin", "direct", "--crew", 8, "--iterations", 0, "--jobs", 1, "--json")
    (row,) = json.loads(done.stdout)["rows"]
    assert (done.exit_code, row["open_pairings"] > 0) == (3, True)


def test_a_failed_run_is_reported_after_the_table(tmp_path, request):
    request.addfinalizer(registry.cache_clear)
    words = "--plugin", "hop:fault=raise", "--plugin", "direct", "--crew", 3, "--seeds", 2
    done = run("--load", hop_file(tmp_path), *words, "--iterations", 2, "--jobs", 1)
    assert done.exit_code == 1
    assert "0/2" in done.stdout
    assert "failed in 2 runs" in done.stderr


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.setattr("rosterx._study.report._write_report", lambda study, folder: None)
    made_up({f"[bold]{n}": {"a": [0.5, 0.6], "b": [1.1]} for n in range(6)}).save(tmp_path)
    return tmp_path


def test_a_saved_study_is_shown_with_its_answer(saved):
    text = " ".join(run(saved).stdout.split())
    assert "[bold]0: total SD; best known 0.5000 (the best in this study)" in text
    assert "a against b: better in 6 of 6 instances, with total SD 50.0% lower" in text
    assert "is significant at the 5% level (Holm p = 0.031)" in text


def test_flags_that_a_saved_study_would_ignore_are_refused(saved):
    assert run(saved, "--seeds", 3).exit_code == 2


def test_a_technique_meets_itself_with_a_move_added():
    words = "--neighborhood", "swap", "--add-neighborhood", "relocate", "--acceptance", "no-worse"
    text = " ".join(run(*words, "--iterations", 5, "--seeds", 2, "--jobs", 1).stdout.split())
    assert "Neighborhood Proposed Legal Accepted Gain Seconds" in text
    assert "anneal + relocate swap" in text
    assert "every plugin has: neighborhoods swap; acceptance no-worse." in text


def test_a_warning_is_said_when_the_study_is_run_and_when_it_is_shown_again(tmp_path, request, monkeypatch):
    monkeypatch.setattr("rosterx._study.report._write_report", lambda study, folder: None)
    request.addfinalizer(registry.cache_clear)
    file, out = tmp_path / "idle.py", tmp_path / "out"
    file.write_text("import rosterx\nclass Idle(rosterx.Solver):\n    def solve(self, task): pass")
    for done in (run("--load", file, "--plugin", "idle", "--seeds", 2, "--jobs", 1, "--out", out), run(out)):
        assert (done.exit_code, done.stderr.count("idle gave a warning in 2 runs")) == (0, 1)
