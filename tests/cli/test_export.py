import os

import pytest
from sample_results import day_table, replanned
from typer.testing import CliRunner

from rosterx.cli.app import app


@pytest.fixture(autouse=True)
def _with_saved_results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    day_table().save("days.json")
    replanned(utc_offset_minutes=None).save("legs.json")


def export(arguments):
    return CliRunner().invoke(app, ["export", *arguments.split()])


def test_every_format_without_solving(tmp_path):
    outs = " ".join(f"--out [bold].{ending}" for ending in ("json", "csv", "xlsx", "html", "ics"))
    done = export(f"legs.json {outs} --changes changes.csv --timezone +07:00")
    assert (done.exit_code, done.stdout) == (0, "")
    assert "Wrote [bold].xlsx" in done.stderr
    assert len(os.listdir()) == 2 + 6
    assert b"DTSTART:20260301T140000Z" in (tmp_path / "[bold].ics/007.ics").read_bytes()


def test_a_day_table_gets_its_dates(tmp_path):
    assert export("days.json --out crew.ics --start 2026-05-01").exit_code == 0
    assert b"DTSTART;VALUE=DATE:20260502" in (tmp_path / "crew.ics/2.ics").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("days.json", "Say what to write"),
        ("absent.json --out a.csv", "Cannot read absent.json"),
        ("days.json --out a.csv --out crew.ics", "--start"),
        ("legs.json --out a.csv --out crew.ics", "--timezone"),
        ("days.json --out a.csv --out days.json", "overwrite the input"),
        ("days.json --out a.csv --changes b.csv", "--from"),
        ("legs.json --out a.csv --changes a.csv", "same target"),
    ],
)
def test_a_refusal_writes_nothing(arguments, cause):
    done = export(arguments)
    assert done.exit_code == 2
    assert cause in done.stderr
    assert sorted(os.listdir()) == ["days.json", "legs.json"]


def test_a_formats_warning_reaches_the_terminal():
    done = export("days.json --out crew.ics --start 2026-05-01")
    assert "Warning: crew.ics: it held no earlier calendars" in done.stderr
    assert "Warning" not in export("days.json --out crew.ics --start 2026-05-01").stderr
