"""The preset easa at its edges. Each value is worked from the text of the section named."""

from dataclasses import replace
from functools import partial

import pytest

from schedules import DAY, HOUR, PARIS, PLAIN, at, broken, day_trip, minutes_over, shift, work

over = partial(minutes_over, rules="easa")
faults = partial(broken, rules="easa")
edge = pytest.mark.parametrize("more", [0, 1])


def office(day, hours, time="08:00"):
    return day_trip(at(day, time), round(hours * HOUR), "ground")


@edge
def test_rest_at_base_is_12_hours_or_the_duty_before(more):
    assert (
        over([day_trip(at(0, "12:00"), 8 * HOUR), day_trip(at(1, "08:00") - more, HOUR)], only="235(a))")
        == more
    )
    long = day_trip(at(0, "06:00"), 13 * HOUR + 30, after=30)
    assert over([long, day_trip(at(1, "09:00") - more, HOUR)], only="235(a))") == more


@edge
def test_rest_counts_from_history_from_ground_duties_and_in_true_hours(more):
    flight = day_trip(at(0, "10:00") - more, HOUR)
    assert over([flight], history=[day_trip(at(-1, "14:00"), 8 * HOUR)], only="235(a))") == more
    assert over([flight], ground=[office(-1, 8, "14:00")], only="235(a))") == more
    # The night of the clock change is an hour short: 20:00 to 09:00 is 12 hours.
    line = [day_trip(at(26, "19:00", PARIS), HOUR), day_trip(at(27, "09:00", PARIS) - more, HOUR)]
    assert over(line, clock=PARIS, only="235(a))") == more


@edge
def test_work_on_the_ground_needs_no_rest_before_it_but_lengthens_the_duty(more):
    flown, deadhead = day_trip(at(0, "06:00"), 10 * HOUR), day_trip(at(0, "16:00"), 4 * HOUR, "deadhead")
    assert over([flown, deadhead, day_trip(at(1, "10:00") - more, HOUR)], only="235(a))") == more


def test_standby_needs_rest_after_it_and_reserve_none():
    flight = day_trip(at(1, "06:00"), HOUR)
    assert over([day_trip(at(0, "12:00"), 8 * HOUR, "standby"), flight], only="235(a))") == 2 * HOUR
    assert over([day_trip(at(0, "06:00"), DAY, "reserve"), flight], only="235(a))") == 0


@edge
@pytest.mark.parametrize(
    ("days", "hours", "section"), [(7, 60, "(a)(1)"), (14, 110, "(a)(2)"), (28, 190, "(a)(3)")]
)
def test_duty_hours_in_calendar_days(days, hours, section, more):
    earlier = work("long", shift(at(1 - days), (hours - 2) * HOUR, "ground"))
    # Of this duty, only what lies before midnight shares a window with all of that one.
    last = day_trip(at(0, "22:00") - more, 5 * HOUR)
    assert over([last], history=[earlier], only=section) == more


@edge
def test_standby_counts_a_quarter_airport_standby_in_full_and_reserve_nothing(more):
    line = [day_trip(at(day, "06:00"), 12 * HOUR) for day in range(4)]
    line += [day_trip(at(4, "06:00"), 16 * HOUR, "standby"), day_trip(at(5), DAY, "reserve")]
    assert (
        over([*line, day_trip(at(6, "06:00"), 8 * HOUR + more, "airport-standby")], only="210(a)(1)") == more
    )


def flown(day, hours, more=0):
    return day_trip(at(day), hours * HOUR + more, block=hours * HOUR + more)


@edge
def test_flight_hours_in_28_days(more):
    assert over([flown(0, 10, more)], history=[flown(-27, 90)], only="210(b)(1)") == more
    assert over([flown(0, 10, more)], history=[flown(-28, 90)], only="210(b)(1)") == 0


@edge
def test_flight_hours_in_a_calendar_year_and_in_12_calendar_months(more):
    new_year, last_april = -59, -334
    assert over([flown(30, 10, more)], history=[flown(new_year, 890)], only="210(b)(2)") == more
    assert over([flown(30, 10, more)], history=[flown(new_year - 1, 890)], only="210(b)(2)") == 0
    assert over([flown(30, 10, more)], history=[flown(last_april, 990)], only="210(b)(3)") == more
    # A day later it is April again, and last April has dropped out.
    assert over([flown(31, 10, more)], history=[flown(last_april, 990)], only="210(b)(3)") == 0


def daily(days, time="09:00", hours=4, clock=PLAIN):
    return [day_trip(at(day, time, clock), hours * HOUR) for day in days]


