"""Gives a finished roster the dates and the zone that its input lacked, without moving any pairing."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta, tzinfo
from zoneinfo import ZoneInfo

from rosterx._errors import InputError
from rosterx._model import Instance


def _zone(name: str) -> tzinfo:
    return ZoneInfo(name)


def dated(instance: Instance, start: date | str | None, timezone: str | None) -> Instance:
    timed = any(pairing.last_duty_minutes is not None for pairing in instance.pairings)
    if start is not None:
        first = _date(start)
        if timed and instance.start not in (None, first):
            raise InputError(
                f"The roster's pairings have their own dates, from {instance.start}. Leave out --start."
            )
        instance = replace(instance, start=first)
    if timezone is not None:
        zone = _zone(timezone)
        if timed:
            instance = replace(instance, utc_offset_minutes=_offset_minutes(instance, zone, timezone))
    return instance


def _date(start: date | str) -> date:
    try:
        first = date.fromisoformat(start) if isinstance(start, str) else date.fromordinal(start.toordinal())
    except ValueError:
        raise InputError(f"--start takes a date such as 2026-03-01, not '{start}'.") from None
    if not 1900 < first.year < 2400:
        raise InputError(f"--start takes a year of the common era, such as 2026, not {first.year}.")
    return first


def _offset_minutes(instance: Instance, zone: tzinfo, name: str) -> int:
    if instance.start is None:
        raise InputError("--timezone needs the date of day 1 as well. Give it with --start.")
    midnight = datetime.combine(instance.start, time(), zone)
    offsets = {
        ((midnight + timedelta(minutes=minute)).utcoffset() or timedelta()) // timedelta(minutes=1)
        for pairing in instance.pairings
        for minute in (pairing.start, pairing.end)
    }
    if instance.utc_offset_minutes is not None:
        if instance.utc_offset_minutes not in offsets:
            raise InputError(
                f"The roster's times already have a zone, which is not {name}. Leave out --timezone."
            )
        return instance.utc_offset_minutes
    if len(offsets) > 1:
        raise InputError(
            f"The clocks change in {name} during this period, so rests are not as long as the run took them to be. "
            f"Run again with --timezone {name}, and --from this result to keep the roster."
        )
    return offsets.pop()
