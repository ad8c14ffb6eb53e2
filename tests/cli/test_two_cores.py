"""A large run shares its work with a second process, which changes nothing that it says."""

import json
import os
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux is forked")

TABLES = [word for name in ("crew", "duties", "requests") for word in (f"--{name}", f"air/{name}.csv")]
RUN = ["run", "air/pairings.csv", *TABLES, "--rules", "easa", "--iterations", 5]
OUTSIDE = """
import rosterx

class Anything(rosterx.Rule):
    def rest_minutes(self, pairing):
        return 0
"""


@pytest.fixture
def replan(cli, monkeypatch):
    """Replans a month as if it were large or small. Gives what was found, and the count of forks."""
    cli("generate", "--airline", "--crew", 40, "--training", 1, "--wishes", 4, "--out", "air")
    cli(*RUN, "--out", "month.json")
    sick = sorted({each["crew"] for each in json.loads(Path("month.json").read_text())["assignments"]})[::9]
    Path("sick.csv").write_text("crew,from,to\n" + "".join(f"{each},8,16\n" for each in sick))
    fork, forks = os.fork, []
    monkeypatch.setattr(os, "fork", lambda: forks.append(1) or fork())

    def replanned(*more, large=True):
        forks.clear()
        monkeypatch.setattr("rosterx._checking.two_cores._FEWEST_REQUESTS", 1 if large else 10**9)
        done = cli(*RUN, "--from", "month.json", "--leave", "sick.csv", "--json", "--workers", 2, *more)
        if not done.stdout:
            return done.stderr, len(forks)
        content = json.loads(done.stdout)
        return {key: content[key] for key in ("assignments", "changes", "requests")}, len(forks)

    return replanned


def test_the_roster_the_changes_and_the_reasons_are_the_same(replan):
    alone, forks = replan(large=False)
    assert (forks, any(each["forced"] for each in alone["changes"])) == (0, True)
    assert replan() == (alone, 2)


def test_a_breach_that_the_second_process_finds_is_refused(replan):
    refusal, _ = replan("--freeze-before", 20, large=False)
    assert "The frozen days are not legal" in refusal
    assert replan("--freeze-before", 20) == (refusal, 1)


def test_one_worker_or_a_rule_from_outside_keeps_to_one_process(replan):
    assert replan("--workers", 1)[1] == 0
    Path("anything.py").write_text(OUTSIDE)
    Path("rules.toml").write_text('preset = "easa"\n[[anything]]\n')
    found, forks = replan("--load", "anything.py", "--rules", "rules.toml")
    assert (forks, bool(found["changes"])) == (0, True)
