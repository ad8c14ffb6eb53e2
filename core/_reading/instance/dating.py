"""Gives a finished roster the dates and the zone that its input lacked, without moving any pairing."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta, tzinfo

from rosterx._base.errors import InputError
from rosterx._model.instance import Instance
from rosterx._reading.options import reading_of


def dated(instance: Instance, start: date | str | None, timezone: str | tzinfo | None) -> Instance:
    given = reading_of({"start": start, "timezone": timezone}, "any")
    timed = any(pairing.last_duty_minutes is not None for pairing in instance.pairings)
    if given.start:
        if timed and instance.start not in (None, given.start):
            raise InputError(f"The pairings have their own dates, from {instance.start}. Leave out --start.")
        instance = replace(instance, start=given.start)
    if given.zone and timed:
        instance = replace(instance, utc_offset_minutes=_offset_minutes(instance, given.zone))
    return instance


def _offset_minutes(instance: Instance, zone: tzinfo) -> int:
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
            raise InputError(f"The times already have a zone, which is not {zone}. Leave out --timezone.")
        return instance.utc_offset_minutes
    if len(offsets) > 1:
        raise InputError(
            f"The clocks change in {zone} during this period, which the run did not allow for. "
            f"Run again with --timezone {zone}, and --from this result to keep the roster."
        )
    return offsets.pop()
