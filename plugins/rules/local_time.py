"""Times of day at a base, and local nights."""

import re
from functools import cache, lru_cache

from rosterx import Clock, InputError

HOUR, DAY = 60, 1440

# A local night is any 8 hours from 22:00 to 08:00.
_NIGHT_OPENS, _NIGHT_CLOSES, _NIGHT_MINUTES = 22 * HOUR, 32 * HOUR, 8 * HOUR
# Every seat of a pairing asks the same, and so do several rules.
_remembered = lru_cache(maxsize=2**16)


def minutes(hours: float) -> int:
    return round(hours * HOUR)


def spelled(count: float) -> str:
    """Minutes as 12:30."""
    return f"{round(count) // HOUR}:{round(count) % HOUR:02}"


@cache
def time_of_day(text: str) -> int:
    if not (match := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)", text)):
        raise InputError(f'{text!r} is no time of day. Write it in quotes, as "02:00".')
    return int(match[1]) * HOUR + int(match[2])


def falls_in(clock: Clock, minute: int, opens: int, closes: int) -> bool:
    """Whether the wall then shows `opens` or later, and not yet `closes`, which may be after midnight."""
    return (clock.wall(minute) - opens) % DAY < (closes - opens) % DAY


@_remembered
def times_touched(clock: Clock, start: int, end: int, opens: int, closes: int) -> int:
    """On how many days a span overlaps that time of day."""
    closes = opens + (closes - opens) % DAY
    return sum(
        max(start, clock.minute(day, opens)) < min(end, clock.minute(day, closes))
        for day in range(clock.day(start) - 1, clock.day(end) + 1)
    )


@_remembered
def after_local_nights(clock: Clock, start: int, nights: int, ahead: int = 0) -> int:
    """When a rest from `start` has first held so many, at a place `ahead` minutes east of the clock."""
    day, done = clock.day(start + ahead) - 1, start
    while nights > 0:
        slept = max(start, clock.minute(day, _NIGHT_OPENS) - ahead) + _NIGHT_MINUTES
        if slept <= clock.minute(day, _NIGHT_CLOSES) - ahead:
            nights, done = nights - 1, slept
        day += 1
    return done
