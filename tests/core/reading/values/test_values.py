"""Numbers, dates and clocks: read rightly, or asked about, never guessed."""

from datetime import date

import pytest

import rosterx

DAY = 1440


def one_leg(departure, arrival=None):
    return f"pairing;departure;arrival\nA;{departure};{arrival or '2026-03-14 23:00'}\n"


@pytest.mark.parametrize(
    "text",
    [
        *("2026-03-14T20:05:30", "2026/3/14 20.05", "20260314T2005", "14/03/2026 20:05", "3/14/2026 8:05 PM"),
        *("14.03.26 20h05", "14MAR26 2005", "Sat, 14 March 2026, 20:05", "Mar 14th, 2026 8:05pm"),
        *("14/03/2569 20:05", "2569-03-14 20:05", "14 มี.ค. 2569 20.05 น.", "๑๔ มีนาคม พ.ศ. ๒๕๖๙ ๒๐:๐๕"),
        *("46095.8368055556", "2026-03-14 20:04:59.999"),
    ],
)
def test_date_spellings(load, text):
    instance = load(one_leg(text))
    assert (instance.start, instance.pairings[0].legs[0].departure) == (date(2026, 3, 14), 20 * 60 + 5)


def test_a_buddhist_leap_day(load):
    assert load(one_leg("29/02/2567 08:00", "29/02/2567 24:00")).start == date(2024, 2, 29)


@pytest.mark.parametrize(
    "text", ["2026-02-30 08:00", "2026-03-14", "2026-03-14 25:00", "14/03/69 08:00", "soon"]
)
def test_bad_dates(refusal, text):
    assert f"row 2, column departure: '{text}'" in refusal(one_leg(text))


@pytest.mark.parametrize(
    "table",
    [
        "pairing,Dep Date,Dep Time,Arr Date,Arr Time\nA,14/03/2026,22:00,15/03/2026,01:30\n",
        "pairing,departure,departure time,arrival,arrival time\n"
        "A,2026-03-14 00:00:00,22:00,2026-03-15 00:00:00,1:30\n",
        "pairing,date,Departure,STD,Arrival,STA\nA,2026-03-14,BKK,2200,SIN,0130\n",
        "pairing,date,departure,arrival\nA,2026-03-14,22:00,01:30+1\n",
        "pairing,departure,arrival\nA,2026-03-14 22:00,01:30\n",
    ],
)
def test_date_and_time_in_separate_columns(load, table):
    leg = load(table).pairings[0].legs[0]
    assert (leg.departure, leg.arrival) == (22 * 60, DAY + 90)


def test_an_ambiguous_date_needs_a_clue_or_the_option(load, refusal):
    table = one_leg("03/04/2026 08:00", "03/04/2026 10:00")
    assert "3 April 2026 or 4 March 2026. Give --date-order" in refusal(table)
    assert load(table, date_order="mdy").start == date(2026, 3, 4)
    clued = table + "B;13/04/2026 08:00;13/04/2026 10:00\n"
    assert load(clued).start == date(2026, 4, 3)
    assert "'13/04/2026 08:00' does not fit the mdy order" in refusal(clued, date_order="mdy")
    assert "does not fit" in refusal(clued + "C;04/14/2026 08:00;04/14/2026 10:00\n")


def test_a_short_year_that_might_come_first_is_pointed_out(load):
    table = one_leg("26-03-04 08:00", "26-03-04 10:00")
    assert "--date-order ymd" in load(table).notes[0]
    assert load(table, date_order="ymd").start == date(2026, 3, 4)


def test_an_ambiguous_number_needs_a_clue_or_the_option(load, refusal):
    def perdiem(table, **options):
        return load(table, **options).pairings[0].perdiem

    table = "pairing;day;days;block;perdiem\na;1;1;{};1,234\n"
    assert "'1,234' could be 1.234 or 1234. Give --decimal" in refusal(table.format(2))
    assert perdiem(table.format(2), decimal="point") == perdiem(table.format("2.5")) == 1234
    assert perdiem(table.format(2), decimal="comma") == perdiem(table.format("2,5")) == 1.234
    assert perdiem("pairing,day,days,block,perdiem\na,1,1,2,1.234\n") == 1.234
    assert "--decimal" in refusal('pairing,day,days,block,perdiem\na,1,1,2,"1,234"\n')
    assert "does not fit" in refusal(table.format(2) + "b;1;1;2;7.5\n", decimal="comma")


