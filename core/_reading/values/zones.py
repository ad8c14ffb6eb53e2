"""The offsets of zones, at minutes that are counted from the calendar's beginning."""

from datetime import UTC, datetime, timedelta, tzinfo
from functools import lru_cache

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.notation.dates import offset_label

_MINUTE = timedelta(minutes=1)


def zone_offset_at(zone: tzinfo, utc_minute: int) -> int:
    if (steady := steady_offset(zone, utc_minute // MINUTES_PER_DAY)) is not None:
        return steady
    return _minutes(_moment(utc_minute).replace(tzinfo=UTC).astimezone(zone))


def wall_offsets(zone: tzinfo, wall: int) -> tuple[int, int]:
    """The same twice, unless the clocks change then: the offset before that, and the one after."""
    if (steady := steady_offset(zone, wall // MINUTES_PER_DAY)) is not None:
        return steady, steady
    return _minutes(_moment(wall).replace(tzinfo=zone)), _minutes(_moment(wall).replace(tzinfo=zone, fold=1))


def zone_name(zone: tzinfo) -> str:
    """As --timezone takes it. Empty for a zone that has neither a name nor one offset."""
    offset = zone.utcoffset(None)
    return getattr(zone, "key", None) or ("" if offset is None else offset_label(offset // _MINUTE))


def steady_offset(zone: tzinfo, day: int) -> int | None:
    # The zones of some libraries cannot be keys.
    return None if type(zone).__hash__ is None else _steady(zone, day)


@lru_cache(maxsize=1 << 16)
def _steady(zone: tzinfo, day: int) -> int | None:
    before, after = (
        _minutes(_moment(each * MINUTES_PER_DAY).replace(tzinfo=zone)) for each in (day - 1, day + 2)
    )
    return before if before == after else None


def _moment(minute: int) -> datetime:
    return datetime.min + (minute - MINUTES_PER_DAY) * _MINUTE


def _minutes(moment: datetime) -> int:
    return (moment.utcoffset() or timedelta()) // _MINUTE
