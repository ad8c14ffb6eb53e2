"""Day, timed and leg tables give the figures that the docs define."""

from datetime import date

import pytest

import rosterx

DAY = 1440
DAYS = "pairing,day,days,block_hours,workload,perdiem\n"
LEGS = """pairing,flight,from,to,departure,arrival,deadhead,fleet
0001,X1,BKK,NRT,2026-03-01 22:00,2026-03-02 04:00,no,A350
B,X9,BKK,CNX,2026-03-01 08:00,2026-03-01 09:00,,A320
0001,X3,HKG,BKK,2026-03-02 17:00,2026-03-02 20:00,yes,A330
0001,X2,NRT,HKG,2026-03-02 12:00,2026-03-02 16:00,no,A350
"""


def test_legs_make_duties_and_block_hours_split_at_midnight(load):
    instance = load(LEGS)
    pairing, other = instance.pairings
    assert (pairing.id, other.id, instance.start, instance.days) == ("0001", "B", date(2026, 3, 1), 2)
    assert (pairing.start, pairing.end) == (21 * 60, DAY + 20 * 60 + 30)
    assert pairing.block_by_day == (2, 8)  # The deadhead's three hours do not count.
    assert pairing.duty_by_day == (3, 4.5 + 9.5)  # A gap of exactly eight hours starts a new duty.
    assert pairing.last_duty_minutes == 570
    assert (pairing.workload, pairing.perdiem) == (10, 23.5)
    assert [(leg.flight, leg.origin, leg.deadhead) for leg in pairing.legs] == [
        ("X1", "BKK", False),
        ("X2", "NRT", False),
        ("X3", "HKG", True),
    ]
    assert pairing.extra == {"fleet": "A350, A330"}


def test_the_figures_of_a_duty_can_be_set(load):
    pairing = load(LEGS, report_minutes=90, release_minutes=0, duty_gap_hours=8.1, perdiem_rate=2).pairings[0]
    assert (pairing.start, pairing.end) == (20 * 60 + 30, DAY + 20 * 60)
    assert pairing.last_duty_minutes == pairing.end - pairing.start
    assert pairing.perdiem == 47


def test_a_report_before_midnight_begins_the_period_and_is_pointed_out(load):
    instance = load("pairing,departure,arrival\nA,2026-03-01 00:30,2026-03-01 02:00\n")
    assert instance.start == date(2026, 2, 28)
    assert instance.pairings[0].block_by_day == (0, 1.5)
    assert "Day 1 is 2026-02-28" in instance.notes[0]


def test_a_timed_table_spreads_block_hours_over_the_time_away(load):
    one, two = load(
        "pairing,start,end,block_hours,last_duty_hours,duty_hours\n"
        "A,2026-03-01 18:00,2026-03-02 18:00,8,7.1,12\nB,2026-03-03 14:00,2026-03-04 00:00,5,,\n"
    ).pairings
    assert (one.block_by_day, one.duty_by_day, one.last_duty_minutes) == (pytest.approx((2, 6)), (3, 9), 426)
    assert (two.block_by_day, two.duty_by_day, two.last_duty_minutes) == ((5,), (10,), 600)


def test_a_cut_is_pro_rata_and_the_largest_values_come_before_it(load):
    instance = load(DAYS + "a,1,1,2,10,100\nb,3,4,12,40,400\n", days=3)
    cut = instance.pairings[1]
    assert (cut.start, cut.end, cut.block_by_day) == (2 * DAY, 6 * DAY, (3, 3, 3, 3))
    assert (cut.workload, cut.perdiem) == (10, 100)
    assert (instance.largest_workload, instance.largest_perdiem) == (40, 400)
    assert load(DAYS + "b,3,4,12,40,400\n").days == 6


def test_a_pairing_past_the_period_is_cut_for_fairness_only(load):
    instance = load(LEGS, days=1)
    cut = instance.pairings[0]
    assert (cut.workload, cut.perdiem) == (2, pytest.approx(3))
    whole = load(LEGS).pairings[0]
    assert (cut.end, cut.block_by_day, cut.legs) == (whole.end, whole.block_by_day, whole.legs)
    assert cut.last_day == 1


