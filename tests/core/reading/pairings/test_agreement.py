"""What a table says twice must agree, and a conflict names its likely cause."""

import pytest

TRIP = (
    "Pairing,Date,From,To,STD,STA,{}\nA,2027-03-01,BKK,CNX,0800,0915,{}\n"
    "A,2027-03-01,CNX,HKT,1000,1200,{}\nA,2027-03-02,HKT,BKK,0800,0930,{}\n"
)


@pytest.mark.parametrize(
    "cells",
    [("1:15", "2:00", "1:30"), ("3:15", "", "1:30"), ("4:45",) * 3, ("", "", "285"), ("1.3", "2", "1.5")],
)
def test_block_may_be_each_legs_or_a_total(load, cells):
    assert load(TRIP.format("Block", *cells)).pairings[0].block_hours == 4.75


@pytest.mark.parametrize(
    ("header", "cells", "fault"),
    [
        (
            "Block",
            ("1:15", "2:30", "1:30"),
            "row 3, column Block: '2:30' is not the 2:00 that the times give",
        ),
        ("Block (min)", ("115", "200", "130"), "if written as hhmm"),
        ("Days", ("4", "", ""), "'4' is not the 2 days"),
        ("Day", ("1", "1", "4"), "row 4, column Day: '4' does not fit"),
        ("Day", ("2", "1", "2"), "column Day"),
    ],
)
def test_a_column_that_contradicts_the_times(load, refusal, header, cells, fault):
    assert fault in refusal(TRIP.format(header, *cells))
    column = {"B": "block_hours"}.get(header[0], header.lower())
    assert load(TRIP.format(header, *cells), columns={column: ""}).pairings[0].block_hours == 4.75


def test_each_leg_leaves_from_where_the_last_one_landed_or_from_the_same_city(load, refusal):
    table = (
        "pairing,from,to,departure,arrival\nA,CDG,LHR,2027-03-01 08:00,09:00\n"
        "A,{},CDG,2027-03-02 08:00,09:30\n"
    )
    assert "'EDI' is not where the pairing's leg before it ends, LHR in row 2" in refusal(table.format("EDI"))
    assert len(load(table.format("LGW")).pairings[0].legs) == 2


def test_days_must_fit_the_dates_of_timed_and_day_tables(refusal):
    assert "'1' is not the 3 days" in refusal(
        "pairing,start,end,days,block\nA,2027-03-01 08:00,2027-03-03 10:00,1,5\n"
    )
    assert "of 3 days, not 2" in refusal(
        "pairing,start date,end date,days,block\nA,2027-03-01,2027-03-03,2,5\n"
    )
