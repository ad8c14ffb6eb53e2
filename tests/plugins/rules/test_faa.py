"""The preset faa-117 at its edges. Each value is worked from the text of the section named."""

from functools import partial

import pytest

from schedules import DAY, HOUR, PARIS, at, broken, day_trip, minutes_over, shift, work

over = partial(minutes_over, rules="faa-117")
faults = partial(broken, rules="faa-117")
edge = pytest.mark.parametrize("more", [0, 1])


@edge
@pytest.mark.parametrize("activity", ["flight", "standby", "airport-standby", "reserve"])
def test_ten_hours_of_rest_before_an_fdp_or_reserve(activity, more):
    before, after = day_trip(at(-1, "08:00"), 14 * HOUR), day_trip(at(0, "08:00") - more, HOUR, activity)
    assert over([after], history=[before], only="duty_rest") == more
    assert over([before, after], only="duty_rest") == more


def test_a_deadhead_needs_no_rest_before_it_and_a_long_one_as_much_after():
    line = [day_trip(0, 4 * HOUR), day_trip(5 * HOUR, 12 * HOUR, "deadhead")]
    assert over([*line, day_trip(29 * HOUR, HOUR)], only="duty_rest") == 0
    assert over([*line, day_trip(28 * HOUR, HOUR)], only="duty_rest") == HOUR


@edge
def test_60_fdp_hours_in_any_168_roll_by_the_minute(more):
    week = [day_trip(at(day, "08:00"), 12 * HOUR + 30, after=30) for day in range(5)]
    # As the last FDP adds a minute, the first loses one.
    last = day_trip(at(7, "08:00") - more, 12 * HOUR)
    assert over([*week, last], only="(c)(1)") == more
    earlier = [day_trip(each.start - 7 * DAY, 12 * HOUR) for each in week]
    assert over([day_trip(at(0, "08:00") - more, 5 * HOUR)], history=earlier, only="(c)(1)") == more


def test_the_window_is_168_true_hours_across_a_clock_change():
    week = [day_trip(at(day, "08:00", PARIS), 12 * HOUR) for day in (21, 22, 23, 24, 25, 28)]
    assert over(week, clock=PARIS, only="(c)(1)") == HOUR
    assert (
        over([day_trip(at(day, "08:00"), 12 * HOUR) for day in (21, 22, 23, 24, 25, 28)], only="(c)(1)") == 0
    )


@edge
def test_airport_standby_is_fdp_and_other_work_is_not(more):
    others = [
        day_trip(at(day), 12 * HOUR, kind) for day, kind in enumerate(("standby", "ground", "deadhead"))
    ]
    line = [day_trip(at(3), 50 * HOUR), day_trip(at(6), 10 * HOUR + more, "airport-standby")]
    assert over([*others, *line], only="(c)(1)") == more


@edge
def test_190_fdp_hours_and_100_flight_hours_in_672(more):
    last = day_trip(at(0, "10:00") - more, 5 * HOUR, block=5 * HOUR)
    assert over([last], history=[day_trip(at(-28, "10:00"), 190 * HOUR)], only="(c)(2)") == more
    assert over([last], history=[day_trip(at(-28, "10:00"), 6000, block=6000)], only="(b)(1)") == more


@edge
def test_1000_flight_hours_in_365_days(more):
    last = day_trip(0, 10 * HOUR + more, block=10 * HOUR + more)
    assert over([last], history=[day_trip(at(-364), 990 * HOUR, block=990 * HOUR)], only="(b)(2)") == more
    assert over([last], history=[day_trip(at(-365), 990 * HOUR, block=990 * HOUR)], only="(b)(2)") == 0


@edge
def test_an_fdp_starts_up_to_138_hours_after_30_free_ones_and_may_end_later(more):
    days = [day_trip(at(day, "06:00"), 4 * HOUR) for day in range(6)]
    assert over([*days, day_trip(at(6) + more, 9 * HOUR)], only="25(b)") == more
    assert over([*days, day_trip(at(6, "06:00"), 9 * HOUR, "ground")], only="25(b)") == 0


@edge
def test_a_layover_of_30_hours_will_do(more):
    trip = work("A", shift(at(3, "06:00"), 4 * HOUR), shift(at(4, "16:00") - more, HOUR))
    days = [day_trip(at(day, "06:00"), 4 * HOUR) for day in (0, 1, 2, 5, 6, 7)]
    assert bool(faults([*days, trip], only="25(b)")) == bool(more)


def far(degrees, away_minutes, back=7 * DAY + 16 * HOUR):
    out = shift(back - away_minutes, 8 * HOUR, longitude_difference=degrees, time_difference=5 * HOUR)
    return work("far", out, shift(back - 8 * HOUR, 8 * HOUR, longitude_difference=0.0, time_difference=0))


