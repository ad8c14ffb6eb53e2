"""The table of requests."""

from datetime import date, datetime, time

import pytest

import rosterx
from rosterx import Conditions, Request

# 1 March 2027 is a Monday.
LEGS = """pairing,activity,flight,from,to,departure,arrival,Hotel,Remarks
A 1,FLT,XA 1,BKK,NRT,2027-03-01 08:00,2027-03-01 14:00,Grand Plaza,catered
A 1,FLT,XA2,NRT,BKK,2027-03-02 10:00,2027-03-02 16:00,,
B,FLT,XA3,BKK,KIX,2027-03-13 08:00,2027-03-13 14:00,Ritz,
B,FLT,XA4,KIX,BKK,2027-03-14 10:00,2027-03-14 16:00,,
S,SBY,,BKK,BKK,2027-03-05 08:00,2027-03-05 16:00,,
"""
DAYS = "pairing,day,days,block,Layovers\nA,1,2,5,NRT\nB,8,2,5,KIX\n"


def conditions(load, header, cells, wish="fly", pairings=LEGS, **options):
    (request,) = load(pairings, requests=f"crew,wish,{header}\n1,{wish},{cells}\n", **options).requests
    return request.conditions


def notes(instance):
    return [note.partition("requests.csv")[2] for note in instance.notes if "requests.csv" in note]


def test_rows_become_requests_in_order_and_share_equal_conditions(load):
    table = (
        "Staff No,Request,Weight,Night stop,Date\n2,Want,2.5,NRT,\n1,Day off,,,2027-03-06\n1,AVOID,3,NRT,-\n"
    )
    instance = load(LEGS, requests=table)
    assert instance.requests == (
        Request("2", "fly", Conditions(layover=("NRT",)), 2.5),
        Request("1", "off", Conditions(dates=(5,)), 1),
        Request("1", "avoid", Conditions(layover=("NRT",)), 3),
    )
    assert instance.requests[0].conditions is instance.requests[2].conditions
    assert notes(instance) == []
    assert any(each.endswith("requests.csv") for each in instance.sources)


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("dates", "2027-03-02..2027-03-03; 2027-03-09", {"dates": (1, 2, 8)}),
        ("dates", '"2, 8-9 Mar 2027"', {"dates": (1, 7, 8)}),
        ("dates", "3-4; 9", {"dates": (2, 3, 8)}),
        ("From,To", "12/03/2027,13/03/2027", {"dates": (11, 12)}),
        (
            "Start date,End date,Destination",
            "2,3,KIX",
            {"dates": (1, 2), "columns": (("destination", ("KIX",)),)},
        ),
        ("Day of week", "weekend", {"weekdays": (5, 6)}),
        ("weekdays", "Fri-Mon", {"weekdays": (0, 4, 5, 6)}),
        ("days", "3", {"days": (3,)}),
        ("Length", "1-2 days", {"days": (1, 2)}),
        ("days", '"1, 4"', {"days": (1, 4)}),
        ("days,report_after", "3.0,630.0", {"days": (3,), "report_after": 390}),
        ("days", "<3", {"days": (1, 2)}),
        ("days", "3+", {"days": tuple(range(3, 102))}),
        ("Report before,Report after", "0630,6", {"report_before": 390, "report_after": 360}),
        ("release_before,release_after", "midnight,6:15 pm", {"release_before": 1440, "release_after": 1095}),
        ("pairing", "A 1", {"pairing": ("A 1",)}),
        ("Trip", "A 1; B S", {"pairing": ("A 1", "B", "S")}),
        ("Flight No", "XA 1/XA 3", {"flight": ("XA 1", "XA 3")}),
        ("layover", "NRT or KIX", {"layover": ("NRT", "KIX")}),
        ("HOTEL", "Grand Plaza", {"columns": (("Hotel", ("Grand Plaza",)),)}),
        ("activity", "SBY", {"columns": (("activity", ("standby",)),)}),
        ("Remarks", "catered", {"columns": (("Remarks", ("catered",)),)}),
        ("Remarks,days", "my birthday,1", {"days": (1,)}),
    ],
)
def test_the_forms_of_a_condition(load, header, cells, expected):
    assert conditions(load, header, cells) == Conditions(**expected)


def test_a_column_of_the_pairings_that_a_wish_uses_counts_as_read(load):
    (note,) = (
        each for each in load(LEGS, requests="crew,wish,hotel\n1,fly,Ritz\n").notes if "Not read" in each
    )
    assert ("Hotel" in note, "Remarks" in note) == (False, True)


def test_other_headers_can_be_named(load):
    columns = {"wish": "Art", "from": "Ab", "to": "Ende"}
    instance = load(LEGS, requests="crew,Art,Ab,Ende\n1,off,2,3\n", columns=columns)
    assert instance.requests == (Request("1", "off", Conditions(dates=(1, 2))),)


def test_without_legs_the_pairings_own_column_of_layovers_answers(load):
    assert conditions(load, "layover", "KIX", pairings=DAYS) == Conditions(columns=(("Layovers", ("KIX",)),))


def test_a_members_own_base_is_no_condition_on_a_day_off(load):
    assert conditions(load, "base,dates", "bkk,2", "off", crew="crew,base\n1,BKK\n") == Conditions(dates=(1,))


