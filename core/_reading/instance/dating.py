"""Gives a finished roster the dates and the zone that its input lacked, without moving any pairing."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta, timezone, tzinfo

from rosterx._base.errors import InputError
from rosterx._model.clock import clock_of
from rosterx._model.instance import Instance, Pairing
from rosterx._model.moving import on_one_clock
from rosterx._model.result import Result
from rosterx._reading.instance.first_release import with_duties
from rosterx._reading.instance.past import moved_between
from rosterx._reading.options import reading_of, zone_of
from rosterx._reading.values.zones import zone_name

_MINUTE = timedelta(minutes=1)


def dated_result(result: Result, start: date | str | None, zone: str | tzinfo | None) -> Result:
    again = replace(result, instance=dated(result.instance, start, zone))
    if len(again.audit.breaches) > len(result.audit.breaches):
        breach = next(each for each in again.audit.breaches if each not in result.audit.breaches)
        raise _run_again(zone, f"On that clock the line of {breach.crew} breaks '{breach.rule}'")
    return again


def dated(instance: Instance, start: date | str | None, zone: str | tzinfo | None) -> Instance:
    given = reading_of({"start": start, "timezone": zone}, "any")
    if not any(pairing.last_duty_minutes is not None for pairing in instance.pairings):
        return _dated_days(instance, given.start or instance.start, given.zone)
    if given.start and instance.start not in (None, given.start):
        raise InputError(f"The pairings have their own dates, from {instance.start}. Leave out --start.")
    if given.start and not instance.start:
        instance = on_one_clock(replace(instance, start=given.start), clock_of(given.start))
    if given.zone is None or zone_name(given.zone) == instance.read_with.get("timezone"):
        return instance
    offset = _offset_minutes(instance, given.zone)
    if any(each.clock.zone or each.clock.shifts for each in instance.pairings):
        return instance
    return _in_zone(with_duties(instance), instance.start, offset, given.zone)


def _dated_days(instance: Instance, start: date | None, zone: tzinfo | None) -> Instance:
    if start == instance.start and (zone is None or instance.utc_offset_minutes is not None):
        return instance
    zone = zone or zone_of(instance.read_with.get("timezone"))
    offset = instance.utc_offset_minutes
    if zone and start:
        offset = (datetime.combine(start, time(12), zone).utcoffset() or timedelta()) // _MINUTE
    # Another day 1 renames the days, and all that lies on them keeps its place.
    return _in_zone(replace(instance, start=start, utc_offset_minutes=None), start, offset, zone)


def _in_zone(instance: Instance, start: date | None, offset: int | None, zone: tzinfo | None) -> Instance:
    clock, name = clock_of(start, offset, zone), zone and zone_name(zone)
    read_with = {**instance.read_with, **({"timezone": name} if name else {})}
    zoned = replace(instance, utc_offset_minutes=offset, clock=clock, read_with=read_with)

    def placed(pairings: tuple[Pairing, ...]) -> tuple[Pairing, ...]:
        return tuple(moved_between(each, instance, zoned, clock) for each in pairings)

    crew = tuple(
        replace(each, clock=clock, history=placed(each.history), ground_duties=placed(each.ground_duties))
        for each in instance.crew
    )
    pairings = placed(instance.pairings)
    for before, after in zip(instance.pairings, pairings, strict=True):
        if before.first_day in range(instance.days) and after.first_day not in range(instance.days):
            raise _run_again(zone, f"On that clock pairing {after.id} lies outside the period")
    return replace(zoned, pairings=pairings, crew=crew)


def _offset_minutes(instance: Instance, zone: tzinfo) -> int:
    if instance.start is None:
        raise InputError("--timezone needs the date of day 1 as well. Give it with --start.")
    own = instance.utc_offset_minutes
    midnight = datetime.combine(instance.start, time(), zone if own is None else timezone(own * _MINUTE))
    offsets = {
        ((midnight + minute * _MINUTE).astimezone(zone).utcoffset() or timedelta()) // _MINUTE
        for pairing in instance.pairings
        for minute in (pairing.start, pairing.end)
    }
    if own is not None:
        if own not in offsets:
            raise InputError(f"The times already have a zone, which is not {zone}. Leave out --timezone.")
        return own
    if len(offsets) > 1:
        raise _run_again(
            zone, f"The clocks change in {zone} during this period, which the run did not allow for"
        )
    return offsets.pop()


def _run_again(zone: object, cause: str) -> InputError:
    return InputError(
        f"{cause}. Run again with --timezone {zone}, and --from this result to keep the roster."
    )