@edge
def test_56_hours_with_three_nights_after_a_long_far_trip(more):
    def rested_until(trip, *when):
        return over([trip, day_trip(at(*when) - more, HOUR)], only="25(d)")

    assert rested_until(far(61, 168 * HOUR + 1), 10, "07:00") == more
    assert rested_until(far(-61, 170 * HOUR, at(8, "01:00")), 10, "09:00") == more
    assert rested_until(far(61, 170 * HOUR, at(8, "01:01")), 11, "07:00") == more
    assert rested_until(far(60, 170 * HOUR), 8, "07:00") == rested_until(far(61, 168 * HOUR), 8, "07:00") == 0


@edge
def test_back_from_another_theater_only_short_fdps_until_36_hours_of_rest(more):
    assert len(faults([far(90, 80 * HOUR), day_trip(at(9, "04:00") - more, 9 * HOUR)], only="13(b)")) == more
    assert len(faults([far(90, 80 * HOUR), day_trip(at(8, "08:00"), 510 + more)], only="13(b)")) == more
    assert not faults([far(90, 40 * HOUR), day_trip(at(8, "08:00"), 12 * HOUR)], only="13(b)")


@pytest.mark.parametrize(
    ("fourth", "minutes", "legal"),
    [
        ((3, "05:59"), 60, False),
        ((3, "06:00"), 60, True),
        ((2, "23:00"), 180, True),  # lands at 02:00
        ((2, "23:00"), 181, False),
    ],
)
def test_three_night_fdps_in_a_row(fourth, minutes, legal):
    nights = [day_trip(at(day, "01:00"), 6 * HOUR) for day in range(3)]
    assert bool(faults([*nights, day_trip(at(*fourth), minutes)], only="117.27")) != legal
    earlier = [day_trip(each.start - 2 * DAY, 6 * HOUR) for each in nights]
    line = [earlier[2], day_trip(at(*fourth) - 2 * DAY, minutes)]
    assert bool(faults(line, history=earlier[:2], only="117.27")) != legal


@edge
def test_24_hours_or_an_fdp_by_day_end_the_run(more):
    nights = [day_trip(at(day, "01:00"), 3 * HOUR) for day in range(3)]
    assert len(faults([*nights, day_trip(at(3, "04:00") - more, HOUR)], only="117.27")) == more
    by_day = day_trip(at(2, "14:00"), HOUR, "ground" if more else "flight")
    assert len(faults([*nights, by_day, day_trip(at(3, "02:00"), HOUR)], only="117.27")) == more


@edge
def test_short_call_reserve_lasts_14_hours(more):
    assert (
        over([day_trip(0, 14 * HOUR + more, "standby"), day_trip(2 * DAY, DAY, "reserve")], only="21(c)")
        == more
    )


@edge
@pytest.mark.parametrize(
    ("time", "terms", "hours"),
    [
        ("03:59", {}, 9),
        ("04:00", {"sectors": 4}, 10),
        ("05:00", {"sectors": 5}, 11.5),
        ("06:59", {"sectors": 3}, 12),
        ("07:00", {"sectors": 2}, 14),
        ("12:00", {"sectors": 8}, 11.5),
        ("21:59", {"sectors": 6}, 9),
        ("23:00", {"sectors": 3}, 10),
        ("07:00", {"pilots": 4, "rest_class": 1}, 19),
        ("05:59", {"pilots": 3, "rest_class": 2}, 14),
        ("13:00", {"pilots": 4}, 14.5),
        ("13:00", {"pilots": 4, "rest_class": 1, "sectors": 4}, 12),
    ],
)
def test_tables_b_and_c(time, terms, hours, more):
    assert len(faults([day_trip(at(0, time), round(hours * HOUR) + more, **terms)], only="fdp_table")) == more


@edge
@pytest.mark.parametrize(("rest", "hours"), [(24, 11.5), (35, 8.5), (36, 12)])
def test_in_another_theater_it_is_30_minutes_less_until_36_hours_of_rest(rest, hours, more):
    out = shift(at(0, "06:00"), 10 * HOUR, longitude_difference=150.0, time_difference=10 * HOUR)
    back = shift(at(0, "16:00") + rest * HOUR, round(hours * HOUR) + more)
    assert len(faults([work("A", out, back)], only="fdp_table")) == more


@edge
@pytest.mark.parametrize(
    ("time", "pilots", "hours"),
    [("04:59", 2, 8), ("05:00", 2, 9), ("19:59", 2, 9), ("20:00", 2, 8), ("20:00", 3, 13), ("08:00", 4, 17)],
)
def test_table_a(time, pilots, hours, more):
    duty = day_trip(at(0, time), 19 * HOUR, block=hours * HOUR + more, sectors=2, pilots=pilots)
    assert len(faults([duty], only="117.11")) == more


@edge
def test_ten_hours_on_a_layover_unless_only_a_deadhead_follows(more):
    first = shift(0, 12 * HOUR)
    assert len(faults([work("A", first, shift(22 * HOUR - more, HOUR))], only="layover")) == more
    assert not faults([work("A", first, shift(20 * HOUR, HOUR, "deadhead"))], only="layover")
