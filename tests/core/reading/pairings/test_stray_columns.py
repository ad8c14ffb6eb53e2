"""Columns that are known by what they hold, and those that only have a known header."""

import pytest

TWO_LEGS = "Pairing,Date,STD,STA,{}\nA,2027-03-01,0600,0700,{}\nA,2027-03-01,{},{}\n"


def duties(instance):
    return [(each.report, each.release) for each in instance.pairings[0].duties]


@pytest.mark.parametrize(
    ("header", "first", "times", "second", "expected"),
    [
        ("Duty", 1, "1400,1500", 2, [(300, 450), (780, 930)]),
        ("Duty period", "D1", "1400,1500", "D2", [(300, 450), (780, 930)]),
        ("Duty No.", 1, "1600,1700", "", [(300, 1050)]),
        ("Duty", 1, "1600,1700", 1, [(300, 450), (900, 1050)]),
        ("Duty", 10, "1400,1500", 11, [(300, 930)]),
    ],
)
def test_duties_that_are_numbered_are_parted_so(load, header, first, times, second, expected):
    assert duties(load(TWO_LEGS.format(header, first, times, second))) == expected


@pytest.mark.parametrize("headers", ["C/I,C/O", "Briefing,Debrief"])
def test_other_names_of_report_and_release(load, headers):
    assert duties(load(TWO_LEGS.format(headers, "0415,", "0800,0900", ",1000"))) == [(255, 600)]


def test_local_times_find_their_airports_in_a_route_or_ask_for_them(load, refusal):
    table = "Pairing,Base,Date,STD,STA,{}\nA,BKK,2027-03-01,0830,1150,{}\nA,BKK,2027-03-01,1250,1410,{}\n"
    legs = load(table.format("Sector", "BKK-SIN", "SIN-BKK"), local_times=True).pairings[0].legs
    assert [(leg.origin, leg.arrival - leg.departure) for leg in legs] == [("BKK", 140), ("SIN", 140)]
    named = table.format("ADEP,ADES", "VTBS,WSSS", "WSSS,VTBS")
    assert "'ADEP' holds airports" in refusal(named, local_times=True)
    assert (
        load(named, local_times=True, columns={"from": "ADEP", "to": "ADES"}).pairings[0].legs[0].arrival
        == 650
    )
    assert "--local-times" in refusal(table.format("Block", "2:20", "2:20"))


def test_a_date_beside_two_clocks_is_asked_about_where_they_differ_in_date(load, refusal):
    table = "Pairing,From,To,Date,STD LT,STA LT,STD UTC,STA UTC\nA,BKK,HKT,2027-03-02,{}\n"
    early = table.format("06:30,07:50,23:30,00:50")
    assert "could be the date of 'STD UTC' or of 'STD LT'" in refusal(early)
    local = {"columns": {"departure_time": "STD LT", "arrival_time": "STA LT"}, "local_times": True}
    for text, options, report in (
        (early, local, "2027-03-02 05:30"),
        (early, {"columns": {"departure_time": "STD UTC"}}, "2027-03-03 05:30"),
        (table.format("08:30,09:50,01:30,02:50"), {}, "2027-03-02 07:30"),
    ):
        instance = load(text, **options)
        assert instance.time_label(instance.pairings[0].start) == report


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Pilots", "Ann/Bo"), ("Credit", "$120"), ("Rest facility", "Hotel"), ("Release", "v1"), ("Block", "A")],
)
def test_a_namesake_is_carried_along_unless_it_is_chosen(load, refusal, header, cell):
    table = TWO_LEGS.format(header, cell, "0800,0900", cell)
    assert load(table).pairings[0].extra == {header: cell}
    assert f"'{cell}' is not" in refusal(table, columns={"credit": header})


def test_sectors_may_be_a_route(load):
    table = "pairing,start,end,block,Sectors\nA,2027-03-01 07:00,2027-03-01 12:00,3,BKK-HKT-BKK\n"
    assert load(table).pairings[0].extra == {"Sectors": "BKK-HKT-BKK"}


def test_an_empty_column_of_weekdays_is_pointed_out(load):
    instance = load("pairing,valid_from,valid_to,weekdays,days,block\nA,2027-03-01,2027-03-03,,1,5\n")
    assert (len(instance.pairings), "gives no weekdays" in instance.notes[0]) == (3, True)


def test_a_longitude_may_have_a_typeset_minus(load):
    airports = [{"airport": "QQQ", "zone": "UTC", "longitude": "\u22127.5"}]
    instance = load("pairing,day,days,block\nA,1,1,5\n", airports=airports)
    assert instance.read_with["airports"][0]["longitude"] == -7.5
