"""Rows that are no flight: deadheads, standby, ground work and days off."""

import pytest

HEAD = "Pairing,Date,Activity,Flight,STD,STA\n"
TWO_LEGS = (
    "pairing,departure,arrival,{}\nA,2027-03-01 08:00,2027-03-01 10:00,{}\n"
    "A,2027-03-01 11:00,2027-03-01 14:00,{}\n"
)


@pytest.mark.parametrize(
    ("code", "activity"),
    [
        *(("SBY", "standby"), ("hsby", "standby"), ("SBY2", "standby"), ("ASBY", "airport-standby")),
        *(("Airport Standby", "airport-standby"), ("RSV", "reserve"), ("SIM", "ground"), ("OFC", "ground")),
    ],
)
@pytest.mark.parametrize("column", ["Activity", "Flight", "DH", "Duty"])
def test_other_work_has_no_block_time_no_legs_and_no_report_minutes(load, column, code, activity):
    work = load(f"Pairing,Date,{column},STD,STA\nS,2027-03-01,{code},0700,1500\n").pairings[0]
    assert (work.activity, work.start, work.end, work.block_hours, work.legs) == (activity, 420, 900, 0, ())
    assert (work.workload, work.duties[0].activity, work.duties[0].fdp_end) == (2, activity, None)


@pytest.mark.parametrize(
    ("column", "cell"),
    [("DH", "POS"), ("DH", "pax"), ("Activity", "DHD"), ("Flight", "DH XA12"), ("Flight", "DHD")],
)
def test_a_deadhead_is_a_leg_and_no_sector(load, column, cell):
    pairing = load(TWO_LEGS.format(column, "", cell)).pairings[0]
    assert ([leg.deadhead for leg in pairing.legs], pairing.block_hours) == ([False, True], 2)
    assert (pairing.duties[0].sectors, pairing.duties[0].fdp_end, pairing.end) == (1, 600, 870)


def test_a_flight_number_that_may_be_a_deadhead_is_flown_and_pointed_out(load):
    instance = load(TWO_LEGS.format("Flight", "SB1", "DH101"))
    assert instance.pairings[0].block_hours == 5
    assert "flight DH101 counts as flown" in instance.notes[0]


def test_a_duty_is_of_its_most_demanding_activity(load):
    rows = "A,2027-03-01,ASBY,,0600,0900\nA,2027-03-01,FLT,X1,0930,1100\nA,2027-03-02,SIM,,0800,1200\n"
    pairing = load(HEAD + rows).pairings[0]
    assert [(each.activity, each.report, each.release) for each in pairing.duties] == [
        ("flight", 360, 690),
        ("ground", 1440 + 480, 1440 + 720),
    ]
    assert (pairing.activity, pairing.workload) == ("flight", 1.5)


def test_an_unknown_code_and_two_that_conflict_are_faults(refusal):
    assert "standby (SBY HSBY STBY)" in refusal(HEAD + "A,2027-03-01,XYZ,,0600,0900\n")
    assert "means deadhead, but the row's activity is standby" in refusal(
        "Pairing,Date,Activity,DH,STD,STA\nA,2027-03-01,SBY,yes,0600,0900\n"
    )


def test_a_day_off_is_no_pairing_and_is_named(load, refusal):
    instance = load(HEAD + "A,2027-03-01,FLT,X1,0800,0900\n,2027-03-02,OFF,,,\nL,2027-03-03,LVE,,0000,2359\n")
    assert [each.id for each in instance.pairings] == ["A"]
    assert "row 3, 4: rest, leave or a day off is no work" in instance.notes[0]
    assert "only days off" in refusal(HEAD + "L,2027-03-03,OFF,,,\n")


def test_other_work_in_timed_and_day_tables(load):
    timed = (
        "pairing,start,end,activity,credit\nS,2027-03-01 06:00,2027-03-01 18:00,SBY,\n"
        "G,2027-03-02 09:00,17:00,TRG,4:30\n"
    )
    standby, ground = load(timed).pairings
    assert (standby.workload, standby.credit, standby.duties[0].activity) == (3, None, "standby")
    assert (ground.workload, ground.credit, ground.duty_by_day, ground.block_hours) == (4.5, 4.5, (8,), 0)
    flight, reserve = load("pairing,day,days,block,activity\nA,1,1,5,\nR,2,2,,RSV\n").pairings
    assert (flight.workload, reserve.workload, reserve.activity, reserve.duties) == (5, 12, "reserve", ())


