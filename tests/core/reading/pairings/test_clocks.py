"""Days begin at local midnight at each base."""

from datetime import date

PARIS = (
    "pairing,departure,arrival\nA,2027-03-20 08:00,2027-03-20 10:00\nB,2027-03-29 21:00,2027-03-30 00:20\n"
)


def test_days_follow_the_wall_clock_after_it_changes(load):
    instance = load(PARIS, timezone="Europe/Paris")
    late = instance.pairings[1]
    assert (instance.days, late.last_day, late.block_by_day) == (11, 10, (3, 1 / 3))
    assert instance.time_label(late.end) == "2027-03-30 00:50"
    assert (instance.utc_offset_minutes, instance.read_with) == (60, {"timezone": "Europe/Paris"})
    assert late.clock == instance.crew[0].clock == instance.clock


def test_a_clock_knows_day_1_without_a_zone(load):
    instance = load(PARIS)
    assert (instance.pairings[0].clock.start, instance.read_with) == (date(2027, 3, 20), {})


def test_a_day_tables_day_is_short_when_the_clocks_go_forward(load):
    table = "pairing,date,days,block\nA,2027-03-27,1,1\nB,2027-03-28,1,1\n"
    short = load(table, timezone="Europe/Paris").pairings[1]
    assert (short.end - short.start, short.first_day, short.last_day) == (23 * 60, 1, 1)
