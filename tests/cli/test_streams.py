"""Real processes, whose standard output or error is closed or full."""

import json
import os
import subprocess
import sys

import pytest

import rosterx

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")

ROSTERX = [sys.executable, "-c", "from rosterx.cli import main; main()"]
STATUSES = {
    "--version": 0,
    "--help": 0,
    "run --help": 0,
    "plugins": 0,
    "generate --pairings 400": 0,
    "check legal.csv p.csv --crew 2": 0,
    "check legal.csv p.csv --crew 2 --json": 0,
    "check illegal.csv p.csv --crew 2": 1,
}


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    (tmp_path / "p.csv").write_text("pairing,day,days,block_hours,workload,perdiem\na,1,1,1,1,1\nb,1,1,1,1,1")
    (tmp_path / "legal.csv").write_text("pairing,crew\na,1\nb,2\n")
    (tmp_path / "illegal.csv").write_text("pairing,crew\na,1\nb,1\n")


def run(command, redirection):
    """In a shell, where `>&0` leads to a pipe whose reader has gone."""
    reader, writer = os.pipe()
    os.close(reader)
    shell = ["sh", "-c", f'exec "$@" {redirection} </dev/null', "sh", *ROSTERX, *command.split()]
    with open(writer, "wb") as gone:
        return subprocess.run(shell, stdin=gone, capture_output=True, text=True)


@pytest.mark.parametrize("command", STATUSES)
@pytest.mark.parametrize("redirection", [">&0", ">&- 2>&-"])
def test_closed_output_leaves_the_commands_own_status(command, redirection):
    done = run(command, redirection)
    assert done.returncode == STATUSES[command]
    assert "Error" not in done.stderr


@pytest.mark.parametrize("command", STATUSES)
def test_a_full_disk_is_an_error_with_a_message(command):
    done = run(command, ">/dev/full")
    assert done.returncode == 2
    assert done.stderr.endswith("Error: Cannot write standard output: No space left on device.\n")
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("command", ["check missing.csv", "--no-such-flag"])
@pytest.mark.parametrize("redirection", ["2>&0", "2>&-", "2>/dev/full"])
def test_an_error_that_cannot_be_told_keeps_its_status(command, redirection):
    done = run(command, redirection)
    assert (done.returncode, done.stdout) == (2, "")


@pytest.mark.parametrize(
    ("redirection", "status"), [(">&0 2>&0", 0), (">&- 2>&-", 0), (">/dev/full", 2), ("2>/dev/full", 2)]
)
def test_the_roster_is_saved_whatever_becomes_of_the_output(redirection, status):
    assert run("run p.csv --crew 2 --iterations 0 --out roster.json", redirection).returncode == status
    assert {each.crew for each in rosterx.read_result("roster.json").assignments} == {"1", "2"}


def test_unbuffered_output_is_guarded_too(monkeypatch):
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")
    assert [run("--version", each).returncode for each in (">&0", ">/dev/full")] == [0, 2]
    assert run("--version", "").stdout == f"rosterx {rosterx.__version__}\n"


def test_a_pipe_that_does_not_block_gets_all_the_output():
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    command = [*ROSTERX, "check", "legal.csv", "p.csv", "--crew", "2000", "--json"]
    with subprocess.Popen(command, stdout=writer) as process, open(reader, "rb", buffering=0) as pipe:
        os.close(writer)
        printed = b"".join(iter(lambda: pipe.read(64), b""))
    assert (process.returncode, json.loads(printed)["legal"]) == (0, True)
    assert len(printed) > 2**16
