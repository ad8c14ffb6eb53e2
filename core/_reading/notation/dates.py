"""One date, time of day or both, as people and spreadsheets write them."""

import re
import unicodedata
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.notation.cells import Cell

DATE_ORDERS = ("dmy", "mdy", "ymd")

_BUDDHIST_ERA = 543
_THAI_DIGITS = str.maketrans("๐๑๒๓๔๕๖๗๘๙", "0123456789")
_SERIAL_ZERO = date(1899, 12, 30).toordinal()
_SERIALS = range(20_000, 100_000)

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "jan feb mar apr may jun jul aug sep oct nov dec",
    "มกราคม กุมภาพันธ์ มีนาคม เมษายน พฤษภาคม มิถุนายน กรกฎาคม สิงหาคม กันยายน ตุลาคม พฤศจิกายน ธันวาคม",
    "ม.ค ก.พ มี.ค เม.ย พ.ค มิ.ย ก.ค ส.ค ก.ย ต.ค พ.ย ธ.ค",
)
MONTHS = {name: month for names in _MONTH_NAMES for month, name in enumerate(names.split(), 1)} | {"sept": 9}
MONTH_PATTERN = "(?:" + "|".join(map(re.escape, sorted(MONTHS, key=len, reverse=True))) + r")\.?"
_DAY, _YEAR = r"\d{1,2}(?:st|nd|rd|th)?", r"(?:พ\.ศ\. ?)?(?:\d{4}|\d\d)"

DATE_PATTERN = (
    r"(?:(?:\d{4}|\d{1,2})(?:-\d{1,2}-|/\d{1,2}/|\. ?\d{1,2}\. ?)(?:\d{4}|\d{1,2})"
    rf"|{_DAY}[-/. ]*{MONTH_PATTERN}[-/, ]*{_YEAR}|{MONTH_PATTERN}[-/ ]*{_DAY}[-/, ]+{_YEAR}"
    rf"|\d{{4}}[-/ ]{MONTH_PATTERN}[-/ ]\d{{1,2}}|\d{{8}})(?!\d)"
)
_DATE = re.compile(rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ?)?({DATE_PATTERN})(?:t|,? +|$)")
_DATE_PARTS = re.compile(rf"\d+|{MONTH_PATTERN}")
_OFFSET = r"z|(?:utc|gmt) ?(?:[-+]\d\d?(?::?\d\d)?)?|[-+]\d\d(?::?\d\d)?"
_TIME = re.compile(
    r"(?:(?P<hour>\d{1,2})(?:[:.h]?(?P<minute>[0-5]\d)(?::?(?P<second>[0-5]\d(?:[.,]\d+)?))?|(?= ?[ap])))"
    rf" ?(?:(?P<half>[ap])\.?m\.?|น\.?)? ?(?P<offset>{_OFFSET})? ?(?:\(?(?P<later>\+\d|-1)d?\)?)?"
)


class Stamp(NamedTuple):
    days: dict[str, int]
    """The date's ordinal under each order that it is valid in. Empty for a time alone."""
    minute: int | None
    """From midnight; 24:00 and 01:30+1 go past a day's end. None for a date alone."""
    offset: int | None = None
    later: int = 0
    """The days of such as +1, which `minute` includes."""


def plain_lower(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).lower().translate(_THAI_DIGITS).split())


def parse_stamp(cell: Cell, date_order: str | None) -> Stamp:
    """Raises ValueError with the end of a sentence that begins with the cell."""
    text = plain_lower(str(cell))
    if match := _DATE.match(text):
        days, rest = _parse_date(match[1], date_order), text[match.end() :]
        return Stamp(days, *_parse_time(rest)) if rest else Stamp(days, None)
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?|0[.,]\d{3,}", text) or not isinstance(cell, str):
        return _from_serial(float(text.replace(",", ".")))
    return Stamp({}, *_parse_time(text))


def parse_offset(text: str) -> int | None:
    """Minutes east of UTC, from such as Z, +07:00 and UTC+7."""
    text = plain_lower(text)
    if not re.fullmatch(_OFFSET, text):
        return None
    if not (match := re.search(r"([-+])(\d\d?):?(\d\d)?$", text)):
        return 0
    minutes = int(match[2]) * 60 + int(match[3] or 0)
    return None if minutes > 18 * 60 else -minutes if match[1] == "-" else minutes


def offset_label(minutes: int) -> str:
    return f"UTC{'-' if minutes < 0 else '+'}{abs(minutes) // 60:02}:{abs(minutes) % 60:02}"


@lru_cache(maxsize=4096)
def _parse_date(text: str, date_order: str | None) -> dict[str, int]:
    parts = _DATE_PARTS.findall(text.replace("พ.ศ.", ""))
    if len(parts) == 1:
        parts = [text[:4], text[4:6], text[6:]]
    if len(parts[0]) == 4 and parts[0].isdigit():
        layouts = dict.fromkeys(DATE_ORDERS, "ymd")
    elif not (parts[0].isdigit() and parts[1].isdigit()):
        layouts = dict.fromkeys(DATE_ORDERS, "dmy" if parts[0].isdigit() else "mdy")
    elif date_order == "ymd" and len(parts[2]) <= 2:
        layouts = dict.fromkeys(DATE_ORDERS, "ymd")
    else:
        layouts = {"dmy": "dmy", "mdy": "mdy"}
    days = {}
    for order, layout in layouts.items():
        year, month, day = (parts[layout.index(letter)] for letter in "ymd")
        full_year = _common_era(year)
        with suppress(ValueError):
            number = int(month) if month.isdigit() else MONTHS[month.rstrip(".")]
            days[order] = date(full_year, number, int(day)).toordinal()
    if not days:
        raise ValueError("is not a date in the calendar")
    return days


def _common_era(text: str) -> int:
    year = int(text)
    if len(text) == 2 and year < 60:
        return 2000 + year
    if len(text) <= 2:
        raise ValueError("has a year that could be of either era; write all four digits")
    if not 1900 <= year < 2400 + _BUDDHIST_ERA:
        raise ValueError("has a year that is neither of the common era nor of the Buddhist")
    return year - _BUDDHIST_ERA if year >= 2400 else year


@lru_cache(maxsize=8192)
def _parse_time(text: str) -> tuple[int, int | None, int]:
    if match := _TIME.fullmatch(text):
        hour, minute = int(match["hour"]), int(match["minute"] or 0)
        # Seconds are dropped, but a spreadsheet's 08:29:59.999 means 08:30.
        minute += float((match["second"] or "0").replace(",", ".")) >= 59.5
        offset = parse_offset(match["offset"]) if match["offset"] else None
        valid = 1 <= hour <= 12 if match["half"] else hour * 60 + minute <= MINUTES_PER_DAY
        if valid and (offset is None) == (match["offset"] is None):
            hour = hour % 12 + 12 * (match["half"] == "p") if match["half"] else hour
            later = int(match["later"] or 0)
            return later * MINUTES_PER_DAY + hour * 60 + minute, offset, later
    raise ValueError("is not a date or time that rosterx knows; write it as 2026-03-04 08:30")


def _from_serial(serial: float) -> Stamp:
    """A spreadsheet's count of days, in a cell that has lost its date format."""
    if not (0 <= serial < 1 or _SERIALS.start <= serial < _SERIALS.stop):
        raise ValueError("is a number, not a date or time; write it as 2026-03-04 08:30")
    day, minute = divmod(round(serial * MINUTES_PER_DAY), MINUTES_PER_DAY)
    return Stamp(dict.fromkeys(DATE_ORDERS, _SERIAL_ZERO + day) if serial >= 1 else {}, minute)
