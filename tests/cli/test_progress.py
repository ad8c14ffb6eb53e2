"""Progress, at times that the tests give it."""

import threading

import pytest

from rosterx import Status
from rosterx.cli import progress
from rosterx.cli.progress import Phase, phase

SEARCHING = Status(stage="evening out", fraction=0.25, seconds=1.0, total_sd=0.5)


@pytest.fixture(params=[False, True])
def terminal(request, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    if request.param:
        monkeypatch.setenv("FORCE_COLOR", "1")
    return request.param


def test_a_short_phase_shows_nothing(terminal, capsys):
    shown = Phase("Reading")
    shown.show(0.4)
    shown.close()
    assert capsys.readouterr() == ("", "")


def test_a_long_phase_shows_its_name_and_time_on_standard_error(terminal, capsys):
    shown = Phase("Reading [a]\x07.csv")
    for seconds in (1, 3, 4, 12):
        shown.show(seconds)
    shown.follow(SEARCHING)
    shown.show(13)
    shown.close()
    out, err = capsys.readouterr()
    assert out == ""
    if terminal:
        assert all(each in err for each in (r"Reading [a]\x07.csv", "━", "4 s", "25%, 13 s, total_sd 0.5000"))
    else:
        assert err.splitlines() == [r"Reading [a]\x07.csv: 3 s", "Evening out: 25%, 13 s, total_sd 0.5000"]


def test_a_phase_is_shown_while_the_work_goes_on_and_not_after_it_fails(monkeypatch):
    seen, threads = threading.Event(), set(threading.enumerate())
    monkeypatch.setattr(Phase, "show", lambda self, seconds: seen.set())

    def work():
        with phase("Reading"):
            seen.wait()
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        work()
    assert set(threading.enumerate()) <= threads


def test_each_phase_of_run_check_and_export_is_named(cli, monkeypatch):
    names = []

    class Noted(Phase):
        def __init__(self, name):
            super().__init__(name)
            names.append(name)

        def follow(self, status):
            names.extend([status.stage] * (status.stage == "checking"))

    monkeypatch.setattr(progress, "Phase", Noted)
    cli("run", "--iterations", 0, "--lower-bound", "--lower-bound-time", 0.01, "--out", "r.json")
    cli("check", "r.json")
    cli("export", "r.json", "--out", "r.csv")
    assert names == [
        *("Reading TA84M", "Preparing", "checking", "Finding the lower bound", "Saving r.json", "Summing up"),
        *("Reading r.json", "Reading r.json", "Checking"),
        *("Reading r.json", "Saving r.csv"),
    ]
