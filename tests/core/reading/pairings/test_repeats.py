"""A trip number that operates on several dates."""

import pytest

HEAD = "pairing,flight,from,to,departure,arrival\n"


def turn(day, there="CNX", number="7"):
    return (
        f"{number},{there}1,BKK,{there},2027-03-{day:02} 08:00,09:30\n"
        f"{number},{there}2,{there},BKK,2027-03-{day:02} 10:30,12:00\n"
    )


def ids(instance):
    return [each.id.replace("2027-03-", "") for each in instance.pairings]


def test_each_date_is_a_pairing_and_a_number_that_operates_once_keeps_its_id(load):
    instance = load(HEAD + turn(1) + turn(2) + turn(9, "HKT") + turn(3, number="8"))
    assert ids(instance) == ["7@01", "7@02", "7@09", "8"]
    assert "pairing 7 operates on several dates" in instance.notes[0]


def test_a_pairing_that_rests_at_base_stays_whole(load):
    instance = load(HEAD + turn(1) + turn(2, "HKT"))
    assert (ids(instance), instance.notes) == (["7"], ())


def test_legs_that_come_again_inside_a_duty_begin_no_new_trip(load):
    night = "7,1,BKK,CNX,2027-03-0{} 14:00,15:30\n7,2,CNX,BKK,2027-03-0{} 11:30,13:00\n"
    back = "7,1,BKK,CNX,2027-03-02 14:00,15:30\n7,2,CNX,BKK,2027-03-02 16:30,18:00\n"
    assert ids(load(HEAD + night.format(1, 2) + back)) == ["7"]
    assert ids(load(HEAD + night.format(1, 2) + night.format(2, 3))) == ["7@01", "7@02"]


def test_a_split_that_is_in_doubt_is_pointed_out(load):
    for table in (
        HEAD + turn(1) + turn(3, "HKT"),
        "pairing,departure,arrival\n7,2027-03-01 08:00,10:00\n7,2027-03-08 09:00,12:00\n",
    ):
        instance = load(table)
        assert ids(instance) == ["7"]
        assert "pairing 7 is kept as one trip" in instance.notes[0]


@pytest.mark.parametrize(("header", "cells"), [("Day", "1122"), ("Days", "2222")])
def test_two_like_days_are_one_pairing_if_a_column_says_so(load, header, cells):
    rows = [f"{row},{cell}" for row, cell in zip((turn(1) + turn(2)).splitlines(), cells, strict=True)]
    assert ids(load("\n".join([f"{HEAD[:-1]},{header}", *rows]))) == ["7"]


def test_a_missing_or_doubled_leg_is_refused(refusal):
    first, second = turn(1).splitlines(keepends=True)
    assert "is not where" in refusal(HEAD + first + turn(2))
    assert "overlaps" in refusal(HEAD + turn(1) + second)
    assert "overlaps" in refusal(HEAD + turn(1) + turn(1))


def test_timed_and_day_tables(load, refusal):
    timed = "pairing,start,end,block\n7,2027-03-01 08:00,12:00,3\n7,2027-03-0{} 14:00,18:00,3\n"
    assert ids(load(timed.format(8))) == ["7@01", "7@08"]
    assert "'7' is a duplicate of row 2" in refusal(timed.format(1))
    assert ids(load("pairing,day,days,block\n7,1,1,3\n7,8,1,3\n")) == ["7@day1", "7@day8"]


def test_the_duties_of_one_trip_are_not_taken_for_repeats(refusal):
    table = (
        "pairing,from,to,start,end,block\n7,BKK,NRT,2027-03-01 08:00,16:00,6\n7,NRT,BKK,2027-03-02 "
        "08:00,16:00,6\n"
    )
    assert "goes on from row 2" in refusal(table)


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Operating dates", "2027-03-01; 2027-03-03..2027-03-03; 2027-03-08"),
        ("Date", "01MAR27 03MAR27 08MAR27"),
        ("Valid from,Valid to,Weekdays", "2027-03-01,2027-03-09,Mon Wed"),
        ("From,To,Frequency", "2027-03-01,2027-03-09,1.3...."),
        ("Start date,End date,Days of week", "2027-03-01,2027-03-09,MoWe"),
        ("Effective,Frequency", "01MAR27-09MAR27,M.W...."),
        ("Validity,Weekdays,Except", "2027-03-01 to 2027-03-09,Mon-Wed,2027-03-02; 2027-03-09"),
    ],
)
@pytest.mark.parametrize(
    ("shape", "row"),
    [("STD,STA", "0800,1100"), ("Report,Release,Block", "0700,1200,3"), ("Days,Block", "1,3")],
)
def test_operating_dates_in_every_shape(load, headers, cells, shape, row):
    instance = load(f"Trip,{headers},{shape},Hotel\n7,{cells},{row},Ritz\n")
    assert ids(instance) == ["7@01", "7@03", "7@08"]
    assert [(each.block_hours, dict(each.extra)) for each in instance.pairings] == [
        (3, {"Hotel": "Ritz"})
    ] * 3


@pytest.mark.parametrize(
    ("cells", "fault"),
    [
        ("2027-03-02,2027-03-03,Mon", "leaves no date"),
        ("2027-03-02,,Mon", "column Valid to: the cell is empty"),
        ("2027-03-01,2027-03-09,1-5", "could be two weekdays or a range"),
        ("2027-03-01,2027-03-09,Moon", "is not a list of weekdays"),
    ],
)
def test_a_trip_is_never_lost_for_want_of_dates(refusal, cells, fault):
    assert fault in refusal(f"Trip,Valid from,Valid to,Weekdays,STD,STA\n7,{cells},0800,1100\n")


def test_history_may_repeat_a_number(load):
    history = "pairing,crew,departure,arrival\n" + "".join(
        f"{number},1,2027-02-{day} 08:00,12:00\n" for number, day in (("H", 10), ("J", 13), ("H", 17))
    )
    past = load(HEAD + turn(1), history=history).crew[0].history
    assert [each.id for each in past] == ["H@2027-02-10", "J", "H@2027-02-17"]