def test_offsets_are_converted_to_the_first_departures(load):
    instance = load(one_leg("2026-03-14 22:00+07:00", "2026-03-15T06:00+09:00"))
    assert (instance.utc_offset_minutes, instance.pairings[0].block_by_day) == (420, (2, 4))


def test_times_with_and_without_offsets_need_a_zone(load, refusal):
    table = one_leg("2026-03-14 15:00Z", "2026-03-14 23:00")
    assert "--timezone" in refusal(table)
    assert load(table, timezone="Asia/Bangkok").pairings[0].block_hours == 1


@pytest.mark.parametrize(("day", "cause"), [("2026-03-29", "does not exist"), ("2026-10-25", "comes twice")])
def test_a_time_inside_a_clock_change_is_refused(refusal, day, cause):
    assert cause in refusal(one_leg(f"{day} 02:30", f"{day} 09:00"), timezone="Europe/Paris")


def broken_rules(instance):
    return [
        breach.rule for breach in rosterx.check(instance, [(p.id, "1") for p in instance.pairings]).breaches
    ]


@pytest.mark.parametrize(
    ("eve", "report", "broken"),
    [
        ("2026-03-28", "2026-03-29 07:00", []),
        ("2026-03-28", "2026-03-29 06:59", ["rest"]),
        ("2026-10-24", "2026-10-25 05:00", []),
        ("2026-10-24", "2026-10-25 04:59", ["rest"]),
    ],
)
def test_rest_is_elapsed_time_across_a_clock_change(load, eve, report, broken):
    table = f"pairing,start,end,block\nA,{eve} 16:00,{eve} 22:00,4\nB,{report},{report[:10]} 12:00,3\n"
    assert broken_rules(load(table, rules="thai", timezone="Europe/Paris")) == broken


@pytest.mark.parametrize(("rule", "hours"), [("block_limit", 6), ("duty_limit", 7.5)])
@pytest.mark.parametrize(
    ("departure", "arrival", "zone"),
    [
        ("2026-03-28 23:00", "2026-03-29 06:0{}", "Europe/Paris"),
        ("2026-10-24 23:00", "2026-10-25 04:0{}", "Europe/Paris"),
        ("2026-03-28 23:00+01:00", "2026-03-29 06:0{}+02:00", None),
    ],
)
def test_limits_count_elapsed_time_across_a_clock_change(load, rule, hours, departure, arrival, zone):
    options = {"rules": {rule: [{"days": 7, "hours": hours}]}, "timezone": zone}
    on_the_limit, over = (load(one_leg(departure, arrival.format(minute)), **options) for minute in (0, 1))
    assert (len(broken_rules(on_the_limit)), len(broken_rules(over))) == (0, 1)


def test_a_time_that_has_lost_its_zeros_is_read_only_among_others_like_it(load, refusal):
    leg = load("Trip,Date,Block Off,Block On\nA,2026-03-14,45,200\n", report_minutes=0).pairings[0].legs[0]
    assert (leg.departure, leg.arrival) == (45, 120)
    assert "'8' is not a date or time" in refusal("Trip,Date,Out,In\nA,2026-03-14,8,10:00\n")


@pytest.mark.parametrize(
    "table",
    [
        one_leg("2026-03-14 08:00+7", "2026-03-14 10:00+7"),
        one_leg("2026-03-14 08:00+1", "2026-03-14 10:00+1"),
        "pairing,date,std,sta\nA,2026-03-14,08:00+7,10:00+7\n",
        "pairing,date,std,sta\nA,2026-03-14,08:00,10:00+7\n",
    ],
)
def test_a_suffix_that_may_be_days_or_an_offset_is_asked_about(refusal, table):
    assert "offset" in refusal(table)


def test_an_overnight_arrival_is_not_looked_up_on_the_day_the_clocks_change(load):
    table = "pairing,date,departure,arrival\nB,2027-03-28,22:00,02:30\n"
    assert load(table, timezone="Europe/Paris").pairings[0].block_hours == 4.5
