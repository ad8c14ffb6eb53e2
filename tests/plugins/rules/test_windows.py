"""What a window holds, and which one a breach names."""

import random

import pytest

import rosterx
from rosterx import Clock, Instance, Member, Pairing
from rosterx.plugins.rules.limits import BlockLimit

from builders import instance, trip
from schedules import DAY, PARIS, airline, drawn_member, drawn_work


@pytest.mark.parametrize("shift", [-26 * 60, 0, 26 * 60])
@pytest.mark.parametrize(("day", "fits"), [(-6, False), (-7, True)])
def test_history_counts_to_the_windows_first_minute_on_any_clock(shift, day, fits):
    clock = Clock(shifts=((-(10**6), shift),))

    def flown(name, day):
        start = clock.minute(day)
        return Pairing(
            id=name, start=start, end=start + 1, workload=1, perdiem=1, block_by_day=(6.0,), clock=clock
        )

    instance = Instance(
        name="edge",
        pairings=(flown("now", 0),),
        crew=(Member(id="Ann", history=(flown("then", day),), clock=clock),),
        days=1,
        largest_workload=1,
        largest_perdiem=1,
        rules=(BlockLimit(days=7, hours=10),),
        clock=clock,
    )
    assert rosterx.check(instance, [("now", "Ann")]).legal == fits
    assert bool(rosterx.solve(instance, iterations=0).assignments) == fits


def test_of_equally_full_windows_the_first_is_named():
    line = [
        Pairing(id=name, start=day * DAY, end=day * DAY + 1, workload=1, perdiem=1, block_by_day=(6.1,))
        for day, name in enumerate("ABCD")
    ]
    [breach] = BlockLimit(days=2, hours=10).breaches(Member(id="Ann"), line)
    assert breach.pairings == ("A", "B")


@pytest.mark.parametrize(
    "rules",
    [
        {"duty_limit": {"hours": 40, "days": 7, "standby": 0.25}},
        {"block_limit": {"hours": 45, "days": 28}},
        {"calendar_limit": {"of": "duty", "hours": 110, "months": 1}},
        {"days_off": {"off": 2, "days": 7}},
    ],
    ids=str,
)
def test_a_line_is_passed_exactly_if_no_window_is_too_full(rules):
    draw, verdicts = random.Random(0), []
    pairings = [drawn_work(draw, number, draw.randrange(0, 36 * DAY, 30)) for number in range(70)]
    instance = airline(pairings, rules, [drawn_member(draw, str(at)) for at in range(30)], clock=PARIS)
    [rule] = instance.rules
    for member in instance.crew * 10:
        line = sorted(draw.sample(instance.pairings, draw.randrange(12)), key=lambda each: each.start)
        verdicts.append(any(rule.breaches(member, line)))
        assert verdicts[-1] == any(amount > rule.limit + 1e-7 for _, amount in rule.windows(member, line))
    assert 20 < sum(verdicts) < 280


def test_only_a_line_with_a_full_window_is_a_suspect():
    def line(*days):
        return [trip(str(day), day, block=5.0) for day in days]

    lines = [line(0, 7, 14), line(0, 6), [], line(-7, 0), line(14)]
    assert BlockLimit(days=7, hours=9.5).suspects([Member(id="Ann")] * len(lines), lines) == [1]


def test_a_rule_from_outside_cannot_wave_a_line_through():
    class Lenient(BlockLimit):
        def suspects(self, members, lines):
            return []

    too_long = instance([trip("p", 0, block=6.0)], [Member(id="Ann")], [Lenient(days=7, hours=5)])
    assert [each.amount for each in rosterx.check(too_long, [("p", "Ann")]).breaches] == [1.0]


def test_one_members_absurd_history_does_not_hide_anothers_breach():
    crew = [Member(id="Ann", history=(trip("typo", -3, block=1e18),)), Member(id="Bob")]
    too_long = instance([trip("p", 0, block=6.0)], crew, [BlockLimit(days=7, hours=5)])
    assert [(each.crew, each.amount) for each in rosterx.check(too_long, [("p", "Bob")]).breaches] == [
        ("Bob", 1.0)
    ]
