"""Plugins that were written for release 159eafb still load and do their work."""

from collections import Counter
from pathlib import Path

import pytest

import rosterx
from rosterx._plugins.registry import registry

FILE = Path(__file__).parent / "159eafb" / "outsider.py"


@pytest.fixture(autouse=True)
def _outsider():
    rosterx.load_plugins(FILE)


@pytest.mark.parametrize("name", ["offload", "deluge", "trips", "few-long", "cap:hours=40", "flood"])
def test_the_tester_finds_no_fault(name):
    assert rosterx.plugin_faults(name, cases=2) == []


def test_a_technique_of_a_neighborhood_and_an_acceptance(ta84m):
    result = rosterx.solve(ta84m, "flood", workers=1)
    assert result.iterations == 20
    assert result.total_sd < result.initial_fairness.overall.total_sd / 2


def test_an_objective(ta84m):
    result = rosterx.solve(ta84m, "hill-climbing", objective="trips", iterations=200, workers=1)
    assert set(Counter(crew for _, crew in result.assignments).values()) == {2, 3}


def test_rules():
    trips = [{"pairing": day, "day": day, "days": 3, "block_hours": 10} for day in (1, 4, 7)]
    everything = [(str(each["pairing"]), "1") for each in trips]
    for rules, label in (({"few-long": {}}, "few-long"), ({"cap": {"hours": 25}}, "cap of 25 h")):
        instance = rosterx.load(trips, crew=1, rules=rules)
        assert [breach.rule for breach in rosterx.check(instance, everything).breaches] == [label]
        assert len(rosterx.solve(instance, iterations=5).assignments) == 2


def test_a_solver_an_instance_and_a_format(cli):
    done = cli("run", "pair", "--load", FILE, "--plugin", "drop", "--out", "pair.diary.csv")
    assert done.exit_code == 3
    assert Path("pair.diary.csv").read_text().split("\n") == ["1,A,day 1 00:00", ""]


def test_a_program_builds_its_own_instance():
    leg = rosterx.Leg(departure=60, arrival=180)
    figures = {"workload": 2.0, "perdiem": 1.0, "block_by_day": (2.0,), "last_duty_minutes": 210}
    pairing = rosterx.Pairing(id="A", start=0, end=210, legs=(leg,), **figures)
    instance = rosterx.Instance(
        name="own",
        pairings=(pairing,),
        crew=(rosterx.Member(id="Ann"),),
        days=1,
        largest_workload=2.0,
        largest_perdiem=1.0,
        utc_offset_minutes=420,
    )
    assert rosterx.solve(instance, iterations=1).assignments == (("A", "Ann"),)


NAMESAKES = """
import rosterx

class Tabu(rosterx.Acceptance):
    def threshold(self, search, random):
        return search.current

class Credit(rosterx.Rule):
    most: int = 1

    def allows(self, roster, line):
        return len(line.seats) <= self.most

class DutyRest(Credit):
    name = "duty_rest"
"""


def test_a_plugin_keeps_its_name_when_a_built_in_takes_it_too(tmp_path, ta84m):
    (tmp_path / "mine.py").write_text(NAMESAKES)
    rosterx.load_plugins(tmp_path / "mine.py")
    assert rosterx.solve(ta84m, "tabu", iterations=1).components["technique"]["name"] == "hill-climbing"
    (duty_rest,) = (
        rule for rule in rosterx.load("example-air", rules="easa").rules if rule.name == "duty_rest"
    )
    assert duty_rest.hours == 12
    result = rosterx.solve(rosterx.load("TA84M", rules={"credit": {}}), iterations=0)
    assert len(result.assignments) == 30
    result.save(tmp_path / "mine.json")
    assert rosterx.read_result(tmp_path / "mine.json").instance.rules == result.instance.rules
    registry.cache_clear()
    assert "'credit' cannot be applied" in rosterx.read_result(tmp_path / "mine.json").instance.notes[-1]
