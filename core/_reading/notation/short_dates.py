"""Lists of dates that give a month or a year only once, as in 1, 8, 15-17 Mar 2027."""

import re
from itertools import pairwise

from rosterx._reading.notation.dates import MONTH_PATTERN, MONTHS

_BETWEEN = re.compile(r" ?(,|;|&|\band\b|\bto\b|\.\.|[-\u2013\u2014]) ?")
_AND = (",", ";", "&", "and")
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_DAY_FIRST = re.compile(rf"{_DAY}(?: ?(?P<month>{MONTH_PATTERN})(?: ?(?P<year>\d{{4}}|\d\d))?)?")
_MONTH_FIRST = re.compile(rf"(?:(?P<month>{MONTH_PATTERN}) ?)?{_DAY}")
_ENDS_IN_A_YEAR = re.compile(rf"({MONTH_PATTERN}.*\d(?:st|nd|rd|th)?),? (\d{{4}})")


def written_out(text: str) -> str:
    """With each date in full. Any other text, which must be in lower case, comes back as it is."""
    american = _ENDS_IN_A_YEAR.fullmatch(text)
    pieces = _BETWEEN.split(american[1] if american else text)
    marks = ["; " if each in _AND else ".." for each in pieces[1::2]]
    found = [(_MONTH_FIRST if american else _DAY_FIRST).fullmatch(each) for each in pieces[::2]]
    dates = [each.groupdict() for each in found if each]
    if not marks or len(dates) < len(found) or ("..", "..") in pairwise(marks):
        return text
    if american:
        dates[-1]["year"] = american[2]
    if not dates[-1]["year"]:
        return text
    for known, other in pairwise(dates if american else dates[::-1]):
        other["month"] = other["month"] or known["month"]
    for later, earlier in pairwise(dates[::-1]):
        turns = MONTHS[earlier["month"].rstrip(".")] > MONTHS[later["month"].rstrip(".")]
        earlier["year"] = earlier.get("year") or f"{int(later['year']) - turns:02}"
    full = ("{day} {month} {year}".format_map(each) for each in dates)
    return "".join(date + mark for date, mark in zip(full, [*marks, ""], strict=True))