def test_a_timed_row_with_sectors_is_one_duty_unless_it_lasts_days(load):
    rows = (
        "A,2027-03-01 06:00,2027-03-01 18:00,8,4,3\nB,2027-03-02 06:00,2027-03-04 18:00,8,4,\n"
        "C,2027-03-05 06:00,09:00,2,,\n"
    )
    one, long, plain = load("pairing,start,end,block,sectors,pilots\n" + rows).pairings
    assert (one.duties[0].fdp_minutes, one.duties[0].sectors, one.duties[0].pilots) == (720, 4, 3)
    assert long.duties == plain.duties == ()


@pytest.mark.parametrize(
    ("cells", "credit"), [(("6", "6"), 6), (("", "6:30"), 6.5), (("2:15", "3:30"), 5.75), (("2.5", "2.5"), 5)]
)
def test_credit_is_the_pairings_or_the_sum_of_its_legs(load, cells, credit):
    assert load(TWO_LEGS.format("Credit", *cells)).pairings[0].credit == credit


def test_the_leg_that_allows_least_gives_a_duty_its_pilots_and_rest_class(load, refusal):
    duty = load(TWO_LEGS.format("Pilots,Rest facility", "4,Class 1", "3,2")).pairings[0].duties[0]
    assert (duty.pilots, duty.rest_class) == (3, 2)
    assert "from 2 to 4" in refusal(TWO_LEGS.format("Pilots", "5", ""))


REPORTED = "Pairing,Date,Activity,Report,STD,STA,Release\nA,2027-03-01,FLT,0700,0800,0900,0930\n"


@pytest.mark.parametrize(
    ("times", "span"), [("0600,,,1400", (1800, 2280)), ("2200,,,0600", (2760, 3240))], ids=["day", "night"]
)
def test_standby_may_have_only_a_report_and_a_release(load, times, span):
    work = load(f"{REPORTED}S,2027-03-02,SBY,{times}\n").pairings[1]
    assert (work.activity, (work.start, work.end), work.block_hours) == ("standby", span, 0)


@pytest.mark.parametrize("row", ["FLT,0600,,,1400", "DHD,0600,,,1400", "SBY,0600,,,", "SBY,0600,0600,,1400"])
def test_no_other_row_goes_without_its_times(refusal, row):
    assert "column STA: the cell is empty" in refusal(f"{REPORTED}S,2027-03-02,{row}\n")


def test_a_report_on_another_clock_is_no_departure(refusal):
    text = REPORTED.replace("Report,STD", "Report (LT),STD (UTC)") + "S,2027-03-02,SBY,0600,,,1400\n"
    assert "column STD (UTC): the cell is empty" in refusal(text)


ROUND_TRIP = (
    "Pairing,Date,Flight,From,To,STD,STA,{0}\n"
    "A,2027-03-01,XA1,FRA,MUC,0800,0900,{1}\nA,2027-03-01,XA2,MUC,FRA,1000,1100,{1}\n"
)
ONE_ROW = "Pairing,Report,Release,Block,{}\nA,2027-03-01 07:00,2027-03-01 12:00,2:00,{}\n"


@pytest.mark.parametrize("table", [ROUND_TRIP, ONE_ROW], ids=["legs", "timed"])
@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("Service type", "PAX"), ("Leg type", "Passenger"), ("Type", "TRG"), ("Status", "RES")),
        *(("Duty type", "Layover"), ("Leg type", "DOM"), ("Code", "SL")),
    ],
)
def test_a_column_that_only_looks_like_activities_takes_no_flying_away(load, table, header, cell):
    instance = load(table.format(header, cell))
    assert [(each.activity, each.block_hours) for each in instance.pairings] == [("flight", 2)]
    assert any(header in note and "not read" in note.lower() for note in instance.notes)


def test_an_activity_that_denies_the_flying_beside_it_is_refused_or_named(load, refusal):
    assert "'XA1' is a flight between two airports" in refusal(ROUND_TRIP.format("Activity", "RES"))
    assert "'2:00' is flying" in refusal(ONE_ROW.format("Activity", "Layover"))
    assert "count toward no limit" in load(ONE_ROW.format("Activity", "SIM")).notes[0]


def test_one_deadhead_in_a_list_of_flights_leaves_the_pairing_flown(load):
    assert load(ONE_ROW.format("Flight", "XA1 XA2 DH")).pairings[0].block_hours == 2


def test_legs_under_start_and_end_get_advice_that_works(load, refusal):
    table = ROUND_TRIP.replace("STD,STA", "Start,End").format("Activity", "FLT")
    assert "--columns departure=HEADER" in refusal(table)
    assert load(table, columns={"departure": "Start", "arrival": "End"}).pairings[0].block_hours == 2


def test_pilots_who_have_no_seat_are_pointed_out(load):
    notes = load(TWO_LEGS.format("Pilots,needs", "3,2", "3,2")).notes
    assert any("pairing A has more pilots than seats" in note for note in notes)
