"""Times that are local to their airports, and the zone of each base."""

import json

import airportsdata
import pytest

import rosterx
from rosterx._reading.notation.airports import known_airport

ATLANTIC = (
    "Pairing,Date,From,To,Dep{0},Arr{0}\nW,2027-03-01,LHR,JFK,1030,1325\nW,2027-03-02,JFK,LHR,0800,2000\n"
)
IN_UTC = "pairing,base,from,to,departure,arrival\nA,{0},{0},{1},2027-03-01 22:00Z,2027-03-01 23:30Z\n"
TWO_BASES = IN_UTC.format("BKK", "CNX") + "B,LAX,LAX,SFO,2027-03-02 03:00Z,2027-03-02 04:30Z\n"


def minutes(instance):
    return [leg.arrival - leg.departure for leg in instance.pairings[0].legs]


def reports(instance):
    return [instance.time_label(each.start, each.clock) for each in instance.pairings]


def test_airports_are_those_of_the_library():
    for kind, code in (("IATA", "BKK"), ("ICAO", "KJFK")):
        record, airport = airportsdata.load(kind)[code], known_airport(code)
        assert (airport.zone.key, airport.longitude, airport.latitude) == (
            record["tz"],
            record["lon"],
            record["lat"],
        )


def test_local_times_give_true_hours_and_the_differences_from_base(load):
    instance = load(ATLANTIC.format("").replace("JFK", "KJFK"), local_times=True)
    assert (minutes(instance), instance.clock.zone) == ([475, 420], "Europe/London")
    away, home = instance.pairings[0].duties
    assert (away.time_difference, round(away.longitude_difference), home.time_difference) == (-300, -73, 0)
    assert instance.read_with == {"local_times": True}


def test_across_the_date_line_a_flight_may_land_the_day_before(load):
    for arrival in ("1730", "17:30-1"):
        assert minutes(
            load(f"pairing,date,from,to,std,sta\nA,2027-03-02,HND,LAX,0030,{arrival}\n", local_times=True)
        ) == [600]


@pytest.mark.parametrize(
    ("unit", "cause"), [("", "no airliner"), (" (LT)", "is headed 'Dep (LT)'"), (" Local", "headed")]
)
def test_times_that_look_local_are_asked_about(load, refusal, unit, cause):
    message = refusal(ATLANTIC.format(unit))
    assert cause in message
    assert "give --local-times" in message
    assert minutes(load(ATLANTIC.format(unit), local_times=False)) == [175, 720]


def test_a_block_column_proves_local_times_or_refutes_the_option(load, refusal):
    table = "Pairing,Date,From,To,Dep,Arr,Block\nW,2027-03-01,ATL,MGM,0900,{},0:55\n"
    instance = load(table.format("0855"))
    assert minutes(instance) == [55]
    assert "read as local to its airport" in instance.notes[0]
    assert "without --local-times" in refusal(table.format("0955"), local_times=True)
    assert "--local-times" in refusal(table.format("0855").replace("Block", "Remark"))


def test_an_unknown_airport_needs_the_users_table(load, refusal):
    table = ATLANTIC.format("").replace("JFK", "Gotham")
    assert "column To: 'Gotham' is no airport that rosterx knows" in refusal(table, local_times=True)
    instance = load(table, local_times=True, airports="airport,zone,longitude\ngotham,America/Chicago,-90\n")
    assert (minutes(instance), round(instance.pairings[0].duties[0].longitude_difference)) == (
        [535, 360],
        -90,
    )
    assert minutes(load(table, **json.loads(json.dumps(instance.read_with)))) == [535, 360]
    assert "'Mars' is no zone" in refusal(table, airports="airport,zone\nGotham,Mars\n")


@pytest.mark.parametrize(
    "headers", ["Dep (UTC),Arr (UTC)", "STD Z,STA Z", "dep_gmt,arr_gmt", "STD,STA\n,UTC,UTC"]
)
def test_a_header_in_utc_sets_the_zone_of_the_times(load, refusal, headers):
    table = f"pairing,{headers}\nA,2027-03-01 01:30,2027-03-01 02:45\n"
    assert load(table).utc_offset_minutes == 0
    assert reports(load(table, timezone="Asia/Bangkok")) == ["2027-03-01 07:30"]
    assert "Leave out --local-times" in refusal(table, local_times=True)


def test_each_base_counts_its_own_days(load):
    instance = load(TWO_BASES, crew="crew,base\nAnn,BKK\nBo,LAX\n", timezone="UTC")
    assert reports(instance) == ["2027-03-02 04:00", "2027-03-01 18:00"]
    assert [each.clock.zone for each in instance.crew] == ["Asia/Bangkok", "America/Los_Angeles"]
    assert (
        "(BKK as in Asia/Bangkok, LAX as in America/Los_Angeles), not by --timezone UTC" in instance.notes[0]
    )
    assert not rosterx.check(instance, [("A", "Ann"), ("B", "Bo")]).breaches


def test_no_pairing_begins_before_minute_0(load):
    instance = load(IN_UTC.format("BKK", "CNX"))
    assert (reports(instance), instance.pairings[0].start) == (["2027-03-02 04:00"], 240)


def test_clocks_are_not_mixed_for_those_without_a_base(load, refusal):
    instance = load(TWO_BASES)
    assert {each.clock for each in (*instance.pairings, *instance.crew)} == {instance.clock}
    assert "all days are counted by Asia/Bangkok" in instance.notes[0]
    assert "crew Bo must have a base" in refusal(TWO_BASES, crew="crew,base\nAnn,BKK\nBo,\n")
    assert "row 4, column base" in refusal(TWO_BASES + "C,,BKK,CNX,2027-03-03 03:00Z,2027-03-03 04:30Z\n")


@pytest.mark.parametrize(
    ("codes", "zone", "cause"),
    [
        (("AAA", "CDG"), None, "no airliner flies AAA-CDG in 90 minutes"),
        (("BKK", "CNX"), "Europe/London", "no base is in"),
    ],
)
def test_a_code_that_the_table_belies_gives_no_zone(load, codes, zone, cause):
    instance = load(IN_UTC.format(*codes), timezone=zone)
    assert (reports(instance), instance.pairings[0].duties[0].time_difference) == (["2027-03-01 21:00"], None)
    assert cause in instance.notes[0]


def test_a_table_on_one_clock_has_its_differences_too(load):
    table = "pairing,from,to,departure,arrival\nA,BKK,NRT,2027-03-01 08:00,14:00\n"
    assert load(table).pairings[0].duties[0].time_difference == 120


def test_rows_that_name_no_airport_are_local_to_where_they_are(load):
    table = ATLANTIC.format("").replace("From,", "Flight,From,").replace("01,LHR", "01,X1,LHR")
    table = (
        table.replace("W,2027-03-02,", "W,2027-03-01,SBY,,,1400,1600\nW,2027-03-02,X2,")
        + "S,2027-03-03,SBY,,,0700,0900\n"
    )
    history = "pairing,crew,start,end,block\nH,1,2027-02-28 08:00,2027-02-28 10:00,1\n"
    instance = load(table, local_times=True, history=history)
    assert instance.time_label(instance.pairings[0].duties[0].release) == "2027-03-01 21:00"
    assert reports(instance)[1] == "2027-03-03 07:00"
    assert instance.crew[0].history[0].start == -16 * 60
