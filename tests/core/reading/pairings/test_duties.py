"""Reports and releases on a leg table, and legs whose date is their duty's or their pairing's."""

import pytest

DAY = 1440
LEGS = ["A,2027-03-01,0800,1000", "A,2027-03-01,1100,1300", "A,2027-03-02,1500,1700"]


def duties(load, *cells, legs=LEGS):
    rows = [f"{leg},{more}" for leg, more in zip(legs, cells, strict=True)]
    pairing = load("\n".join(["Pairing,Date,STD,STA,Report,Release", *rows])).pairings[0]
    return [(each.report, each.release) for each in pairing.duties]


@pytest.mark.parametrize(
    "cells",
    [
        ("0630,", ",1345", "1415,1715"),
        ("0630,1345", "0630,1345", "1415,1715"),
        ("0630,1345", ",", "1415,1715"),
        ("2027-03-01 06:30,", ",2027-03-01 13:45", "2027-03-02 14:15,2027-03-02 17:15"),
    ],
)
def test_they_may_stand_on_any_rows_of_their_duty(load, cells):
    assert duties(load, *cells) == [(390, 825), (DAY + 855, DAY + 1035)]


@pytest.mark.parametrize(
    "cells", [("0630,", ",", ",1715"), ("0630,1715",) * 3, ("2027-03-01 06:30,2027-03-02 17:15",) * 3]
)
def test_those_of_the_whole_pairing_leave_its_layovers_to_the_usual_minutes(load, cells):
    assert duties(load, *cells) == [(390, 810), (DAY + 840, DAY + 1035)]


def test_they_prevail_over_the_gap_between_legs(load):
    near = ["A,2027-03-01,0800,1000", "A,2027-03-01,1500,1600"]
    assert duties(load, "0700,1030", "1400,1630", legs=near) == [(420, 630), (840, 990)]
    far = ["A,2027-03-01,0600,0700", "A,2027-03-01,1600,1700"]
    assert duties(load, "0500,", ",1730", legs=far) == [(300, 1050)]


def test_a_report_after_its_departure_is_a_fault(refusal):
    assert "'0830' is not within 12 hours before" in refusal(
        "Pairing,Date,Report,STD,STA\nA,2027-03-01,0830,0800,1000\n"
    )


def test_a_date_beside_a_report_before_midnight_must_say_whose_it_is(load, refusal):
    table = "Pairing,{},Report,STD,STA\nA,2027-03-02,2330,0030,0200\n"
    assert "--columns start_date='Date' or --columns departure_date='Date'" in refusal(table.format("Date"))
    for header, options, day in (
        ("Duty date", {}, 2),
        ("Flight date", {}, 1),
        ("Date", {"columns": {"start_date": "Date"}}, 2),
        ("Date", {"columns": {"departure_date": "Date"}}, 1),
    ):
        instance = load(table.format(header), **options)
        assert instance.time_label(instance.pairings[0].start) == f"2027-03-0{day} 23:30"


def departures(load, table):
    return [leg.departure for leg in load(table).pairings[0].legs]


def test_the_order_of_rows_shows_a_leg_after_midnight(load):
    assert departures(load, "Pairing,Date,STD,STA\nA,2027-03-01,2100,2320\nA,2027-03-01,0020,0240\n") == [
        1260,
        DAY + 20,
    ]
    assert departures(load, "Pairing,Date,STD,STA\nA,2027-03-01,2100,2320\nA,,20,240\n") == [1260, DAY + 20]


def test_rows_out_of_order_are_sorted_where_the_base_shows_it_and_else_asked_about(load, refusal):
    table = (
        "Pairing,Base,Date,From,To,STD,STA\nA,{0},2027-03-01,CNX,BKK,1030,1145\n"
        "A,{0},2027-03-01,BKK,CNX,0830,0945\n"
    )
    assert departures(load, table.format("BKK")) == [510, 630]
    assert departures(load, table.format("CNX")) == [630, DAY + 510]
    assert "sort the rows by time" in refusal(table.format(""))


def test_legs_that_overlap_are_not_put_on_the_next_day(refusal):
    assert "overlaps" in refusal("Pairing,Date,STD,STA\nA,2027-03-01,0830,0945\nA,2027-03-01,0930,1100\n")


def test_a_blank_date_does_not_reach_over_a_layover(refusal):
    assert "has no date" in refusal("Pairing,Date,STD,STA\nA,2027-03-01,0830,0945\nA,,0800,1100\n")


@pytest.mark.parametrize(
    ("second", "days"), [("2027-03-01", (1, 3)), ("2027-03-03", (1, 3)), ("2027-03-01", (0, 2))]
)
def test_a_day_number_counts_from_the_pairings_date_or_repeats_the_legs(load, second, days):
    table = f"Pairing,Date,Day,STD,STA\nA,2027-03-01,{days[0]},0600,1200\nA,{second},{days[1]},1300,1900\n"
    assert departures(load, table) == [360, 2 * DAY + 780]


def test_days_date_the_release_of_a_timed_row(load):
    for header in ("Pairing,Date,Days,Report,Release,Block", "pairing,day,days,Report,Release,block_hours"):
        pairing = load(f"{header}\nA,2027-03-01,3,07:00,15:00,12\n").pairings[0]
        assert (pairing.start, pairing.end) == (420, 2 * DAY + 900)


def test_a_report_may_have_its_date_in_a_column_of_its_own(load, refusal):
    table = "Trip,Report Date,Report Time,Dep Date,Dep Time,Arr Time\nA,{},2330,2027-03-02,0030,0200\n"
    assert load(table.format("2027-03-01")).pairings[0].start == DAY - 30
    assert "is not within 12 hours before" in refusal(table.format("2027-03-02"))
