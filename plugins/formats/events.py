"""A member's work as iCalendar events (RFC 5545)."""

import json
import re
import uuid
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from typing import TYPE_CHECKING, Any, Self

from rosterx import Instance, Pairing
from rosterx.plugins.formats.clocks import clock_name, moment, needs_offset
from rosterx.plugins.formats.tables import route_of
from rosterx.plugins.formats.work import kind_of

if TYPE_CHECKING:
    from icalendar import Component

# Changing it would make calendars that are already published double their events.
_UID_NAMESPACE = uuid.UUID("5b0c8f6e-3d1a-4c57-9a42-7e6f1d2b8c90")
_NOT_ALLOWED_IN_TEXT = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")

LINEAGE_PROPERTY = "x-rosterx-lineage"


@dataclass(frozen=True, slots=True, kw_only=True)
class Event:
    summary: str
    start: date
    end: date | None = None
    description: str = ""
    cancelled: bool = False
    sequence: int = 0

    def called_off(self) -> Self:
        if self.cancelled:
            return self
        # The reason stays out: it may tell of a colleague's sickness.
        summary = f"No longer yours: {self.summary[:1].lower()}{self.summary[1:]}"
        return replace(self, summary=summary, description="", cancelled=True)


def uid_of(day_one: date | None, name: str, crew: str) -> str:
    """A ground duty has no `day_one`: its name holds its date, and it may be sent with several periods."""
    return f"{uuid.uuid5(_UID_NAMESPACE, json.dumps([str(day_one), name, crew]))}@rosterx"


def event_of(instance: Instance, pairing: Pairing) -> Event:
    assert instance.start is not None
    start: date = instance.start + timedelta(pairing.first_day)
    end: date = instance.start + timedelta(pairing.last_day + 1)
    if pairing.last_duty_minutes is not None:
        start, end = (
            moment(instance, pairing.clock, each).astimezone(UTC) for each in (pairing.start, pairing.end)
        )
    return Event(
        summary=text(f"{kind_of(pairing).capitalize()} {pairing.id} {route_of(pairing)}".strip()),
        description=text("\n".join(_described(instance, pairing))),
        start=start,
        end=end,
    )


def _described(instance: Instance, pairing: Pairing) -> Iterator[str]:
    def span(start: int, end: int) -> str:
        first, last = (moment(instance, pairing.clock, each) for each in (start, end))
        shown = [
            f"{local:%H:%M} {local.tzname()}" if needs_offset(pairing.clock, minute) else f"{local:%H:%M}"
            for local, minute in ((first, start), (last, end))
        ]
        later = (last.date() - first.date()).days
        return f"{first:%d %b} {'-'.join(shown)}{f' (+{later})' if later else ''}"

    flies, clock = pairing.activity == "flight", clock_name(instance, pairing.clock)
    if flies:
        yield f"Block hours: {pairing.block_hours:.2f}"
    elif pairing.last_duty_minutes is not None:
        yield f"{span(pairing.start, pairing.end)}, in {clock}"
    if pairing.legs:
        yield f"{'Flights' if flies else 'Travel'}, in {clock}:"
    for leg in pairing.legs:
        route = f"{leg.origin}-{leg.destination}".strip("-")
        parts = [span(leg.departure, leg.arrival), leg.flight, route, "deadhead" if leg.deadhead else ""]
        yield " ".join(filter(None, parts))


def text(any_text: str) -> str:
    return _NOT_ALLOWED_IN_TEXT.sub(" ", any_text)


def write_calendar(title: str, events: Iterable[tuple[str, Event]], made: datetime, lineage: str) -> bytes:
    from icalendar import Calendar, Timezone, vText

    calendar, stamp = Calendar(), made.astimezone(UTC).replace(microsecond=0)
    calendar.add("prodid", "-//rosterx//roster//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", vText(text(title)))
    calendar.add(LINEAGE_PROPERTY, lineage)
    parts = [_component(uid, event, stamp) for uid, event in events]
    # A calendar must hold something, even for a member who flies nothing.
    for part in parts or [Timezone.from_tzinfo(UTC, "UTC", date(2000, 1, 1), date(2000, 1, 2))]:
        calendar.add_component(part)
    return bytes(calendar.to_ical())


def _component(uid: str, event: Event, stamp: datetime) -> "Component":
    import icalendar

    part = icalendar.Event()
    properties = {
        "uid": uid,
        "dtstamp": stamp,
        "sequence": event.sequence,
        "dtstart": event.start,
        "dtend": event.end,
        "summary": event.summary,
        "description": event.description or None,
        "status": "CANCELLED" if event.cancelled else "CONFIRMED",
        "transp": "TRANSPARENT" if event.cancelled else None,
    }
    for name, value in properties.items():
        if value is not None:
            part.add(name, value)
    return part


def read_calendar(content: bytes) -> tuple[str, dict[str, Event]]:
    """The title, and the events by UID. Raises ValueError if the file is not as rosterx wrote it."""
    from icalendar import Calendar

    try:
        calendar: Any = Calendar.from_ical(content)
        return str(calendar["x-wr-calname"]), {
            str(part["uid"]): Event(
                summary=str(part["summary"]),
                start=part["dtstart"].dt,
                end=part["dtend"].dt if "dtend" in part else None,
                description=str(part.get("description", "")),
                cancelled=part["status"] == "CANCELLED",
                sequence=int(part["sequence"]),
            )
            for part in calendar.walk("VEVENT")
        }
    except (LookupError, AttributeError, TypeError) as error:
        raise ValueError(error) from None
