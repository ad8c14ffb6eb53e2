"""The pilots and the rest facility of a duty, which lengthen what it may last."""

import re
from collections.abc import Sequence

from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import plain_lower
from rosterx._reading.pairings.pieces import Pieces, parted
from rosterx._reading.tables.table import Table
from rosterx._reading.values.numbers import whole_numbers

_REST_CLASSES = {
    **dict.fromkeys(("0", "-", "no", "none", "n/a"), 0),
    **dict.fromkeys(("1", "i", "bunk"), 1),
    **dict.fromkeys(("2", "ii"), 2),
    **dict.fromkeys(("3", "iii"), 3),
}


def read_crewing(table: Table, duties: Pieces, activities: Sequence[str]) -> tuple[list[int], list[int]]:
    """Both for each duty, by the rows flown in it. Where those differ, the one that allows least holds."""
    if not table.has("pilots") and not table.has("rest_class"):
        return [2] * (len(duties.edges) - 1), [0] * (len(duties.edges) - 1)
    pilots = whole_numbers(table, "pilots", 2, 4, required=False)
    classes = table.parsed("rest_class", _rest_class)
    flown = [
        [row for row in rows if activities[row] == "flight"]
        for rows in parted(duties.rows.tolist(), duties.edges)
    ]
    given = [[each for row in rows if (each := classes[row]) is not None] for rows in flown]
    return (
        [min(filter(None, (pilots[row] for row in rows)), default=2) for rows in flown],
        [max(each) if each and all(each) else 0 for each in given],
    )


def _rest_class(cell: Cell) -> int:
    word = re.sub(r"^class ?|\.0$", "", plain_lower(str(cell)))
    if word not in _REST_CLASSES:
        raise ValueError("is not a class of rest facility: 1 (a bunk), 2, 3 or none")
    return _REST_CLASSES[word]
