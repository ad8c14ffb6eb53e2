"""Values that belong to a whole pairing, in a table that may have a row for each leg."""

from collections.abc import Sequence
from typing import TypeVar

from rosterx._reading.faults import quoted
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.tables.table import Table

T = TypeVar("T")


def of_each(table: Table, column: str, values: Sequence[T | None], flown: Sequence[Flying]) -> list[T | None]:
    """Each pairing's value, which may stand on any or all of its rows."""
    if not table.has(column):
        return [None] * len(flown)
    found: list[T | None] = []
    for flying in flown:
        if len(distinct := set(map(values.__getitem__, flying.rows))) == 1:
            found += distinct
            continue
        first = next((row for row in flying.rows if values[row] is not None), flying.rows[0])
        for row in flying.rows:
            if values[row] is not None and values[row] != values[first]:
                other = f"{quoted(table.peek(column)[first])} in row {table.row_numbers[first]}"
                table.fault(row, column, f"differs from {other}; it is the whole pairing's, not one leg's")
        found.append(values[first])
    return found
