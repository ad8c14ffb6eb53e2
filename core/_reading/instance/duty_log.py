"""Reads the `duty_log` column of rosterx's own roster, which keeps a pairing's duties for the next period.

`flight: 0-330 (60-150 210-300); deadhead 900-1100` is the pairing's activity, then each duty in minutes from
the start, with its operated flights in brackets and its activity if that is another. `key=value` gives what
these do not show.
"""

import math
import re
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from rosterx._model.clock import hours_by_day
from rosterx._model.instance import ACTIVITIES, Duty, Leg, Pairing
from rosterx._reading.notation.cells import Cell

_ACTIVITY = "|".join(ACTIVITIES)
_SPAN = r"\d{1,7}-\d{1,7}"
_HEAD = re.compile(rf"({_ACTIVITY})(?: days_past=(\d{{1,3}}))?((?: if_minutes_[a-z_]+=\d\.\d+)*)")
_DOUBT = re.compile(r" if_minutes_(\w+)=(\S+)")
_DUTY = re.compile(
    rf"(?:({_ACTIVITY}) )?({_SPAN})? ?(?:\(({_SPAN}(?: {_SPAN})*)\))?((?: \w+=-?\d{{1,7}}(?:\.\d+)?)*)"
)
_WHOLE = ("fdp_end", "sectors", "pilots", "rest_class", "ahead")
_FIELDS = {"ahead": "time_difference", "east": "longitude_difference"}
_ROUNDING_HOURS = 0.02
_UNREADABLE = "is not a list of duties as rosterx writes it"


@dataclass(frozen=True)
class Log:
    activity: str
    days_past: int
    """How far the pairing of a day table runs past its period."""
    duties: tuple[Duty, ...]
    flights: tuple[tuple[int, int], ...]
    doubtful_hours: tuple[tuple[str, float], ...]


def parse_log(cell: Cell) -> Log:
    head, _, body = " ".join(str(cell).split()).partition(":")
    if not (named := _HEAD.fullmatch(head)):
        raise ValueError(_UNREADABLE)
    duties, flights = [], []
    for part in filter(None, map(str.strip, body.split(";"))):
        if not (match := _DUTY.fullmatch(part)):
            raise ValueError(_UNREADABLE)
        flown = [_span(each) for each in (match[3] or "").split()]
        flights += flown
        if match[2]:
            duties.append(_duty(match[1] or named[1], _span(match[2]), flown, match[4]))
    for spans in (flights, [(each.report, each.release) for each in duties]):
        if any(one > other for one, other in pairwise(minute for span in spans for minute in span)):
            raise ValueError("has times that are out of order")
    doubts = tuple((column, float(factor)) for column, factor in _DOUBT.findall(named[3]))
    return Log(named[1], int(named[2] or 0), tuple(duties), tuple(flights), doubts)


def _span(text: str) -> tuple[int, int]:
    first, last = map(int, text.split("-"))
    if first >= last:
        raise ValueError("has times that are out of order")
    return first, last


def _duty(activity: str, span: tuple[int, int], flights: list[tuple[int, int]], more: str) -> Duty:
    fields: dict[str, Any] = {"sectors": len(flights), "fdp_end": flights[-1][1] if flights else None}
    for key, value in (each.split("=") for each in more.split()):
        if key not in (*_WHOLE, "east") or (key in _WHOLE and "." in value):
            raise ValueError(_UNREADABLE)
        fields[_FIELDS.get(key, key)] = int(value) if key in _WHOLE else float(value)
    inside = [minute for flight in flights for minute in flight] + [fields["fdp_end"] or span[0]]
    if not span[0] <= min(inside) <= max(inside) <= span[1]:
        raise ValueError("has a flight outside its duty")
    return Duty(report=span[0], release=span[1], activity=activity, **fields)


def with_log(pairing: Pairing, log: Log) -> Pairing:
    """Raises ValueError if an edit to the row has left its log behind."""
    start, end = pairing.start, pairing.end
    duties = tuple(
        replace(
            duty,
            report=start + duty.report,
            release=start + duty.release,
            fdp_end=None if duty.fdp_end is None else start + duty.fdp_end,
        )
        for duty in log.duties
    )
    flights = [(start + departure, start + arrival) for departure, arrival in log.flights]
    if problem := _disagreement(pairing, duties, flights):
        raise ValueError(f"{problem}. Mend it, or clear it to do without the duties")
    by_day: dict[str, Any] = {}
    if flights:
        by_day["block_by_day"] = hours_by_day(flights, start, end, clock=pairing.clock)
    if duties:
        spans = [(duty.report, duty.release) for duty in duties]
        by_day["duty_by_day"] = hours_by_day(spans, start, end, clock=pairing.clock)
    legs = tuple(Leg(departure=departure, arrival=arrival) for departure, arrival in flights)
    doubts = tuple(dict([*pairing.doubtful_hours, *log.doubtful_hours]).items())
    return replace(pairing, activity=log.activity, duties=duties, legs=legs, doubtful_hours=doubts, **by_day)


def _disagreement(pairing: Pairing, duties: tuple[Duty, ...], flights: list[tuple[int, int]]) -> str | None:
    start, end = pairing.start, pairing.end
    if duties and (duties[0].report, duties[-1].release) != (start, end):
        logged = duties[-1].release - duties[0].report
        return f"lasts {logged} minutes, for a pairing of {end - start} from start to end"
    if flights and flights[-1][1] > end:
        return "has a flight that lands after the pairing's end"
    if duties and (last := end - duties[-1].report) != pairing.last_duty_minutes:
        return f"has a last duty of {last / 60:g} hours, not {(pairing.last_duty_minutes or 0) / 60:g}"
    flown = sum(arrival - departure for departure, arrival in flights) / 60
    if flights and not math.isclose(flown, pairing.block_hours, abs_tol=_ROUNDING_HOURS):
        return f"has {flown:g} block hours, not {pairing.block_hours:g}"
    return None
