"""Each rule at its edge, as the checker and as the search see it."""

from dataclasses import replace

import pytest

import rosterx
from rosterx import InputError, Member

from builders import DAY, duty, instance, trip

HOUR = 60


def verdict(rules, line, history=()):
    """The breaches of one member's line, once the search is seen to agree."""
    one = instance(line, [Member(id="m", history=tuple(history))], rules)
    breaches = rosterx.check(one, [(each.id, "m") for each in line]).breaches
    assert bool(rosterx.solve(one, iterations=0).unassigned) == bool(breaches)
    return breaches


@pytest.mark.parametrize("kind", ["block_limit", "duty_limit"])
class TestHoursLimits:
    def limit(self, kind, days=7, hours=20):
        return {kind: [{"days": days, "hours": hours}]}

    def test_exactly_on_the_limit_is_legal_and_a_minute_over_is_not(self, kind):
        thirds = [duty(day, day * DAY, 400) for day in (0, 3)]
        assert not verdict(self.limit(kind), [*thirds, duty("last", 6 * DAY, 400)])
        (breach,) = verdict(self.limit(kind), [*thirds, duty("last", 6 * DAY, 401)])
        assert (breach.first_day, breach.last_day, breach.pairings) == (0, 6, ("0", "3", "last"))
        assert (breach.amount, breach.unit) == (pytest.approx(1 / 60), "hours")
        assert breach.rule == f"{kind} 20 h in 7 days"

    def test_hours_after_midnight_belong_to_the_next_day(self, kind):
        first = duty("first", 0, 19 * HOUR)
        assert not verdict(self.limit(kind), [first, duty("night", 7 * DAY - HOUR, 5 * HOUR)])
        assert verdict(self.limit(kind), [first, duty("night", 7 * DAY - HOUR - 1, 5 * HOUR)])

    @pytest.mark.parametrize(("first_day", "days"), [(4, 7), (25, 7), (20, 28)])
    def test_the_window_rolls_over_the_end_of_a_week_or_month(self, kind, first_day, days):
        def two(gap):
            return [duty(day, day * DAY, 11 * HOUR) for day in (first_day, first_day + gap)]

        assert verdict(self.limit(kind, days), two(days - 1))
        assert not verdict(self.limit(kind, days), two(days))

    @pytest.mark.parametrize("days", [7, 28, 365])
    def test_history_counts_until_it_leaves_the_window(self, kind, days):
        line = [duty("new", 2 * DAY, 10 * HOUR)]
        (breach,) = verdict(self.limit(kind, days), line, [duty("old", (3 - days) * DAY, 10 * HOUR + 1)])
        assert breach.pairings == ("old", "new")
        assert not verdict(self.limit(kind, days), line, [duty("old", (3 - days) * DAY, 10 * HOUR)])
        assert not verdict(self.limit(kind, days), line, [duty("old", (2 - days) * DAY, 15 * HOUR)])

    def test_a_breach_that_lies_wholly_in_history_blocks_nothing_later(self, kind):
        assert not verdict(self.limit(kind), [duty("new", 6 * DAY, HOUR)], [duty("old", -DAY, 23 * HOUR)])

    def test_hours_left_is_the_room_in_the_fullest_window(self, kind):
        line = [duty(day, day * DAY, hours * HOUR) for day, hours in ((0, 5), (8, 6), (14, 7))]
        audit = rosterx.check(instance(line, 2, self.limit(kind)), [(each.id, "1") for each in line])
        assert [list(left.values()) for left in audit.hours_left.values()] == [[7], [20]]


def test_a_duty_limit_refuses_a_day_table():
    with pytest.raises(InputError, match="needs duty hours"):
        rosterx.solve(instance([trip("a", 0)], rules={"duty_limit": [{"days": 7, "hours": 50}]}))


@pytest.mark.parametrize(
    ("duty_minutes", "rest_hours"),
    [
        (60, 8),
        (480, 8),
        (481, 10),
        (600, 10),
        (601, 12),
        (720, 12),
        (840, 14),
        (960, 16),
        (961, 24),
        (1201, 24),
    ],
)
@pytest.mark.parametrize("start", [0, 31 * DAY - 90])
def test_rest_goes_by_the_last_duty(duty_minutes, rest_hours, start):
    first = duty("first", start, duty_minutes)
    rested = first.end + rest_hours * HOUR
    assert not verdict("thai", [first, duty("next", rested, HOUR)])
    (breach,) = verdict("thai", [first, duty("next", rested - 1, HOUR)])
    assert (breach.rule, breach.pairings, breach.amount) == ("rest", ("first", "next"), pytest.approx(1 / 60))


def test_the_first_rest_follows_history():
    history = [duty("old", -5 * HOUR, 9 * HOUR)]
    assert not verdict("thai", [duty("new", 14 * HOUR, HOUR)], history)
    assert verdict("thai", [duty("new", 14 * HOUR - 1, HOUR)], history)[0].rule == "rest"


def test_a_duty_beyond_the_rest_table_is_warned_of():
    long = instance([duty("epic", 0, 1201), duty("usual", 0, 1200)], rules="thai")
    (note,) = long.rules[-1].notes(long)
    assert "pairing epic is longer" in note


def test_day_tables_hold_their_own_rest():
    assert not verdict("thai", [trip("a", 0, 2), trip("b", 2)])
    assert verdict("thai", [trip("a", 0, 2), trip("b", 1)])[0].rule == "overlap"


class TestDaysOff:
    rules = {"days_off": [{"days": 7, "off": 2}]}  # noqa: RUF012

    def test_a_minute_past_midnight_takes_a_day(self):
        four = trip("four", 0, 4)
        assert not verdict(self.rules, [four, duty("fifth", 6 * DAY - HOUR, HOUR)])
        (breach,) = verdict(self.rules, [four, duty("fifth", 6 * DAY - HOUR, HOUR + 1)])
        assert (breach.amount, breach.unit, breach.message) == (1, "days", "only 1 of 7 days are off")

    def test_two_pairings_on_one_day_take_one_day(self):
        assert not verdict(
            self.rules, [trip("four", 0, 4), duty("am", 5 * DAY, HOUR), duty("pm", 5 * DAY + 600, HOUR)]
        )

    @pytest.mark.parametrize("first_day", [4, 27])
    def test_the_window_rolls_over_the_end_of_a_week_or_month(self, first_day):
        assert verdict(self.rules, [trip("a", first_day, 3), trip("b", first_day + 4, 3)])
        assert not verdict(self.rules, [trip("a", first_day, 3), trip("b", first_day + 5, 3)])

    def test_history_counts_and_a_day_shared_with_it_counts_once(self):
        history = [replace(trip("old", -4, 5), end=HOUR)]
        assert not verdict(self.rules, [duty("same day", 600, HOUR)], history)
        assert verdict(self.rules, [duty("next day", DAY, HOUR)], history)


def test_the_thai_limits_are_stricter_than_the_thesis_programs(ta84m):
    construction = rosterx.solve(ta84m, iterations=0).assignments
    breaches = rosterx.check(rosterx.load("TA84M", rules="thai"), construction).breaches
    assert max(breach.amount for breach in breaches) == pytest.approx(36.66 - 34)
