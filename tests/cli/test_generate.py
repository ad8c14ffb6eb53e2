from typer.testing import CliRunner

import rosterx
from rosterx.cli.app import app
from rosterx.instances import generate


def run(*words):
    return CliRunner().invoke(app, ["generate", *map(str, words)])


def test_the_file_is_the_instance_that_python_gives(tmp_path):
    path, expected = tmp_path / "long.csv", generate(50, haul="long", seed=4)
    done = run("--pairings", 50, "--haul", "long", "--seed", 4, "--out", path)
    assert f"--crew {len(expected.crew)} --days 14 --rules thesis" in done.stderr
    assert rosterx.load(path, crew=1, days=14).pairings == expected.pairings
    assert run("--pairings", 50, "--haul", "long", "--seed", 4).stdout == path.read_text()


def test_other_data_is_never_overwritten(tmp_path):
    path = tmp_path / "pairings.csv"
    assert [run("--out", path).exit_code, run("--out", path).exit_code] == [0, 0]
    before = path.read_bytes()
    assert run("--out", path, "--seed", 1).exit_code == 2
    assert path.read_bytes() == before
