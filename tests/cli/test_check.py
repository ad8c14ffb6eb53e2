import json

import pytest
from typer.testing import CliRunner

import rosterx
from rosterx.cli.app import app

PAIRINGS = (
    "pairing,start,end,block_hours\n"
    "A,2026-03-01 06:00,2026-03-03 18:00,20\nB,2026-03-05 06:00,2026-03-06 18:00,15\n"
    "C,2026-03-09 06:00,2026-03-09 12:00,4\nD,2026-03-09 06:00,2026-03-09 12:00,4\n"
)


@pytest.fixture
def check(tmp_path):
    (tmp_path / "pairings.csv").write_text(PAIRINGS)

    def run(rows, *more):
        (tmp_path / "roster.csv").write_text("pairing,crew\n" + rows)
        paths = [str(tmp_path / name) for name in ("roster.csv", "pairings.csv")]
        return CliRunner().invoke(app, ["check", *paths, "--crew", "2", *more])

    return run


def test_a_sound_roster_passes_and_shows_the_hours_left(check):
    done = check("A,1\nB,2\nC,1\nD,2\n")
    assert done.exit_code == 0
    assert ["1", "14.00", "86.00", "976.00"] in [line.split() for line in done.stdout.splitlines()]
    assert done.stderr.count("No history was given") == 1


def test_a_missing_pairing_alone_is_a_fault(check):
    done = check("A,1\nB,2\nC,1\n")
    assert done.exit_code == 1
    assert "legal under thai, but not complete: 1 pairing short of crew" in done.stdout


FAULTY = "A,1\nB,1\nC,1\nC,2\n[bold]Z,1\nA,nobody\n"


def test_every_kind_of_fault_on_screen(check):
    done = check(FAULTY)
    assert done.exit_code == 1
    for expected in (
        "Breaches",
        "2026-03-01",
        "A, B",
        "1 h",
        "Missing",
        "Doubled",
        "[bold]Z",
        "crew: nobody",
    ):
        assert expected in done.stdout
    assert max(map(len, done.stdout.splitlines())) <= 80


def test_every_kind_of_fault_as_json(check):
    found = json.loads(check(FAULTY, "--json").stdout)
    (breach,) = found["breaches"]
    assert (breach["crew"], breach["pairings"], breach["amount"]) == ("1", ["A", "B"], pytest.approx(1))
    assert (breach["first_day"], breach["last_date"]) == (1, "2026-03-06")
    assert [each["pairing"] for each in found["missing"] + found["doubled"]] == ["D", "C"]
    assert (found["legal"], found["unknown_pairings"], found["unknown_crew"]) == (
        False,
        ["[bold]Z"],
        ["nobody"],
    )
    assert found["hours_left"]["1"]["block_limit 34 h in 7 days"] == pytest.approx(-1)


def test_long_output_is_cut_on_screen_and_whole_as_json(tmp_path):
    (path := tmp_path / "empty.json").write_text('{"assignments": []}')
    assert "first 30 of 84" in CliRunner().invoke(app, ["check", str(path)]).stdout
    assert len(json.loads(CliRunner().invoke(app, ["check", str(path), "--json"]).stdout)["missing"]) == 84


def test_a_saved_result_is_checked_against_what_it_holds(tmp_path):
    (tmp_path / "pairings.csv").write_text(PAIRINGS)
    instance = rosterx.load(tmp_path / "pairings.csv", crew=2, rules="thesis")
    roster = tuple(map(rosterx.Assignment, "ABCD", "1112"))
    made = {"assignments": roster, "initial": roster, "unassigned": (), "plugin": "", "objective": "both"}
    rosterx.Result(instance=instance, **made).save(path := tmp_path / "result.json")
    assert CliRunner().invoke(app, ["check", str(path)]).exit_code == 0
    assert CliRunner().invoke(app, ["check", str(path), "--rules", "thai"]).exit_code == 1


def test_bad_input_is_not_a_fault_of_the_roster(check):
    done = check(",1\n", "--json")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "roster.csv, row 2, column pairing" in done.stderr


def test_a_roster_under_its_own_headers_finds_each_trip_by_date(tmp_path):
    trips = "".join(f"7,2027-03-0{day} 08:00,2027-03-0{day} 12:00,2\n" for day in (1, 8))
    (tmp_path / "trips.csv").write_text("pairing,start,end,block_hours\n" + trips)
    (tmp_path / "roster.csv").write_text("Umlauf,Wann,Kapitän\n7,2027-03-08,1\n", encoding="utf-8")
    columns = [f"--columns={each}" for each in ("pairing=Umlauf", "date=Wann", "crew=Kapitän")]
    files = [str(tmp_path / name) for name in ("roster.csv", "trips.csv")]
    done = CliRunner().invoke(app, ["check", *files, "--crew", "1", *columns, "--json"])
    assert [each["pairing"] for each in json.loads(done.stdout)["missing"]] == ["7@2027-03-01"]
