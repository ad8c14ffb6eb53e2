import json

import pytest
from typer.testing import CliRunner

from rosterx.cli.app import app
from rosterx.instances import reproduce


@pytest.fixture(scope="module")
def rows():
    return reproduce()


@pytest.fixture
def run(rows, monkeypatch):
    monkeypatch.setattr("rosterx.instances.thesis.reproduce", lambda: rows)
    return lambda *words: CliRunner().invoke(app, ["reproduce", *words], env={"COLUMNS": "80"}).stdout


def test_every_published_cell_is_rerun_and_marked_by_its_figures(rows):
    cells = [row for row in rows if row["iterations"]]
    assert len({(r["technique"], r["objective"], r["bound"], r["iterations"]) for r in cells}) == 4 * 5 * 3
    for row in cells:
        worst = max(abs(row[sd] / row[f"published_{sd}"] - 1) for sd in ("workload_sd", "perdiem_sd"))
        assert row["agrees"] == (worst <= 0.0005) == (row["cause"] is None)
    assert all(row["agrees"] for row in cells if (row["objective"], row["bound"]) == ("both", "none"))
    assert not all(row["agrees"] for row in cells)


def test_hill_climbing_is_added_with_no_published_figure(rows):
    climbs = [row for row in rows if row["technique"] == "hill-climbing"]
    assert [(row["agrees"], row["published_workload_sd"]) for row in climbs] == [(None, None)] * 5


def test_the_table_fits_and_credits_the_thesis(run):
    text = run()
    assert text.count("high-distribution") == 15
    assert "Limgitnuwat" in text


def test_json(run, rows):
    assert json.loads(run("--json"))["rows"] == rows
