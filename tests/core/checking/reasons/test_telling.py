from dataclasses import replace

import pytest
from sample_awards import MARCH, avoid, awarded, fly, off

from rosterx import Assignment, Conditions, Member, Request, Rule, check
from rosterx._checking.reasons.telling import reasons_of
from rosterx._checking.reasons.wording import Wording

from builders import DAY, duty, instance, trip

RANKED = [Member(id=str(number), seniority=number) for number in (1, 2, 3)]


def first_reason(trips, roster, *wishes, crew=RANKED, rules=(), pins=(), **run):
    problem = instance(trips, crew, rules, requests=(*wishes, off("3", 90)), start=MARCH, pins=pins)
    return awarded(problem, roster, **run).reasons[0]


@pytest.mark.parametrize(
    ("wish", "conditions", "words"),
    [
        ("off", {"dates": (11, 12, 13)}, "off 12-14 March"),
        ("off", {"dates": (2, 29, 30, 31, 33)}, "off 3 March, 30 March-1 April and 3 April"),
        ("off", {"dates": (365,)}, "off 29 February 2028"),
        ("off", {"weekdays": (5, 6), "dates": (0, 1, 2)}, "off on Saturdays and Sundays in 1-3 March"),
        ("fly", {"flight": ("TG600",), "layover": ("NRT",)}, "fly flight TG600 with a layover in NRT"),
        (
            "fly",
            {"days": tuple(range(4, 102)), "weekdays": (0,)},
            "fly pairings of 4 or more days on Mondays",
        ),
        ("avoid", {"days": (1,), "report_before": 360}, "avoid pairings of 1 day with a report before 06:00"),
        ("avoid", {"columns": (("fleet", ("A", "B")),)}, "avoid pairings with fleet A or B"),
    ],
)
def test_a_wish_is_worded_as_crew_would_say_it(wish, conditions, words):
    assert Wording(instance([], start=MARCH)).wish(Request("1", wish, Conditions(**conditions))) == words


def test_days_without_dates_count_from_one():
    assert Wording(instance([])).wish(off("1", 0, 2, 3)) == "off days 1 and 3-4"


@pytest.mark.parametrize(
    ("wish", "told"),
    [
        (fly("1", "A", points=3), ("granted", 1, 3, "")),
        (fly("1", "A", "B"), ("partly", 1, 1, "traded")),
        (fly("1", "Z"), ("not granted", 0, 0, "no-match")),
        (fly("1", "B", points=0), ("not granted", 0, 0, "unexplained")),
        (avoid("1", "A", points=2), ("not granted", 1, -2, "traded")),
        (avoid("1", "B"), ("granted", 0, 0, "")),
        (off("1", 50), ("not granted", 0, 0, "outside")),
        (off("1", weekdays=(0, 1)), ("partly", 1, 1, "traded")),
    ],
)
def test_status_times_points_and_cause(wish, told):
    assert first_reason([trip("A", 0), trip("B", 2)], "A:1 B:2", wish)[2:6] == told


def test_a_seat_of_another_rank():
    trips, crew = (
        [trip("A", 0, needs=(("CA", 1),))],
        [replace(m, rank="FO" if m.id == "1" else "CA") for m in RANKED],
    )
    assert first_reason(trips, "A:2", fly("1", "A"), crew=crew).cause == "rank"


@pytest.mark.parametrize(
    ("run", "words"),
    [
        ({}, "This wish was traded for others' wishes."),
        ({"tolerance": 10}, "This wish was traded for others' wishes or an even share of work."),
        ({"objective": "both"}, "The roster was made without regard to wishes."),
        ({"changes": ()}, "a replanning changes as little as it can."),
        ({"interrupted": True}, "the search did not run its course."),
    ],
)
def test_a_trade_is_claimed_only_where_wishes_were_weighed(run, words):
    told = first_reason([trip("A", 0)], "A:2", fly("1", "A"), **run)
    assert told.reason.endswith(words)
    assert (told.cause == "traded") == ("traded" in words)


def test_an_outside_roster_and_an_open_seat_tell_of_no_trade():
    problem = instance([trip("A", 0)], requests=(fly("1", "A"), fly("2", "A")))
    assert (
        reasons_of(check(problem, [("A", "2")]))[0].reason
        == "Pairing A went to somebody else. No cause is proven."
    )
    assert awarded(problem, "").reasons[0].reason == "Pairing A has a seat open. No cause is proven."


