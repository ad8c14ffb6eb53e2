from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from rosterx import Duty, Leg, Pairing
from rosterx._model.clock import clock_of, hours_by_day
from rosterx._model.moving import moved

DAY = 1440
PARIS = clock_of(date(2027, 3, 27), 60, ZoneInfo("Europe/Paris"))


@pytest.mark.parametrize("name", ["Europe/Paris", "America/Santiago", "Australia/Lord_Howe", "Asia/Bangkok"])
def test_the_wall_is_what_the_zone_shows(name):
    zone, zero = ZoneInfo(name), datetime(2027, 1, 1, tzinfo=UTC)
    clock = clock_of(zero.date(), 0, zone)
    for minute in range(-400 * DAY, 400 * DAY, 97):
        shown = (zero + timedelta(minutes=minute)).astimezone(zone).replace(tzinfo=UTC)
        assert timedelta(minutes=clock.wall(minute)) == shown - zero
    for day in range(-400, 400):
        assert (clock.day(clock.minute(day) - 1), clock.day(clock.minute(day))) == (day - 1, day)


def test_a_time_that_is_skipped_or_comes_twice():
    assert PARIS.minute(1, 150) == PARIS.minute(1, 180) == DAY + 120
    autumn = clock_of(date(2027, 10, 31), 120, ZoneInfo("Europe/Paris"))
    assert (autumn.minute(0, 150), autumn.minute(0, 180), autumn.minute(1)) == (150, 240, DAY + 60)


def test_the_day_of_a_clock_change_has_23_hours():
    assert hours_by_day([(0, 3 * DAY)], 0, 3 * DAY, clock=PARIS) == (24, 23, 24, 1)


def test_on_another_clock_hours_fall_on_other_days():
    start = 3 * DAY + 21 * 60 + 30
    pairing = Pairing(
        id="A",
        start=start,
        end=start + 140,
        workload=1,
        perdiem=1,
        block_by_day=(1.0,),
        duty_by_day=(140 / 60,),
        last_duty_minutes=140,
        legs=(Leg(departure=start + 60, arrival=start + 120),),
        duties=(Duty(report=start, release=start + 140, fdp_end=start + 120, sectors=1),),
    )
    local = moved(pairing, PARIS)
    assert (local.last_day, local.block_by_day, local.duty_by_day) == (4, (0.5, 0.5), (1.5, 50 / 60))
    assert moved(pairing, pairing.clock, -7 * DAY, -7).duties[0].fdp_end == start + 120 - 7 * DAY
