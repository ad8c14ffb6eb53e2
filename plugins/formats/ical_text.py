"""Events as the text of a calendar (RFC 5545), and back.

They have nine fixed properties. A general library takes ten times as long over them, and serves in the tests.
"""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime

from rosterx.plugins.formats.events import Event, text

LINEAGE_PROPERTY = "X-ROSTERX-LINEAGE"

# Some programs misread a line that is folded inside a character, or inside an escape.
_FOLDED_PIECE = re.compile(rb".{1,74}\Z|.{1,74}(?<![\\^])(?![\x80-\xbf])|.{1,74}(?![\x80-\xbf])")
_FOLD = re.compile(rb"\n[ \t]")
_PROPERTY = re.compile(r"^([\w-]+)(?:;[^:\n]*)?:(.*)", re.MULTILINE)
_ESCAPED = re.compile(r"\\([\\;,nN])")
# A calendar must hold something, even for a member who flies nothing.
_NO_EVENTS = (
    *("BEGIN:VTIMEZONE", "TZID:UTC", "BEGIN:STANDARD", "DTSTART:20000101T000000", "TZNAME:UTC"),
    *("TZOFFSETFROM:+0000", "TZOFFSETTO:+0000", "END:STANDARD", "END:VTIMEZONE"),
)


def write_calendar(title: str, events: Iterable[tuple[str, Event]], made: datetime, lineage: str) -> bytes:
    stamp = _time("DTSTAMP", made)
    body = [line for uid, event in events for line in _lines(uid, event, stamp) if line]
    lines = [
        *("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//rosterx//roster//EN"),
        _text("X-WR-CALNAME", text(title)),
        _text(LINEAGE_PROPERTY, lineage),
        *(body or _NO_EVENTS),
        "END:VCALENDAR\r\n",
    ]
    return "\r\n".join(lines).encode()


def _lines(uid: str, event: Event, stamp: str) -> list[str]:
    return [
        "BEGIN:VEVENT",
        _text("SUMMARY", event.summary),
        _time("DTSTART", event.start),
        _time("DTEND", event.end) if event.end else "",
        stamp,
        _text("UID", uid),
        f"SEQUENCE:{event.sequence}",
        _text("DESCRIPTION", event.description) if event.description else "",
        "STATUS:CANCELLED\r\nTRANSP:TRANSPARENT" if event.cancelled else "STATUS:CONFIRMED",
        "END:VEVENT",
    ]


def _text(name: str, value: str) -> str:
    escaped = value.replace("\\", "\\\\").replace(";", r"\;").replace(",", r"\,").replace("\n", r"\n")
    line = f"{name}:{escaped}"
    return (
        line
        if len(content := line.encode()) <= 74
        else b"\r\n ".join(_FOLDED_PIECE.findall(content)).decode()
    )


def _time(name: str, value: date) -> str:
    if not isinstance(value, datetime):
        return f"{name};VALUE=DATE:{value.year:04}{value.month:02}{value.day:02}"
    utc = value.astimezone(UTC)
    day, time = (
        utc.year * 10_000 + utc.month * 100 + utc.day,
        utc.hour * 10_000 + utc.minute * 100 + utc.second,
    )
    return f"{name}:{day:08}T{time:06}Z"


def read_calendar(content: bytes) -> tuple[str, dict[str, Event]]:
    """The title, and the events by UID. Raises ValueError if the file is not as rosterx wrote it."""
    unfolded = _FOLD.sub(b"", content.replace(b"\r\n", b"\n")).decode("utf-8-sig")
    events: dict[str, Event] = {}
    begun: list[dict[str, str]] = []
    try:
        for name, value in _PROPERTY.findall(unfolded):
            if name == "BEGIN":
                begun.append({name: value})
            elif name != "END":
                begun[-1][name] = value
            elif (part := begun.pop())["BEGIN"] != value:
                break
            elif value == "VEVENT":
                events[_unescaped(part["UID"])] = _event(part)
            elif value == "VCALENDAR":
                return _unescaped(part["X-WR-CALNAME"]), events
    except LookupError as error:
        raise ValueError(error) from None
    raise ValueError("a part has no end")


def _event(part: dict[str, str]) -> Event:
    return Event(
        summary=_unescaped(part["SUMMARY"]),
        start=_read_time(part["DTSTART"]),
        end=_read_time(part["DTEND"]) if "DTEND" in part else None,
        description=_unescaped(part.get("DESCRIPTION", "")),
        cancelled=part["STATUS"] == "CANCELLED",
        sequence=int(part["SEQUENCE"]),
    )


def _unescaped(value: str) -> str:
    return _ESCAPED.sub(lambda found: "\n" if found[1] in "nN" else found[1], value)


def _read_time(value: str) -> date:
    if "T" not in value:
        return date.fromisoformat(value)
    if not value.endswith("Z"):
        raise ValueError(f"{value} is not in UTC")
    return datetime.fromisoformat(value)