@edge
def test_the_last_duty_finishes_within_168_hours_of_a_recovery_rest(more):
    last = day_trip(at(7, "07:00"), 2 * HOUR + more)
    assert over([*daily(range(7)), last], only="recovery") == more
    shifted = day_trip(at(2, "07:00"), 2 * HOUR + more)
    assert over([*daily(range(2)), shifted], history=daily(range(-5, 0)), only="recovery") == more


@pytest.mark.parametrize(
    ("release", "report", "recovers"),
    [
        ("19:00", (2, "07:00"), True),
        ("19:01", (2, "07:00"), False),  # a minute under 36 hours
        ("12:00", (2, "06:00"), True),
        ("12:00", (2, "05:59"), False),  # the second night has 7:59
        ("24:00", (2, "12:00"), True),
        ("24:01", (2, "23:00"), False),  # the first night has 7:59
    ],
)
def test_a_recovery_rest_is_36_hours_with_two_local_nights(release, report, recovers):
    before = shift(at(3, release) - HOUR, HOUR)
    after = shift(at(3 + report[0], report[1]), HOUR)
    around = [*daily(range(3)), *daily(range(6, 9), "12:00")]
    assert bool(faults([*around, work("A", before), work("B", after)], only="recovery")) != recovers
    assert bool(faults([*around, work("layover", before, after)], only="recovery")) != recovers


@pytest.mark.parametrize(("report", "recovers"), [("07:00", True), ("06:59", False)])
def test_a_local_night_is_eight_true_hours_when_the_clocks_go_forward(report, recovers):
    line = [*daily(range(22, 26), clock=PARIS), day_trip(at(27, report, PARIS), HOUR)]
    assert bool(faults([*line, *daily(range(28, 31), clock=PARIS)], clock=PARIS, only="recovery")) != recovers


@edge
def test_after_four_disruptive_duties_it_takes_60_hours(more):
    later = [day_trip(at(5, "22:00") - more, HOUR), *daily(range(6, 9), "14:00")]
    assert bool(faults([*daily(range(4), "06:00"), *later], only="recovery")) == bool(more)
    assert not faults([*daily([0], "07:00"), *daily(range(1, 4), "06:00"), *later], only="recovery")


@pytest.mark.parametrize(
    ("release", "report", "legal"),
    [
        ((0, "23:59"), (1, "06:00"), True),
        ((1, "00:00"), (1, "06:59"), False),
        ((1, "00:00"), (1, "07:00"), True),
        ((1, "01:59"), (2, "05:59"), False),
        ((1, "01:59"), (2, "06:00"), True),
        ((1, "04:00"), (2, "05:00"), False),
        ((1, "04:00"), (2, "04:59"), True),
    ],
)
def test_a_local_night_lies_between_a_late_finish_or_night_duty_and_an_early_start(release, report, legal):
    late, early = day_trip(at(*release) - 4 * HOUR, 4 * HOUR), day_trip(at(*report), HOUR)
    assert bool(faults([late, early], only="early_start")) != legal
    past, first = (day_trip(each.start - report[0] * DAY, each.end - each.start) for each in (late, early))
    assert bool(faults([first], history=[past], only="early_start")) != legal


def test_the_early_type_has_other_hours():
    rules = {"early_start": {"schedule": "early"}}
    late = day_trip(at(0, "20:00"), 3 * HOUR)
    assert broken([late, day_trip(at(1, "05:59"), HOUR)], rules)
    assert not broken([late, day_trip(at(1, "06:00"), HOUR)], rules)


def far(hours, days, day=0):
    out = shift(at(day, "10:00"), 4 * HOUR, time_difference=round(hours * HOUR))
    return work(
        f"far{day}", out, shift(at(day, "10:00") + round(days * DAY) - 4 * HOUR, 4 * HOUR, time_difference=0)
    )


@edge
@pytest.mark.parametrize(
    ("hours", "days", "nights"),
    [(4, 1, 2), (6, 2, 2), (-6, 3, 3), (6.5, 2, 3), (9, 3, 3), (9, 4, 4), (-10, 3, 4), (12, 4, 5)],
)
def test_local_nights_at_base_after_a_time_difference(hours, days, nights, more):
    assert (
        over([far(hours, days), day_trip(at(days + nights, "06:00") - more, HOUR)], only="235(b)(3)") == more
    )


def test_under_four_hours_of_difference_asks_nothing():
    assert not faults([far(3.5, 5), day_trip(at(5, "11:00"), HOUR)], only="235(b)(3)")


@pytest.mark.parametrize(
    ("first", "second", "legal"), [(6, -4, False), (-4, 6, False), (5, -5, True), (7, 7, True)]
)
def test_three_nights_between_an_eastward_and_a_westward_trip(first, second, legal):
    assert bool(faults([far(first, 1), far(second, 1, 3)], only="east_west")) != legal
    assert not faults([far(first, 1), far(second, 1, 4)], only="east_west")


