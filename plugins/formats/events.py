"""A member's work as the events of a calendar."""

import json
import re
import uuid
from collections.abc import Iterator
from datetime import UTC, date, timedelta
from functools import lru_cache
from typing import NamedTuple

from rosterx import Clock, Instance, Pairing
from rosterx.plugins.formats.clocks import clock_name, moment, needs_offset
from rosterx.plugins.formats.tables import route_of
from rosterx.plugins.formats.work import kind_of

# Changing it would make calendars that are already published double their events.
_UID_NAMESPACE = uuid.UUID("5b0c8f6e-3d1a-4c57-9a42-7e6f1d2b8c90")
_NOT_ALLOWED_IN_TEXT = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")

_TIMES_OF_DAY = [f"{hour:02}:{minute:02}" for hour in range(24) for minute in range(60)]


class Event(NamedTuple):
    summary: str
    start: date
    end: date | None = None
    description: str = ""
    cancelled: bool = False
    sequence: int = 0

    def called_off(self) -> "Event":
        if self.cancelled:
            return self
        # The reason stays out: it may tell of a colleague's sickness.
        summary = f"No longer yours: {self.summary[:1].lower()}{self.summary[1:]}"
        return self._replace(summary=summary, description="", cancelled=True)


def uid_of(day_one: date | None, name: str, crew: str) -> str:
    """A ground duty has no `day_one`: its name holds its date, and it may be sent with several periods."""
    identity = f'["{day_one}", {json.dumps(name)}, {json.dumps(crew)}]'
    return f"{uuid.uuid5(_UID_NAMESPACE, identity)}@rosterx"


def event_of(instance: Instance, pairing: Pairing) -> Event:
    assert instance.start is not None
    start: date
    end: date
    if pairing.last_duty_minutes is None:
        start, end = (instance.start + timedelta(day) for day in (pairing.first_day, pairing.last_day + 1))
    else:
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
    flies, clock = pairing.activity == "flight", clock_name(instance, pairing.clock)
    if flies:
        yield f"Block hours: {pairing.block_hours:.2f}"
    elif pairing.last_duty_minutes is not None:
        yield f"{_span(instance, pairing.clock, pairing.start, pairing.end)}, in {clock}"
    if pairing.legs:
        yield f"{'Flights' if flies else 'Travel'}, in {clock}:"
    for leg in pairing.legs:
        times = _span(instance, pairing.clock, leg.departure, leg.arrival)
        route = f"{leg.origin}-{leg.destination}".strip("-")
        yield " ".join(filter(None, (times, leg.flight, route, "deadhead" if leg.deadhead else "")))


def _span(instance: Instance, clock: Clock, start: int, end: int) -> str:
    """Such as `07 Jan 19:40-00:02 (+1)`."""
    first_day, begins = _wall(instance, clock, start)
    last_day, ends = _wall(instance, clock, end)
    later = f" (+{last_day - first_day})" if last_day != first_day else ""
    return f"{_day_and_month(instance.start, first_day)} {begins}-{ends}{later}"


def _wall(instance: Instance, clock: Clock, minute: int) -> tuple[int, str]:
    day, minute_of_day = divmod(minute + clock.shift(minute), len(_TIMES_OF_DAY))
    if clock.shifts and needs_offset(clock, minute):
        return day, f"{_TIMES_OF_DAY[minute_of_day]} {moment(instance, clock, minute).tzname()}"
    return day, _TIMES_OF_DAY[minute_of_day]


@lru_cache(maxsize=1024)
def _day_and_month(day_one: date, day: int) -> str:
    return f"{day_one + timedelta(day):%d %b}"


def text(any_text: str) -> str:
    return _NOT_ALLOWED_IN_TEXT.sub(" ", any_text)