@pytest.mark.parametrize(
    ("header", "cells", "cause"),
    [
        ("dates", "maybe,2", "'maybe' is no wish"),
        ("dates", ",2", "column wish: the cell is empty"),
        ("dates", "off,", "names no days"),
        ("dates,layover", "off,2,NRT", "cannot depend on layover"),
        ("dates,Hotel", "off,2,Ritz", "cannot depend on Hotel"),
        ("days", "off,3", "cannot depend on days"),
        ("dates", "off,5-3", "ends before it begins"),
        ("dates", "off,03/04/2027", "is ambiguous"),
        ("dates", "off,2027-03-01..2037-03-01", "more than 1,100 days"),
        ("from,to", "off,2,", "has no last day"),
        ("from,to", "off,,2", "has no first day"),
        ("points,days", "fly,-5,1", "the wish is avoid"),
        ("points,days", "fly,inf,1", "not a finite number"),
        ("points,days", "fly,high,1", "not a number"),
        ("days", "fly,0", "not a pairing's length"),
        ("days", "fly,2027-01-02", "a spreadsheet makes of 1-2"),
        ("report_before", "fly,25:00", "not a time of day"),
        ("report_before", "fly,0.25", "could be a part of a day"),
        ("report_before", "fly,06:00Z", "has an offset"),
        ("Report before (UTC)", "fly,06:00", "names a zone"),
        ("weekdays", "off,someday", "not a list of weekdays"),
        ("City", "avoid,Tokyo", "would be about every pairing, as 'City' is no condition"),
    ],
)
def test_a_row_that_cannot_be_meant_is_refused(refusal, header, cells, cause):
    assert cause in refusal(LEGS, requests=f"crew,wish,{header}\n1,{cells}\n")


@pytest.mark.parametrize("cells", ["Sat,", ",2027-03-02"])
def test_weekdays_and_dates_need_a_dated_day_one(load, refusal, cells):
    table = f"crew,wish,weekdays,dates\n1,off,{cells}\n"
    assert "--start" in refusal(DAYS, requests=table)
    assert load(DAYS, requests=table, start="2027-03-01").requests


def test_a_column_that_is_no_condition_is_named(load):
    instance = load(LEGS, requests="crew,wish,days,City,Comment\n1,fly,2,Tokyo,please\n2,avoid,,,\n")
    assert [each.conditions for each in instance.requests] == [Conditions(days=(2,)), Conditions()]
    assert any("column 'City' is not read. Each wish holds whatever" in note for note in instance.notes)
    assert any(note.startswith("Not read") and "'Comment'" in note for note in instance.notes)


def test_wishes_that_do_nothing_get_a_note_for_each_kind(load):
    rows = ["ann,fly,,NRT,SYD,"] * 8 + ["anne,off,,,,2", "ann,off,,,,2027-04-01", "ann,fly,0,,B,"]
    table = "\n".join(["crew,wish,points,layover,pairing,dates", *rows])
    instance = load(LEGS, requests=table, crew="crew\nann\n")
    assert len(instance.requests) == 10
    assert notes(instance) == [
        ", row 10: left out, as the crew has no 'anne' (did you mean 'ann'?).",
        ", rows 2, 3, 4, 5, 6 and 3 more: no pairing matches, so the wish has no effect.",
        ", rows 3, 4, 5, 6, 7 and 2 more: the same as an earlier row, so its points count again.",
        ", row 11: a date lies outside the period, 2027-03-01 to 2027-03-14, and has no effect.",
        ", row 12: a wish of 0 points has no effect.",
        ": no pairing has the id 'SYD'.",
    ]


def test_a_condition_that_the_pairings_cannot_answer_is_noted(load):
    assert notes(load(DAYS, requests="crew,wish,flight,report_after\n1,fly,XA1,\n1,avoid,,20:00\n")) == [
        ", row 2: the pairings have no flight numbers, so a wish by flight has no effect.",
        ", row 3: the pairings have no times of day, so a wish by report_after has no effect.",
    ]


def test_a_sheet_with_real_dates_and_times(book):
    sheets = {
        "Pairings": [line.split(",") for line in LEGS.splitlines()],
        "Crew": [["crew"], [101]],
        "Requests": [
            ["crew", "wish", "points", "dates", "from", "to", "report_before", "pairing"],
            [101, "off", 2.5, date(2027, 3, 6)],
            [101, "off", None, None, datetime(2027, 3, 8), datetime(2027, 3, 9)],
            [101, "avoid", None, None, None, None, time(7, 30)],
            [101, "avoid", None, None, None, None, 0.3125, "B"],
        ],
        "Awards": [["crew", "wish", "pairing"], [101, "fly", "B"]],
    }
    path = book(sheets)
    requests = rosterx.load(path).requests
    assert [each.conditions for each in requests] == [
        Conditions(dates=(5,)),
        Conditions(dates=(7, 8)),
        Conditions(report_before=450),
        Conditions(report_before=450, pairing=("B",)),
    ]
    assert rosterx.load(path, requests=path).requests == requests
    assert rosterx.load(path, sheet={"requests": ""}).requests == ()
    with pytest.raises(rosterx.InputError):
        rosterx.read_roster(path)
    del sheets["Requests"]
    assert rosterx.load(book(sheets)).requests == ()
    with pytest.raises(rosterx.InputError, match="A requests table needs"):
        rosterx.load(path, requests=path)