def test_seven_free_days_in_a_calendar_month():
    assert not faults(daily(range(7, 31)), only="7 a month")
    (breach,) = faults([*daily(range(7, 31)), day_trip(at(6, "23:59"), 2, "standby")], only="7 a month")
    assert (breach.amount, breach.first_day, breach.last_day) == (1, 0, 30)
    assert not faults(daily(range(7, 54)), only="7 a month")
    assert [each.first_day for each in faults(daily(range(7, 55)), only="7 a month")] == [31]
    assert faults(daily(range(8, 31)), ground=[office(0, 8), office(1, 8)], only="7 a month")


def test_twice_a_month_two_local_days():
    def without(*free):
        return daily(day for day in range(31) if day not in free)

    assert not faults(without(0, 1, 29, 30), only="2 x 2")
    assert not faults(without(10, 11, 12, 13), only="2 x 2")
    assert faults(without(10, 11, 12, 20, 22, 30), only="2 x 2")


def test_96_free_days_in_a_calendar_year():
    year = [work("long", shift(at(-59), 59 * DAY, "reserve"))]
    assert not faults([day_trip(0, 210 * DAY, "reserve")], history=year, only="96 a year")
    assert faults([day_trip(0, 210 * DAY + 1, "reserve")], history=year, only="96 a year")


@edge
def test_standby_lasts_16_hours_even_when_pairings_are_trusted(more):
    assert over([day_trip(0, 16 * HOUR + more, "standby")], only="standby_limit", trust=True) == more


@pytest.mark.parametrize(("sectors", "second", "legal"), [(4, 1, True), (5, 1, False), (5, 2, True)])
def test_night_fdps_in_a_row_have_four_sectors(sectors, second, legal):
    line = [day_trip(at(0, "01:00"), 4 * HOUR, sectors=sectors), day_trip(at(second, "04:59"), HOUR)]
    assert bool(faults(line, only="night_run")) != legal


@edge
@pytest.mark.parametrize(
    ("time", "sectors", "limit"),
    [
        ("06:00", 2, "13:00"),
        ("13:29", 3, "12:30"),
        ("13:30", 1, "12:45"),
        ("16:59", 4, "10:15"),
        ("17:00", 2, "11:00"),
        ("04:59", 5, "09:30"),
        ("05:00", 1, "12:00"),
        ("05:59", 9, "09:15"),
        ("23:00", 10, "09:00"),
    ],
)
def test_the_longest_fdp(time, sectors, limit, more):
    duty = day_trip(at(0, time), at(0, limit) + 30 + more, sectors=sectors, after=30)
    assert len(faults([duty], only="fdp_table")) == more


@edge
@pytest.mark.parametrize(
    ("pilots", "rest_class", "sectors", "block", "hours"),
    [(3, 0, 1, 9, 14), (3, 1, 3, 9, 16), (4, 2, 2, 9, 16), (4, 1, 1, 10, 18), (4, 1, 4, 9, 12)],
)
def test_extra_pilots_lengthen_it(pilots, rest_class, sectors, block, hours, more):
    terms = {"pilots": pilots, "rest_class": rest_class, "sectors": sectors, "block": block * HOUR}
    assert len(faults([day_trip(at(0, "08:00"), hours * HOUR + more, **terms)], only="fdp_table")) == more


@edge
@pytest.mark.parametrize(("elapsed", "hours"), [(47, 13), (49, 11), (71, 11), (72, 12.5)])
def test_six_hours_east_the_table_is_read_at_base_then_not_at_all_then_there(elapsed, hours, more):
    out = shift(at(0, "08:00"), 8 * HOUR, time_difference=6 * HOUR)
    back = shift(at(0, "08:00") + elapsed * HOUR, round(hours * HOUR) + more)
    assert len(faults([work("A", out, back)], only="fdp_table")) == more


@edge
@pytest.mark.parametrize(
    ("duty", "terms", "rest"),
    [
        (8, {}, 10),
        (11, {}, 11),
        (8, {"to": "HUB"}, 12),
        (8, {"time_difference": 240}, 14),
        (8, {"pilots": 3}, 14),
    ],
)
def test_rest_on_a_layover(duty, terms, rest, more):
    first = shift(at(0, "08:00"), duty * HOUR, **terms)
    trip = replace(work("A", first, shift(at(0, "08:00") + (duty + rest) * HOUR - more, HOUR)), base="HUB")
    assert len(faults([trip], only="layover")) == more
