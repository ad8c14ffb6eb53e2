"""What a header says of its values: which clock its times are on, or how its durations are written."""

import re
from datetime import timedelta, timezone, tzinfo
from functools import lru_cache
from typing import Literal

from rosterx._reading.notation.dates import parse_offset, plain_lower

HOUR_FORMS = ("decimal", "h.mm", "hhmm", "minutes")

_CLOCK = re.compile(
    r"(?<![a-z])(?:(?:utc|gmt)(?P<offset> ?[-+]\d\d?(?::?\d\d)?)?|zulu|z|(?P<local>local|loc|lcl|lt|l))"
    r"(?: time)?(?![a-z])"
)
_FORMS = {
    "h.mm": r"h+[.,]m+|(?:hours|hrs)[.,](?:minutes|mins?)",
    "hhmm": r"h+mm",
    "clock": r"h+:m+|(?:hours|hrs|h)\W+(?:and )?(?:minutes|mins?)",
    "minutes": r"(?:in )?(?:minutes?|mins?)",
    "decimal": r"(?:decimal|dec)(?: hours| hrs)?|h+[.,]h+",
}
_PATTERNS = {form: re.compile(rf"(?<=[^a-z])(?:{pattern})(?![a-z])") for form, pattern in _FORMS.items()}


def clock_named(header: str) -> tzinfo | Literal["local"] | None:
    if not (match := _CLOCK.search(_words(header))):
        return None
    offset = parse_offset("utc" + (match["offset"] or "")) or 0
    return "local" if match["local"] else timezone(timedelta(minutes=offset))


def form_named(header: str) -> str | None:
    """One of `HOUR_FORMS`, or `clock` for hours and minutes with any mark between them."""
    return next((form for form, pattern in _PATTERNS.items() if pattern.search(_words(header))), None)


@lru_cache(maxsize=4096)
def without_units(header: str) -> str:
    text = _words(header)
    for pattern in (_CLOCK, *_PATTERNS.values()):
        text = pattern.sub("", text)
    return text


def _words(header: str) -> str:
    return plain_lower(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{3})(?=UTC|GMT)|_", " ", header[:200]))