def test_a_clash_names_the_members_own_wish():
    trips = [duty("A", 600, 300), duty("B", 960, 300), duty("C", 3 * DAY, 300)]
    rules = {"rest": {"duty_up_to": 24, "hours": 8}, "credit": {"max_hours": 9}}
    near, far = (
        first_reason(trips, "A:1 B:2 C:3", fly("1", wanted), fly("1", "A"), rules=rules).reason
        for wanted in "BC"
    )
    assert near == "Pairing B leaves too little rest beside A, which you have for your wish “fly pairing A”."
    assert "the rule credit 9 h, together with what you have for your wish “fly pairing A”" in far


def test_many_pairings_are_summed_up():
    trips, crew = [trip(day, day) for day in range(8)], [replace(RANKED[0], leave=((0, 2),)), *RANKED[1:]]
    roster = [(str(day), "1" if day == 7 else "2") for day in range(8)]
    told = first_reason(trips, roster, fly("1"), off("1", 3), crew=crew)
    assert (told.status, told.cause, told.impossible) == ("partly", "several", False)
    assert told.reason == (
        "You have 1 of the 8 pairings that match. In the way: your leave (3 pairings); "
        "your wish “off 4 March” (1 pairing). Traded for others' wishes (3 pairings)."
    )


def test_days_are_counted_as_days():
    trips = [trip(week, 7 * week) for week in range(3)]
    told = first_reason(trips, "0:1 1:1 2:1", off("1", weekdays=(0,)))
    assert told.reason.endswith("Traded for others' wishes (3 days).")


def test_two_pairings_that_went_to_others_share_a_sentence():
    told = first_reason([trip("A", 0), trip("B", 2)], "A:2 B:3", fly("1"))
    assert told.reason.endswith(
        "match. Pairings A and B went to somebody else. This wish was traded for others' wishes."
    )


def test_everybody_is_needed_at_a_peak():
    crew = [*RANKED[:2], replace(RANKED[2], leave=((0, 0),))]
    told = first_reason([trip("A", 0), trip("B", 0, days=2)], "A:1 B:2", off("1", 0), crew=crew)
    assert (told.cause, told.impossible) == ("cover", True)
    trips = [trip("A", 0), trip("B", 0)]
    assert first_reason(trips, "A:1 B:2", off("1", 0), crew=crew).reason == (
        "You have pairing A on 1 March. You are needed for cover: at one time on 1 March, seats like yours "
        "take everybody who is available."
    )


class FirstFliesNothing(Rule):
    def allows(self, roster, line):
        return line.member > 0 or len(line.seats) == 0


def test_an_outside_rule_is_named_but_proves_nothing():
    told = first_reason([trip("A", 0)], "A:2", fly("1", "A"), rules=[FirstFliesNothing()])
    assert (told.cause, told.impossible) == ("refused", False)
    assert "first-flies-nothing" in told.reason


@pytest.mark.parametrize(
    ("wishes", "more", "words"),
    [
        ([fly("1", "B"), fly("1", "A")], {"rules": {"credit": {"max_hours": 1}}}, "credit 1 h on your line"),
        ([fly("1", "B"), off("1", 2, points=2)], {}, "would cost you at least the points that it gains"),
        ([fly("1", "B"), off("1", 2)], {}, "junior. It falls on days that you have off for your wish “off 3"),
        ([fly("1", "B"), avoid("1", "B")], {}, "junior. It goes against your wish “avoid pairing B”. A"),
        ([fly("1", "B"), fly("1", "A")], {"tolerance": 5}, "put you beyond the tolerance of 5%"),
        (
            [off("1", 0)],
            {
                "crew": [RANKED[0], *(replace(m, max_credit=1) for m in RANKED[1:])],
                "rules": {"credit": {}},
                "pins": (Assignment("B", "2"), Assignment("C", "3")),
            },
            "A handover would break the rule credit on their line. A trade of one for one would undo a pin.",
        ),
        ([fly("1", "B")], {}, "nothing was found that stops a handover or trade"),
    ],
)
def test_a_senior_is_told_what_stops_a_handover(wishes, more, words):
    trips = [trip("A", 0), trip("B", 2), trip("C", 4)]
    told = first_reason(trips, "A:1 B:2 C:3", *wishes, objective="seniority", **more)
    assert words in told.reason
    assert told.cause == ("unexplained" if "nothing" in words else "junior")


def test_gone_to_a_senior_only_if_seniors_hold_every_seat():
    trips = [trip("A", 0, needs=(("", 2),))]
    assert first_reason(trips, "A:1 A:2", fly("3", "A"), objective="seniority").cause == "senior"
    for roster, objective in (("A:1 A:3", "seniority"), ("A:1", "seniority")):
        assert first_reason(trips, roster, fly("2", "A"), objective=objective).cause != "senior"
    assert first_reason(trips, "A:1 A:2", fly("3", "A"), fly("1", "A")).cause == "traded"
