"""Times as the wall shows them at each base, and the names of those clocks."""

from datetime import date, datetime, time, timedelta, timezone
from functools import lru_cache

from rosterx import Clock, Instance

_MINUTE = timedelta(minutes=1)


def has_clock_times(instance: Instance) -> bool:
    """False for a day table, whose pairings take whole days."""
    return any(pairing.last_duty_minutes is not None for pairing in instance.pairings)


def moment(instance: Instance, clock: Clock, minute: int) -> datetime:
    """A local time of an instance that has dates, with the offset that holds then if it is known."""
    assert instance.start is not None
    offset, shift = instance.utc_offset_minutes, clock.shift(minute)
    return _midnight(instance.start, None if offset is None else offset + shift) + _MINUTE * (minute + shift)


@lru_cache(maxsize=256)
def _midnight(day: date, offset: int | None) -> datetime:
    return datetime.combine(day, time(), None if offset is None else timezone(_MINUTE * offset))


def needs_offset(clock: Clock, minute: int) -> bool:
    """Whether the wall and the clock's name leave the moment in doubt, as in autumn's repeated hour."""
    if len(clock.shifts) < 2:
        return False
    shift = clock.shift(minute)
    if not clock.zone and shift != clock.shift(0):
        return True
    nearby = {clock.shift(minute + step) for step in (-180, 180)} - {shift}
    return any(clock.shift(minute + shift - other) == other for other in nearby)


def clock_name(instance: Instance, clock: Clock) -> str:
    """Such as Europe/Paris or UTC+07:00; empty if the times have no zone."""
    if clock.zone or instance.utc_offset_minutes is None:
        return clock.zone
    offset = instance.utc_offset_minutes + clock.shift(0)
    return f"UTC{'-' if offset < 0 else '+'}{abs(offset) // 60:02}:{abs(offset) % 60:02}"


def clock_names(instance: Instance) -> str:
    """The one clock's name, or each base's: `CDG: Europe/Paris; JFK: America/New_York`."""
    clocks = {pairing.base: pairing.clock for pairing in instance.pairings} or {"": instance.clock}
    names = {base: clock_name(instance, clock) for base, clock in sorted(clocks.items())}
    if len(distinct := set(names.values())) == 1:
        return distinct.pop()
    return "; ".join(f"{base}: {name}" if base else name for base, name in names.items())