def test_a_pairing_outside_the_period_is_never_dropped(refusal):
    assert "row 2, column day: '4' is after the period's 3 days" in refusal(DAYS + "a,4,1,1,1,1\n", days=3)
    assert "before --start 2026-03-02" in refusal(LEGS, start="2026-03-02")


def test_a_day_table_may_have_dates(load):
    instance = load("pairing,date,days,block_hours\na,3 Mar 2026,2,4\nb,1 Mar 2026,1,1\n")
    assert (instance.start, instance.pairings[0].first_day) == (date(2026, 3, 1), 2)
    assert any("with no workload given" in note for note in instance.notes)


def test_the_thesis_forms_give_the_bundled_pairings(load):
    def figures(instance):
        return [(p.id, p.start, p.end, p.block_by_day, p.workload, p.perdiem) for p in instance.pairings]

    expected = figures(rosterx.load())[:4]
    printed = (
        "Pairing No.,Day,DepFlt,"
        "Total Block Time,Adjusted ArrDay-DepDay,ArrDay-DepDay,TTL THB,Workload Score\n"
        "1,1,315,8.92,1,1,4795.76,45.92\n2,1,403,4.58,0,0,1993.66,32.58\n"
        "3,1,465,18.33,2,1,10698.12,67.33\n4,1,477,18.60,3,2,10698.12,67.60\n"
    )
    headerless = (
        "1|2|8.92|4795.76|45.92\n1|1|4.58|1993.66|32.58\n\n1|2|18.33|10698.12|67.33\n1|3|18.6|10698.12|67.6\n"
    )
    assert figures(load(printed)) == figures(load(headerless)) == expected


def test_a_fault_in_the_headerless_form_names_its_own_line(refusal):
    assert "row 2, column block: 'x'" in refusal("1|2|8|4|4\n1|1|x|1|3\n")


@pytest.mark.parametrize(
    ("cell", "needs"),
    [
        ("IM:1 Y:6", (("IM", 1), ("Y", 6))),
        ("IM; Y = 2; R:0", (("IM", 1), ("Y", 2))),
        ("Captain:1 First Officer:2", (("Captain", 1), ("First Officer", 2))),
        ("3", (("", 3),)),
        ("", (("", 1),)),
    ],
)
def test_needs(load, cell, needs):
    assert load(f"pairing,day,days,block,needs\na,1,1,1,{cell}\n").pairings[0].needs == needs


@pytest.mark.parametrize(
    "cell", ["IM:x", "IM:1 im:2", "IM:0", "2 IM 3", "Y:-1", "Y:1.5", "Y:9999", "IM:1 " * 60 + ":"]
)
def test_bad_needs(refusal, cell):
    assert "row 2, column needs" in refusal(f"pairing,day,days,block,needs\na,1,1,1,{cell}\n")


def test_a_whole_pairings_value_may_stand_on_any_of_its_legs_but_must_agree(load, refusal):
    table = (
        "pairing,departure,arrival,perdiem\n"
        "A,2026-03-01 08:00,2026-03-01 09:00,{}\nA,2026-03-01 10:00,2026-03-01 11:00,700\n"
    )
    assert load(table.format("")).pairings[0].perdiem == load(table.format(700)).pairings[0].perdiem == 700
    assert "row 3, column perdiem: '700' differs from '5' in row 2" in refusal(table.format(5))


def test_a_flight_duty_period_ends_with_the_last_operated_flight(load):
    first, second = load(LEGS).pairings[0].duties
    assert (first.report, first.release, first.fdp_minutes, first.sectors) == (21 * 60, DAY + 270, 420, 1)
    assert (second.fdp_end, second.release, second.sectors) == (DAY + 16 * 60, DAY + 20 * 60 + 30, 1)
