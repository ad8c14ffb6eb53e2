"""A header may be an optional column's and mean something else, as Sectors does over BKK-HKT-BKK."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rosterx._reading.notation.cells import ERRORS, clean
from rosterx._reading.notation.columns import Columns
from rosterx._reading.notation.headers import Shape

_A_FIGURE, _A_TIME = re.compile(r"[-+.,]?\d|PT\d"), re.compile(r".*\d[:.h]?\d\d|.*\d ?[ap]\.?m", re.I)
_LOOKS = {
    **dict.fromkeys(("block_hours", "credit", "pilots", "sectors"), _A_FIGURE),
    **dict.fromkeys(("start", "start_time", "end", "end_time"), _A_TIME),
    "rest_class": re.compile(r"(?:class ?)?(?:\d|i+$)|bunk", re.I),
}


def namesakes(rows: Columns, places: Mapping[str, int], shape: Shape, chosen: Iterable[str]) -> list[str]:
    """The columns in which no value is of the kind. Left unread, they are named with all such."""
    kept = {*chosen, *(column for group in shape for column in group)}
    return [
        column
        for column, look in _LOOKS.items()
        if column in places and column not in kept and _is_unlike(rows.columns[places[column]], look)
    ]


def _is_unlike(values: Sequence[Any], look: re.Pattern[str]) -> bool:
    filled = False
    for cell in map(clean, values):
        if cell in ERRORS or look.match(str(cell)[:100]):
            return False
        filled = filled or cell != ""
    return filled
