"""Calendar months and years, counted from those that the period begins in."""

from datetime import date, timedelta
from functools import lru_cache

from rosterx import Clock, InputError, Instance


def require_dates(rule: str, instance: Instance) -> None:
    if instance.start is None:
        raise InputError(f"{rule} needs dates. Give the date of day 1 with --start.")
    clocks = {*(each.clock for each in instance.pairings[:1]), *(each.clock for each in instance.crew[:1])}
    if any(each.start != instance.start for each in clocks):
        raise InputError(f"{rule} needs each pairing's and member's clock to start on {instance.start}.")


@lru_cache(maxsize=2**14)
def months_on(clock: Clock, day: int, step: int) -> int:
    """How many months after day 0's a day lies; with a step of 12, how many years."""
    return _number(_start(clock) + timedelta(day)) // step - _number(_start(clock)) // step


@lru_cache(maxsize=2**10)
def first_day_of(clock: Clock, count: int, step: int) -> int:
    """The day on which the month or year of that count begins."""
    year, month = divmod((_number(_start(clock)) // step + count) * step, 12)
    return (date(year, month + 1, 1) - _start(clock)).days


def _number(day: date) -> int:
    return day.year * 12 + day.month - 1


def _start(clock: Clock) -> date:
    if clock.start is None:
        raise InputError("A rule over calendar months needs dates. Give the date of day 1 with --start.")
    return clock.start
