"""No legal line exceeds a sum that a rule states, and the sums are as tight as they can be."""

import random
from dataclasses import replace

import pytest

import rosterx
from rosterx import Member
from rosterx._checking.checker import line_breaches
from rosterx.plugins.rules import rosterx_rules

from schedules import DAY, HOUR, PARIS, PLAIN, airline, drawn_member, drawn_work, shift, work

LIMITS = [
    {"rolling_limit": {"of": "duty", "hours": 45, "within_hours": 200, "standby": 0.25, "reserve": 0}},
    {"rolling_limit": {"of": "block", "hours": 25, "within_hours": 400}},
    {"calendar_limit": {"of": "fdp", "hours": 30, "days": 9}},
    {"calendar_limit": {"of": "duty", "hours": 50, "months": 1, "standby": 0.5}},
    {"block_limit": {"hours": 25, "days": 28}},
    {"duty_limit": {"hours": 50, "days": 14}},
    {"days_off": {"off": 5, "days": 10}},
    {"days_off": {"off": 11, "days": 18}},
    {"credit": {"max_hours": 20}},
]


def full_line(draw, instance, member):
    line = []
    for seat in draw.sample(range(30), 30):
        longer = sorted([*line, seat], key=lambda each: instance.pairings[each].start)
        if not any(line_breaches(instance, member, [instance.pairings[each] for each in longer])):
            line = longer
    return line


@pytest.mark.parametrize("rules", LIMITS, ids=str)
def test_no_legal_line_exceeds_a_budget(rules):
    fullest = 0
    for seed, clock in enumerate((PLAIN, PARIS)):
        draw = random.Random(f"{seed} {rules}")
        pairings = [drawn_work(draw, number, draw.randrange(0, 12 * DAY, 30)) for number in range(30)]
        crew = [drawn_member(draw, str(number)) for number in range(5)]
        instance = airline(pairings, rules, crew, clock=clock, trust=True)
        budgets = list(instance.rules[0].budgets(instance.pairings, instance.crew))
        assert 1 <= len(budgets) <= 2
        for number, member in [*enumerate(instance.crew)] * 4:
            line = full_line(draw, instance, member)
            for uses, rooms in budgets if line else ():
                fullest = max(fullest, sum(uses[seat] for seat in line) / rooms[number])
    assert 0.75 < fullest <= 1


def budgets_of(rules, pairings, crew):
    instance = airline(pairings, rules, crew, trust=True)
    found = instance.rules[0].budgets(instance.pairings, instance.crew)
    return [(pytest.approx(uses), pytest.approx(rooms, abs=1e-6)) for uses, rooms in found]


def day_trip(day, hour=8, block=5):
    return work(f"{day} {hour}", shift(day * DAY + hour * HOUR, 6 * HOUR, block=block * HOUR))


def test_history_takes_from_the_room_but_never_more_than_all():
    crew = [Member(id=str(count), history=tuple(map(day_trip, range(-count, 0)))) for count in (0, 1, 4)]
    assert budgets_of({"block_limit": {"hours": 12, "days": 28}}, [day_trip(0), day_trip(3)], crew) == [
        ([5, 5], [12, 7, 0])
    ]


def test_a_day_that_two_pairings_can_share_is_counted_once():
    pairings = [day_trip(0, hour=1), day_trip(0, hour=15), day_trip(1), day_trip(2)]
    rules, member = {"days_off": {"off": 1, "days": 3}}, Member(id="A")
    assert budgets_of(rules, pairings, [member]) == [([0, 1, 1, 1], [2])]
    course = replace(day_trip(1, hour=16), id="course")
    instance = airline(pairings, rules, [replace(member, ground_duties=(course,))], trust=True)
    assert rosterx.check(instance, [(each.id, "A") for each in pairings[:3]]).legal
    assert budgets_of(rules, pairings, instance.crew) == [([0, 1, 1, 1], [2])]


@pytest.mark.parametrize("limit", [{"hours": 10, "days": 7}, {"hours": 400, "days": 28}])
def test_a_short_window_or_a_far_limit_gives_no_budget(limit):
    assert budgets_of({"block_limit": limit}, [*map(day_trip, range(30))], [Member(id="A")]) == []


@pytest.mark.parametrize("rules", LIMITS, ids=str)
def test_a_rule_with_budgets_allows_every_part_of_a_line_that_it_allows(rules):
    """The ceiling on points relies on it."""
    draw = random.Random(str(rules))
    pairings = [drawn_work(draw, number, draw.randrange(0, 12 * DAY, 30)) for number in range(30)]
    instance = airline(pairings, rules, [drawn_member(draw, str(number)) for number in range(8)], trust=True)
    for member in instance.crew:
        line = [instance.pairings[seat] for seat in full_line(draw, instance, member)]
        for left_out in line:
            assert not any(line_breaches(instance, member, [each for each in line if each is not left_out]))


def test_every_built_in_rule_with_budgets_is_tried_here():
    stating = {each.name for each in rosterx_rules() if each.budgets is not rosterx.Rule.budgets}
    assert stating == {name for rules in LIMITS for name in rules}
