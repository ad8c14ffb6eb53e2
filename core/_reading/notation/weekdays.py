"""Days of the week, as timetables write them."""

import calendar
import re

from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import plain_lower

_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ALL = frozenset(range(7))
_WORDS = {
    **dict.fromkeys(("daily", "all", "every day"), _ALL),
    "weekdays": frozenset(range(calendar.SATURDAY)),
    **dict.fromkeys(("weekend", "weekends"), frozenset({calendar.SATURDAY, calendar.SUNDAY})),
}
_PROBLEM = "is not a list of weekdays, such as Mon Wed Fri, Mon-Fri or 1.3.5.. (1 is Monday)"


def parse_weekdays(cell: Cell) -> frozenset[int]:
    """Monday is 0."""
    text = plain_lower(str(cell))
    if text in _WORDS:
        return _WORDS[text]
    if match := re.fullmatch(r"(?:daily )?(?:x ?(?=\d)|(?:except|exc?)\b\.? ?)(.+)", text):
        return _ALL - parse_weekdays(match[1])
    if re.fullmatch(r"[1-7]-[1-7]", text):
        raise ValueError("could be two weekdays or a range of them. Write their names")
    if re.fullmatch(r"[01]{7}|[yn]{7}|[x._-]{7}", text):
        return frozenset(day for day, mark in enumerate(text) if mark in "1yx")
    if re.fullmatch(r"[0-7 .,;/_-]+", text):
        if "0" in text and len(text) < 7 and not text.isdigit():
            raise ValueError(_PROBLEM)
        return frozenset(int(digit) - 1 for digit in re.findall("[1-7]", text))
    if re.fullmatch(r"[m._-][t._-][w._-][t._-][f._-][s._-][s._-]", text):
        return frozenset(day for day, mark in enumerate(text) if mark.isalpha())
    days: set[int] = set()
    for first, last in re.findall(
        r"([^\s,;/+&.-]+)\.?(?: ?(?:-|\bto\b) ?([a-z]+))?", text.replace(" and ", " ")
    ):
        begin = _named(first)
        span = (_named(last)[0] - begin[0]) % 7 if last else 0
        days.update(begin, ((begin[0] + step) % 7 for step in range(span + 1)))
    if not days:
        raise ValueError(_PROBLEM)
    return frozenset(days)


def _named(word: str) -> list[int]:
    """One name, or several run together as in MoWeFr."""
    for size in (len(word), 2, 3):
        parts = [word[at : at + size] for at in range(0, len(word), size)]
        days = [[day for day, name in enumerate(_NAMES) if f"{name}s".startswith(part)] for part in parts]
        if all(len(each) == 1 for each in days):
            return [each[0] for each in days]
    raise ValueError(_PROBLEM)
