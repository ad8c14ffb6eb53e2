"""Cleans a column of a workbook, where a duration of a day or more is kept as a date."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from rosterx._reading.notation.cells import BLANKS, Cell, clean

# What stands for no time at all, by the year of a workbook's calendar.
_ZEROS = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
# The calendar of 1900 counts a leap day that never was.
_AFTER_FALSE_LEAP_DAY = datetime(1900, 3, 1)
_ODS_DURATION = re.compile(r"P(?:(\d{1,4})D)?T(\d{1,6})H(\d\d?)M(?:(\d\d?(?:\.\d+)?)S)?")


def clean_column(values: Sequence[Any]) -> list[Cell]:
    """Among real dates, one of 1900 is left as it is: it stands for never, or for always."""
    distinct = set(values)
    if {*map(type, distinct)} == {str} and not any(map(_ODS_DURATION.fullmatch, distinct)):
        return [value.strip(BLANKS) for value in values]
    dated = any(isinstance(value, date) and value.year not in _ZEROS for value in distinct)
    tidy = {value: clean(_as_shown(value, dated)) for value in distinct}
    # As keys, TRUE and 1 are one.
    if (0 in tidy or 1 in tidy) and bool in set(map(type, values)):
        return [clean(value) if value in (0, 1) else tidy[value] for value in values]
    return list(map(tidy.__getitem__, values))


def _as_shown(value: Any, dated: bool) -> Any:
    """To the nearest second, since a sum of times is often a hair short."""
    if isinstance(value, str):
        if not (match := _ODS_DURATION.fullmatch(value)):
            return value
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
        return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if isinstance(value, date) and not dated:
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        leap = value.year == 1900 and moment >= _AFTER_FALSE_LEAP_DAY
        return moment - _ZEROS[value.year] + timedelta(days=leap)
    if isinstance(value, datetime) and value.microsecond and value.year < date.max.year:
        return (value + timedelta(seconds=0.5)).replace(microsecond=0)
    if isinstance(value, time) and value.microsecond:
        return datetime.combine(date.min, value) - datetime.min
    return value
