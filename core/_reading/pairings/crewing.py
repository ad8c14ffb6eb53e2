"""The pilots and the rest facility of a duty, which lengthen what it may last."""

import re
from collections.abc import Callable, Sequence

from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import plain_lower
from rosterx._reading.tables.table import Table
from rosterx._reading.values.numbers import whole_numbers

_REST_CLASSES = {
    **dict.fromkeys(("0", "-", "no", "none", "n/a"), 0),
    **dict.fromkeys(("1", "i", "bunk"), 1),
    **dict.fromkeys(("2", "ii"), 2),
    **dict.fromkeys(("3", "iii"), 3),
}


def read_crewing(table: Table) -> Callable[[Sequence[int]], tuple[int, int]]:
    """Gives both for the rows flown in a duty. Where those differ, the one that allows least holds."""
    if not table.has("pilots") and not table.has("rest_class"):
        return lambda _: (2, 0)
    pilots, classes = (
        whole_numbers(table, "pilots", 2, 4, required=False),
        table.parsed("rest_class", _rest_class),
    )

    def of(rows: Sequence[int]) -> tuple[int, int]:
        given = [each for row in rows if (each := classes[row]) is not None]
        return min(filter(None, (pilots[row] for row in rows)), default=2), max(given) if given and all(
            given
        ) else 0

    return of


def _rest_class(cell: Cell) -> int:
    word = re.sub(r"^class ?|\.0$", "", plain_lower(str(cell)))
    if word not in _REST_CLASSES:
        raise ValueError("is not a class of rest facility: 1 (a bunk), 2, 3 or none")
    return _REST_CLASSES[word]
