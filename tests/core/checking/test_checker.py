import pytest

import rosterx
from rosterx import Assignment, Member

from builders import instance, trip

CREW = [
    Member(id="x1", base="A", rank="X"),
    Member(id="x2", base="A", rank="X"),
    Member(id="y", base="A", rank="Y"),
]
TWO_RANKS = instance([trip("p", 0, needs=(("X", 1), ("Y", 1)))], CREW)


@pytest.mark.parametrize(
    ("rule", "member", "needs"),
    [
        ("base", {"base": "B"}, {"base": "A"}),
        ("rank", {"rank": "Y"}, {"needs": (("X", 1),)}),
        ("qualification", {"qualifications": frozenset(["A320"])}, {"qualifications": frozenset(["B777"])}),
        ("leave", {"leave": ((3, 9),)}, {}),
    ],
)
def test_an_unsuited_member_is_a_breach_and_the_search_never_picks_one(rule, member, needs):
    one = instance([trip("p", 2, 2, **needs)], [Member(id="m", **member)])
    (breach,) = rosterx.check(one, [("p", "m")]).breaches
    assert (breach.rule, breach.crew, breach.pairings, breach.first_day, breach.last_day) == (
        rule,
        "m",
        ("p",),
        2,
        3,
    )
    assert rosterx.solve(one, iterations=5).unassigned[0].proven


def test_a_long_pairing_overlaps_all_that_lie_inside_it():
    line = [trip("long", 0, 5), trip("a", 1), trip("b", 3)]
    breaches = rosterx.check(instance(line), [(each.id, "1") for each in line]).breaches
    assert [(each.pairings, each.amount) for each in breaches] == [(("long", "a"), 24), (("long", "b"), 24)]


def test_seats_are_counted_by_rank():
    audit = rosterx.check(TWO_RANKS, [("p", "x1"), ("p", "x2")])
    assert [(each.rank, each.crew) for each in audit.doubled] == [("X", ("x1", "x2"))]
    assert [(each.rank, each.crew) for each in audit.missing] == [("Y", ())]


def test_nobody_fills_two_seats_of_one_pairing():
    two_seats = instance([trip("p", 0, needs=(("", 2),))], 1)
    audit = rosterx.check(two_seats, [("p", "1"), ("p", "1")])
    assert (len(audit.doubled), len(audit.missing), audit.legal) == (1, 1, False)
    assert len(rosterx.solve(two_seats, iterations=5).unassigned) == 1


def test_unknown_ids_and_lost_pins_are_reported():
    pinned = instance([trip("p", 0)], pins=(Assignment("p", "2"),))
    audit = rosterx.check(pinned, [("q", "1"), ("p", "9"), ("p", "1")])
    assert (audit.unknown_pairings, audit.unknown_crew) == (("q",), ("9",))
    assert [(each.rule, each.crew) for each in audit.breaches] == [("pin", "2")]


def test_a_namesake_does_not_hide_a_breach():
    twice = instance([trip("p", 0)], [Member(id="m", leave=((0, 0),)), Member(id="m")])
    assert [each.rule for each in rosterx.check(twice, [("p", "m")]).breaches] == ["leave"]
