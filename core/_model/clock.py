"""Local time at a base.

An instance counts true minutes, so that a rest is as long as it seems across a clock change. Its minute 0 is
the midnight that starts day 1 at one fixed offset from UTC. A `Clock` says what the wall shows meanwhile.
"""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from operator import itemgetter

MINUTES_PER_DAY = 1440

# Clock changes are looked for over the longest history and period, at a step shorter than any summer time.
_DAYS_SCANNED = range(-3_700, 1_300, 6)
_MINUTE = timedelta(minutes=1)
_SINCE = itemgetter(0)


@dataclass(frozen=True, slots=True, kw_only=True)
class Clock:
    """Turns the instance's minutes into local time and calendar days at one base."""

    start: date | None = None
    """The date of day 0, if the input has dates."""
    zone: str = ""
    """Such as Europe/Paris; empty if the zone has no name or is not known."""
    shifts: tuple[tuple[int, int], ...] = ()
    """(from which minute, how far ahead the wall is). The first also holds for all time before it."""

    def __hash__(self) -> int:
        # Rules remember results by clock, and there may be dozens of shifts.
        return hash((self.start, self.zone))

    def shift(self, minute: int) -> int:
        shifts = self.shifts
        return shifts[bisect_right(shifts, minute, 1, key=_SINCE) - 1][1] if shifts else 0

    def wall(self, minute: int) -> int:
        """Local time, in minutes from the midnight of day 0. Modulo 1440 it is the time of day."""
        return minute + self.shift(minute)

    def day(self, minute: int) -> int:
        if shifts := self.shifts:
            minute += shifts[bisect_right(shifts, minute, 1, key=_SINCE) - 1][1]
        return minute // MINUTES_PER_DAY

    def minute(self, day: int, minute_of_day: int = 0) -> int:
        """When the wall first shows that time or a later one. By default, when the day begins."""
        wall = day * MINUTES_PER_DAY + minute_of_day
        if not self.shifts:
            return wall
        at = bisect_right(self.shifts, wall - 2 * MINUTES_PER_DAY, 1, key=_SINCE) - 1
        minute = wall - self.shifts[at][1]
        for change, shift in self.shifts[at + 1 : at + 3]:
            if minute >= change:
                minute = max(change, wall - shift)
        return minute


PLAIN_CLOCK = Clock()


@lru_cache(maxsize=256)
def clock_of(start: date | None, utc_offset_minutes: int | None = None, zone: tzinfo | None = None) -> Clock:
    """The clock of a zone, for an instance with this day 1 and offset."""
    name = getattr(zone, "key", None) or ""
    if start is None or utc_offset_minutes is None or zone is None:
        return Clock(start=start, zone=name)
    zero = datetime.combine(start, time(), timezone(utc_offset_minutes * _MINUTE))

    def shift(minute: int) -> int:
        offset = (zero + minute * _MINUTE).astimezone(zone).utcoffset() or timedelta()
        return offset // _MINUTE - utc_offset_minutes

    scanned = [day * MINUTES_PER_DAY for day in _DAYS_SCANNED]
    shifts = [(scanned[0], shift(scanned[0]))]
    for minute in scanned:
        if (now := shift(minute)) != shifts[-1][1]:
            lately = range(minute - _DAYS_SCANNED.step * MINUTES_PER_DAY, minute + 1)
            shifts.append((lately[bisect_right(lately, False, key=lambda each: shift(each) == now)], now))
    return Clock(start=start, zone=name, shifts=tuple(shifts) if any(each for _, each in shifts) else ())


def hours_by_day(
    spans: Iterable[tuple[int, int]], start: int, end: int, rate: float = 1, clock: Clock = PLAIN_CLOCK
) -> tuple[float, ...]:
    """The hours of some spans, times `rate`, on each local day from that of `start` to that of `end`."""
    first_day = clock.day(start)
    minutes = [0] * (clock.day(end - 1) - first_day + 1)
    for begin, finish in spans:
        day = clock.day(begin)
        while (midnight := clock.minute(day + 1)) < finish:
            minutes[day - first_day] += midnight - begin
            begin, day = midnight, day + 1
        if begin < finish:
            minutes[day - first_day] += finish - begin
    return tuple([each * rate / 60 for each in minutes])
