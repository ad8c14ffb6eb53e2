"""Which version of which roster a result is, so that its calendars can replace those of the others."""

import base64
import threading
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from typing import Self

import msgspec

from rosterx._model.instance import Assignment, Instance, Pairing

# Calendars that are already out count from here, and those that replace them must count higher.
_REVISION_ZERO = datetime(2025, 1, 1, tzinfo=UTC)
_MOST_REVISIONS = 2**31 - 1
_SHORTEST_PERIOD = timedelta(days=6)
_MOST_BYTES = 200_000_000

_stamping = threading.Lock()
_latest = (_REVISION_ZERO, 0)


@dataclass(frozen=True, slots=True, kw_only=True)
class Lineage:
    """A roster's place among its versions. Two runs with the same seed differ in it."""

    made: datetime
    revision: int
    """About the seconds since 2025, but above that of each version before it."""
    day_one: date | None = None
    """Of the first version. It names the period, since airlines use the same ids again each month."""
    reports: tuple[datetime, datetime] | None = None
    """This version's first and last report."""
    given: tuple[Assignment, ...] = ()
    """All that this version, or any that it was replanned from, gave to anyone."""
    ground_duties: tuple[Assignment, ...] = ()
    """Likewise, each by its `duty_name`."""

    def __post_init__(self) -> None:
        if any(each.tzinfo is None for each in (self.made, *(self.reports or ()))):
            raise ValueError("a time has no offset")
        if not 0 <= self.revision < _MOST_REVISIONS:
            raise ValueError("the revision is out of range")

    @classmethod
    def of(cls, instance: Instance, given: Iterable[tuple[str, str]], earlier: Self | None = None) -> Self:
        """A version made now. It follows `earlier`, unless that was only the pattern for another period."""
        made, revision = _next_stamp(earlier)
        duties = (
            Assignment(cls.duty_name(instance, duty), member.id)
            for member in instance.crew
            for duty in member.ground_duties
        )
        new = cls(
            made=made,
            revision=revision,
            day_one=instance.start,
            reports=_reports(instance),
            given=tuple(
                dict.fromkeys(each if type(each) is Assignment else Assignment(*each) for each in given)
            ),
            ground_duties=tuple(dict.fromkeys(duties)),
        )
        if earlier is None:
            return new
        if new.reports and earlier.reports and not new.overlaps(earlier):
            moves = (abs(now - then) for now, then in zip(new.reports, earlier.reports, strict=True))
            if min(moves) >= _SHORTEST_PERIOD:
                # A replanning inherits day 1, which here would give two periods one name.
                return replace(new, day_one=new.reports[0].date()) if new.day_one == earlier.day_one else new
        return replace(
            new,
            day_one=earlier.day_one or new.day_one,
            given=tuple(dict.fromkeys(earlier.given + new.given)),
            ground_duties=tuple(dict.fromkeys(earlier.ground_duties + new.ground_duties)),
        )

    @staticmethod
    def duty_name(instance: Instance, duty: Pairing) -> str:
        """A ground duty's id is only its activity, so its start tells it from others."""
        return f"{duty.id} {instance.time_label(duty.start, duty.clock)}"

    def overlaps(self, other: Self) -> bool:
        """Whether the two share most of the shorter one's time, as successive periods do not."""
        if not (self.reports and other.reports):
            return False
        firsts, lasts = zip(self.reports, other.reports, strict=True)
        shorter = min(last - first for first, last in (self.reports, other.reports))
        return bool(2 * (min(lasts) - max(firsts)) >= shorter)

    def to_text(self) -> str:
        """In characters that any cell or calendar keeps as they are."""
        return base64.b64encode(zlib.compress(msgspec.json.encode(self))).decode()

    @classmethod
    def from_text(cls, text: str) -> Self | None:
        """None if it is damaged."""
        try:
            content = zlib.decompressobj().decompress(base64.b64decode(text), _MOST_BYTES)
            return msgspec.json.decode(content, type=cls)
        except (ValueError, zlib.error, msgspec.DecodeError):
            return None


def _next_stamp(earlier: Lineage | None) -> tuple[datetime, int]:
    """Later than the last, however coarse the clock and however quick the runs."""
    global _latest
    with _stamping:
        now = datetime.now(UTC)
        made = max(now, _latest[0] + timedelta.resolution)
        _latest = made, revision = made, max(revision_at(now), _latest[1]) + 1
    if earlier is None:
        return made, revision
    return max(made, earlier.made + timedelta.resolution), max(revision, earlier.revision + 1)


def revision_at(moment: datetime) -> int:
    return max(int((moment - _REVISION_ZERO).total_seconds()), 0)


def _reports(instance: Instance) -> tuple[datetime, datetime] | None:
    """Days, and times that have no zone, are taken as in UTC."""
    if instance.start is None or not instance.pairings:
        return None
    minutes = [
        each.first_day * 1440
        if each.last_duty_minutes is None
        else each.start - (instance.utc_offset_minutes or 0)
        for each in instance.pairings
    ]
    zero = datetime.combine(instance.start, time(), UTC)
    return zero + timedelta(minutes=min(minutes)), zero + timedelta(minutes=max(minutes))


class TracedRoster(tuple[Assignment, ...]):
    """Assignments that remember the lineage and objective of the file that they were read from."""

    lineage: Lineage | None = None
    objective: str = ""
