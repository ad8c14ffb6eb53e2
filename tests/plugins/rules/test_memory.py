"""What is remembered about a pairing never answers for another pairing, or for other parameters."""

from dataclasses import replace

import rosterx
from rosterx.plugins.rules import memory
from rosterx.plugins.rules.limits import DutyLimit

MEMBER = rosterx.Member(id="Ann")
STANDBY = rosterx.Pairing(
    id="S",
    start=0,
    end=720,
    workload=0,
    perdiem=0,
    block_by_day=(0.0,),
    duty_by_day=(12.0,),
    last_duty_minutes=720,
    activity="standby",
)


def is_broken(rule, pairing=STANDBY):
    return any(rule.breaches(MEMBER, [pairing]))


def test_a_changed_parameter_counts_at_once():
    rule = DutyLimit(days=7, hours=10, standby=0.5)
    assert not is_broken(rule)
    rule.standby = 1.0
    assert is_broken(rule)


def test_pairings_of_one_id_are_told_apart_even_as_they_come_and_go(monkeypatch):
    monkeypatch.setattr(memory, "_MOST_PAIRINGS", 3)
    rule = DutyLimit(days=7, hours=10)
    found = [is_broken(rule, replace(STANDBY, duty_by_day=(hours,))) for hours in [9.0, 11.0] * 10]
    assert found == [False, True] * 10


def test_a_subclass_from_outside_may_have_state_of_its_own():
    class Scaled(DutyLimit):
        def amounts(self, pairing):
            return [self.scale * hours for hours in pairing.duty_by_day]

    rule = Scaled(days=7, hours=20)
    rule.scale = 1
    assert not is_broken(rule)
    rule.scale = 2
    assert is_broken(rule)
