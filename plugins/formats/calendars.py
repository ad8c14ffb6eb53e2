"""An iCalendar file (RFC 5545) for each member."""

import json
import re
import uuid
from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import UTC, date, datetime, timedelta
from typing import TYPE_CHECKING

from rosterx import Format, InputError, Instance, Pairing, Reassignment, Result
from rosterx.plugins.formats.clocks import has_clock_times, moment
from rosterx.plugins.formats.tables import name_of, route_of

if TYPE_CHECKING:
    from icalendar import Component

# Changing either would make calendars that are already published double their events or ignore updates.
_UID_NAMESPACE = uuid.UUID("5b0c8f6e-3d1a-4c57-9a42-7e6f1d2b8c90")
_SEQUENCE_ZERO = datetime(2025, 1, 1, tzinfo=UTC)

_NOT_ALLOWED_IN_TEXT = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


class Ics(Format):
    """A folder with a calendar for each member. A later version's events replace the earlier ones."""

    folder = True

    def check(self, instance: Instance) -> None:
        if instance.start is None:
            raise InputError(
                "calendars need dates. Give the date of day 1 with --start, such as --start 2026-03-01."
            )
        if has_clock_times(instance) and instance.utc_offset_minutes is None:
            raise InputError(
                "calendars need to know which clock the times are on. "
                "Give it with --timezone, such as --timezone Asia/Bangkok or --timezone UTC."
            )

    def render(self, result: Result) -> Mapping[str, bytes]:
        instance, now = result.instance, datetime.now(UTC).replace(microsecond=0)
        self.check(instance)
        events: defaultdict[str, list[Component]] = defaultdict(list)
        for crew, line in result.audit.lines.items():
            events[crew] = [_flown(instance, pairing, crew, now) for pairing in line]
        # Importing a file removes nothing, so what a member has lost must be called off by name.
        held = set(result.assignments)
        for change in result.changes or ():
            if change.loses is not None and (change.pairing, change.loses) not in held:
                events[change.loses].append(_called_off(instance, change, change.loses, now))
        return {f"{crew}.ics": _calendar(instance, crew, parts) for crew, parts in events.items()}


def _calendar(instance: Instance, crew: str, events: list["Component"]) -> bytes:
    from icalendar import Calendar, Timezone, vText

    calendar, member = Calendar(), instance.member_by_id.get(crew)
    calendar.add("prodid", "-//rosterx//roster//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", vText(_text(f"Roster of {(member and name_of(member)) or crew}")))
    # A calendar must hold something, even for a member who flies nothing.
    for component in events or [Timezone.from_tzinfo(UTC, "UTC", date(2000, 1, 1), date(2000, 1, 2))]:
        calendar.add_component(component)
    return bytes(calendar.to_ical())


def _flown(instance: Instance, pairing: Pairing, crew: str, now: datetime) -> "Component":
    event = _event(instance, pairing.id, crew, now)
    event.add("summary", _text(f"Pairing {pairing.id} {route_of(pairing)}".strip()))
    event.add("description", _text("\n".join(_described(instance, pairing))))
    event.add("status", "CONFIRMED")
    return event


def _called_off(instance: Instance, change: Reassignment, crew: str, now: datetime) -> "Component":
    event = _event(instance, change.pairing, crew, now)
    # The reason stays out: it may tell of a colleague's sickness.
    event.add("summary", _text(f"No longer yours: pairing {change.pairing}"))
    event.add("status", "CANCELLED")
    event.add("transp", "TRANSPARENT")
    return event


def _event(instance: Instance, pairing_id: str, crew: str, now: datetime) -> "Component":
    from icalendar import Event

    event = Event()
    # Airlines use the same pairing ids again each month, so the period is part of the identity.
    identity = json.dumps([str(instance.start), pairing_id, crew])
    event.add("uid", f"{uuid.uuid5(_UID_NAMESPACE, identity)}@rosterx")
    event.add("dtstamp", now)
    event.add("sequence", max(int((now - _SEQUENCE_ZERO).total_seconds()), 0))
    pairing = instance.pairing_by_id.get(pairing_id)
    if pairing is None:
        # A cancelled pairing's times went with it, but an event must have a start.
        event.add("dtstart", instance.start)
        return event
    for name, minute in (("dtstart", pairing.start), ("dtend", pairing.end)):
        time = moment(instance, pairing.clock, minute)
        event.add(name, time.date() if pairing.last_duty_minutes is None else time.astimezone(UTC))
    return event


def _described(instance: Instance, pairing: Pairing) -> Iterator[str]:
    yield f"Block hours: {pairing.block_hours:.2f}"
    if pairing.legs:
        yield f"Flights, in {moment(instance, pairing.clock, pairing.start).tzname()}:"
    for leg in pairing.legs:
        departure = moment(instance, pairing.clock, leg.departure)
        arrival = departure + timedelta(minutes=leg.arrival - leg.departure)
        later = (arrival.date() - departure.date()).days
        times = f"{departure:%d %b %H:%M}-{arrival:%H:%M}{f' (+{later})' if later else ''}"
        route = f"{leg.origin}-{leg.destination}".strip("-")
        yield " ".join(filter(None, [times, leg.flight, route, "deadhead" if leg.deadhead else ""]))


def _text(text: str) -> str:
    return _NOT_ALLOWED_IN_TEXT.sub(" ", text)
