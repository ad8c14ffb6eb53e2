"""The cells of a request, as people write them. Each parser raises ValueError to say what is wrong."""

import re
from collections.abc import Callable
from typing import Literal

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.limits import MAX_PAIRING_DAYS
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import DATE_PATTERN, parse_stamp, plain_lower
from rosterx._reading.notation.headers import header_key

Wish = Literal["off", "fly", "avoid"]

# As `header_key` leaves them.
_WORDS: dict[Wish, str] = {
    "off": "off dayoff daysoff offday offdays timeoff do rdo gdo free freeday freedays preferoff wantoff "
    "requestoff weekendoff weekendsoff vacation holiday หยุด วันหยุด",
    "fly": "fly want wants prefer preferred like award work flight trip pairing layover บิน",
    "avoid": "avoid avoids avoidance dislike nofly notfly dontfly donotfly dontwant donotwant exclude ไม่บิน",
}
_WISH_OF = {header_key(word): wish for wish, words in _WORDS.items() for word in words.split()}
_NO_CONDITION = ("", "-", "\u2013", "\u2014", "n/a", "any", "*")
_NAMED_TIMES = {"noon": "12:00", "midday": "12:00", "midnight": "00:00"}
_LONGEST = MAX_PAIRING_DAYS + 1
_LENGTHS: dict[str, Callable[..., range]] = {
    r"(\d+)": lambda days: range(days, days + 1),
    r"(\d+)(?:-|\u2013|\.\.|to)(\d+)": lambda least, most: range(least, most + 1),
    r"(\d+)(?:\+|ormore)": lambda least: range(least, _LONGEST + 1),
    r"(?:>=|≥|atleast)(\d+)": lambda least: range(least, _LONGEST + 1),
    r">(\d+)": lambda fewer: range(fewer + 1, _LONGEST + 1),
    r"(?:<=|≤|atmost|upto)(\d+)": lambda most: range(1, most + 1),
    r"<(\d+)": lambda more: range(1, more),
}


def is_blank(cell: Cell) -> bool:
    return str(cell).lower() in _NO_CONDITION


def parse_wish(cell: Cell) -> Wish:
    if wish := _WISH_OF.get(header_key(str(cell), True)):
        return wish
    raise ValueError("is no wish that rosterx knows. Write off, fly or avoid")


def parse_lengths(cell: Cell) -> tuple[int, ...]:
    """Every number of days that will do."""
    text = plain_lower(str(cell)).removesuffix(".0")
    if re.match(DATE_PATTERN, text):
        raise ValueError("is a date, which a spreadsheet makes of 1-2. Write 1 to 2, or put it under dates")
    lengths: set[int] = set()
    for piece in re.split(r"[,;|/]|\bor\b(?! more)|(?<=\d) (?=\d)", re.sub(r"[ -]?(?:days?|d)\b", "", text)):
        forms = ((re.fullmatch(form, piece.replace(" ", "")), span) for form, span in _LENGTHS.items())
        days = next((span(*map(int, match.groups())) for match, span in forms if match), None)
        if not days or days[0] < 1 or days[-1] > _LONGEST:
            raise ValueError(f"is not a pairing's length in days up to {_LONGEST - 1}, such as 3, 1-2 or 3+")
        lengths.update(days)
    return tuple(sorted(lengths))


def parse_time_of_day(cell: Cell) -> int:
    """Minutes from midnight. A whole number up to 24 is an hour."""
    text = plain_lower(str(cell))
    if isinstance(cell, str) and re.fullmatch(r"0[.,]\d\d?", text):
        raise ValueError("could be a part of a day, or minutes past midnight. Write it as 06:30")
    if whole := re.fullmatch(r"(\d{1,4})(?:\.0| ?h)?", text):
        cell = whole[1] + ":00" * (len(whole[1]) < 3)
    try:
        stamp = parse_stamp(_NAMED_TIMES.get(text, cell), None)
    except ValueError:
        stamp = None
    if not stamp or stamp.days or stamp.later or stamp.minute is None or stamp.minute > MINUTES_PER_DAY:
        raise ValueError("is not a time of day, such as 06:30")
    if stamp.offset is not None:
        raise ValueError("has an offset. Write the time that the clock shows at the base")
    return stamp.minute


def parse_names(cell: Cell, is_known: Callable[[str], bool]) -> tuple[str, ...]:
    """A name may hold a space or a slash, so those part a list only where that makes known names."""
    names: list[str] = []
    for piece in filter(None, map(str.strip, re.split(r"[,;|\n]", str(cell)))):
        splits = (re.split(marks, piece) for marks in (r"\s*[/&+]\s*|\s+(?:or|and)\s+", r"[\s/&+]+"))
        known = (parts for parts in splits if any(map(is_known, parts)))
        names += [piece] if is_known(piece) else next(known, [piece])
    if not names:
        raise ValueError("names nothing")
    return tuple(dict.fromkeys(filter(None, names)))
