"""The most credit is a rule, and the least is reached where it can be."""

from dataclasses import replace

import pytest

import rosterx
from rosterx import InputError, Member

from schedules import DAY, HOUR, airline, day_trip


def trips(*credits):
    return [replace(day_trip(day * DAY, HOUR), credit=float(hours)) for day, hours in enumerate(credits)]


def earned(result):
    return [sum(each.credit_hours for each in line) for line in result.audit.lines.values()]


@pytest.mark.parametrize(
    ("member", "room"),
    [
        ({}, 20),
        ({"fte": 0.5}, 10),
        ({"fte": 0.5, "max_credit": 18.0}, 18),
        ({"ground_duties": (replace(day_trip(9 * DAY, HOUR, "ground"), credit=4.0),)}, 16),
    ],
)
def test_the_most_is_scaled_by_fte_unless_the_member_has_their_own(member, room):
    for more, open_seats in ((0, 0), (1 / 60, 1)):
        result = rosterx.solve(
            airline(trips(6, room - 6 + more), {"credit": {"max_hours": 20}}, **member), iterations=5
        )
        assert len(result.unassigned) == open_seats
    assert "credit 20 h" in result.unassigned[0].reason


def test_a_members_own_most_holds_with_no_rule_for_it():
    audit = rosterx.check(airline(trips(6), "thesis", max_credit=5.0), [("T0", "1")])
    assert [(each.rule, each.amount) for each in audit.breaches] == [("credit", 1)]


def test_the_least_is_reached_before_fairness():
    crew = [Member(id="eager", min_credit=30.0), Member(id="2"), Member(id="3")]
    result = rosterx.solve(airline(trips(*[5] * 12), {"credit": {"min_hours": 10}}, crew), iterations=200)
    assert earned(result) == [30, 15, 15]
    assert result.audit.shortfalls == {}


def test_a_least_that_nobody_can_reach_is_shared_and_reported(cli):
    result = rosterx.solve(airline(trips(*[5] * 6), {"credit": {"min_hours": 20}}, 3), iterations=200)
    assert (result.audit.legal, result.audit.shortfalls) == (True, {"1": 10, "2": 10, "3": 10})
    result.save("short.json")
    done = cli("check", "short.json")
    assert done.exit_code == 0
    assert "Short of their least credit: 1 by 10.00 h" in done.stdout


def test_a_window_that_is_upside_down_is_refused():
    with pytest.raises(InputError, match="min_hours is above max_hours"):
        airline(trips(1), {"credit": {"min_hours": 9, "max_hours": 8}})
