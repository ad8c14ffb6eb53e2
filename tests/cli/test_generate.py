import pytest
from typer.testing import CliRunner

import rosterx
from rosterx.cli.app import app
from rosterx.instances import generate, generate_airline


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


@pytest.mark.parametrize("target", ["air", "air.xlsx"])
def test_an_airline_is_the_one_that_python_gives(cli, target):
    words = ["generate", "--airline", "--crew", 30, "--bases", 2, "--ranks", "PU:1,FA:2", "--out", target]
    command = cli(*words).stderr.split("rosterx")[-1].split()
    assert cli(*command, "--iterations", 1, "--out", "air.json").exit_code == 0
    written = rosterx.read_result("air.json").instance
    expected = generate_airline(30, bases=2, ranks={"PU": 1, "FA": 2})
    assert (written.pairings, written.crew, written.rules) == (
        expected.pairings,
        expected.crew,
        expected.rules,
    )
    assert "There is already" in cli(*words).stderr


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("--bases 2", "--bases needs --airline"),
        ("--airline", "--out FOLDER"),
        ("--airline --out air.csv", "--out FOLDER"),
        ("--airline --out air --pairings 9", "leave out --pairings"),
        ("--airline --out air --ranks CA,FO", "each rank once"),
        ("--airline --out air --ranks CA:1,CA:2", "each rank once"),
    ],
)
def test_options_that_do_not_fit_are_named(cli, tmp_path, words, named):
    done = cli("generate", *words.split())
    assert (done.exit_code, named in done.stderr, list(tmp_path.iterdir())) == (2, True, [])
