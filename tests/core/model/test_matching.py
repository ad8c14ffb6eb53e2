"""Each condition of a request, against values that were worked out by hand."""

from datetime import date

import pytest

import rosterx
from rosterx import Conditions
from rosterx._model.matching import Matcher

# The clocks go forward on Sunday 14 March in New York, and on Sunday 28 March in Paris. Times are UTC.
LEGS = """pairing,base,flight,from,to,departure,arrival,deadhead,Hotel,qualification
early,CDG,AF0100,CDG,FCO,03-27 05:30,03-27 07:30,no,,
early,CDG,AF101,FCO,CDG,03-27 08:30,03-27 10:30,no,,
summer,CDG,AF0100,CDG,FCO,03-28 05:30,03-28 07:30,no,,
summer,CDG,AF101,FCO,CDG,03-28 08:30,03-28 10:30,no,,
tour,CDG,AF0100,CDG,FCO,03-26 15:00,03-26 17:00,yes,,A350
tour,CDG,AZ7,FCO,ATH,03-26 18:00,03-26 20:00,no,Plaza,A350
tour,CDG,AF8,ATH,MAD,03-27 12:00,03-27 15:00,no,Ritz/Sol,A350
tour,CDG,AF9,MAD,CDG,03-28 19:30,03-28 21:30,no,,A350
07,JFK,55,JFK,BOS,03-27 02:00,03-27 03:00,no,,
07,JFK,56,BOS,JFK,03-27 04:00,03-27 05:00,no,,"""
CREW = [{"crew": base, "base": base, "qualifications": "A350"} for base in ("CDG", "JFK")]


@pytest.fixture(scope="module")
def matcher():
    """Day 0 is Friday 26 March. At their bases, from report to release:

    early Sat 05:30-12:00; summer Sun 06:30-13:00; tour Fri 15:00 to Sun 24:00; 07 Fri 21:00 to Sat 01:30.
    """
    header, *lines = (line.split(",") for line in LEGS.splitlines())
    rows = [dict(zip(header, line, strict=True)) for line in lines]
    for row in rows:
        row.update({name: f"2027-{row[name]}Z" for name in ("departure", "arrival")})
    return Matcher(rosterx.load(rows, crew=CREW, rules=(), start="2027-03-26", local_times=True))


def found(matcher, **conditions):
    return " ".join(matcher.instance.pairings[at].id for at in matcher.pairings(Conditions(**conditions)))


@pytest.mark.parametrize(
    ("conditions", "ids"),
    [
        ({}, "early summer tour 07"),
        ({"dates": (0,)}, "tour 07"),
        ({"dates": (1,)}, "early tour 07"),
        ({"dates": (-1, 3)}, ""),
        ({"weekdays": (6,)}, "summer tour"),
        ({"weekdays": (0,)}, ""),
        ({"weekdays": (6,), "dates": (0, 1)}, ""),
        ({"days": (1,)}, "early summer"),
        ({"days": (2,)}, "07"),
        ({"days": (3, 4)}, "tour"),
        ({"pairing": ("TOUR", "7.0")}, "tour 07"),
        ({"pairing": ("07@2027-03-26",)}, "07"),
        ({"pairing": ("07@2027-03-27",)}, ""),
        ({"flight": ("AF0100",)}, "early summer"),
        ({"flight": ("af 100",)}, "early summer"),
        ({"flight": ("101", "DL55")}, "early summer 07"),
        ({"flight": ("AF7",)}, ""),
        ({"layover": ("ath",)}, "tour"),
        ({"layover": ("MAD",)}, "tour"),
        ({"layover": ("FCO", "CDG", "BOS")}, ""),
        ({"report_before": 330}, ""),
        ({"report_before": 331}, "early"),
        ({"report_after": 330, "report_before": 391}, "summer"),
        ({"report_after": 1259}, "07"),
        ({"report_after": 1260}, ""),
        ({"release_before": 721}, "early 07"),
        ({"release_after": 779}, "summer tour"),
        ({"release_after": 1439}, "tour"),
        ({"columns": (("hotel", ("plaza",)),)}, "tour"),
        ({"columns": (("Hotel", ("Sol",)),)}, "tour"),
        ({"columns": (("Hotel", ("Pla",)),)}, ""),
        ({"columns": (("base", ("jfk",)),)}, "07"),
        ({"columns": (("qualification", ("A350",)),)}, "tour"),
        ({"columns": (("destination", ("FCO", "JFK")),)}, "early summer tour"),
        ({"columns": (("activity", ("standby",)),)}, ""),
        ({"flight": ("AF101",), "weekdays": (5,)}, "early"),
    ],
)
def test_a_condition(matcher, conditions, ids):
    assert found(matcher, **conditions) == ids


def test_the_days_that_earn_a_wish_to_be_off(matcher):
    assert matcher.spans(Conditions(dates=(-2, 1, 2, 9))) == [(1, 2)]
    assert matcher.spans(Conditions(dates=(9,))) == matcher.spans(Conditions()) == []
    assert matcher.spans(Conditions(weekdays=(5, 6))) == [(1,), (2,)]
    assert matcher.spans(Conditions(weekdays=(5, 6), dates=(0, 1))) == [(1,)]


def test_a_day_table_has_no_times_and_may_repeat_a_number():
    rows = [{"pairing": "A", "day": day, "days": 2, "block_hours": 5} for day in (1, 4)]
    matcher = Matcher(rosterx.load(rows, crew=1, start=date(2027, 3, 1)))
    assert found(matcher, report_before=600) == found(matcher, release_after=600) == ""
    assert found(matcher, pairing=("A",)) == "A@2027-03-01 A@2027-03-04"
    assert found(matcher, pairing=("A@2027-03-04",)) == found(matcher, dates=(4,)) == "A@2027-03-04"
