"""Settles whether a table's dates put the day or the month first."""

import re
from collections.abc import Mapping, Sequence
from datetime import date

from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.conventions import Readings, evidence, is_ambiguous, settle
from rosterx._reading.tables.table import Table

Dates = Mapping[str, Mapping[Cell, Sequence[Readings[int]]]]
"""By column and cell, the dates that the cell holds."""

_SHORT_YEAR = re.compile(r"\d\d[-/.]\d\d[-/.]\d\d(?!\d)")


def date_order(table: Table, dates: Dates) -> str | None:
    """The order of a table's dates. If it stays in doubt, that is a fault."""
    reading = table.reading
    values = [each for cells in dates.values() for found in cells.values() for each in found]
    order = settle(values, reading.date_order)
    if len(evidence(values)) == 1 and order:
        reading.date_order_seen = reading.date_order_seen or (order, table.name)
    in_doubt = order in (None, "ymd") and any(map(is_ambiguous, values))
    for column, cells in dates.items() if in_doubt else ():
        for index, cell in enumerate(table.peek(column)):
            if not (doubtful := [each for each in cells.get(cell, ()) if is_ambiguous(each)]):
                continue
            if reading.date_order_seen:
                order, other = reading.date_order_seen
                reading.notes.append(
                    f"{table.name}: dates were read as {order}, like those of {other}; see --date-order."
                )
                return order
            either = " or ".join(
                f"{date.fromordinal(day):%d %B %Y}".lstrip("0") for day in doubtful[0].values()
            )
            table.fault(index, column, f"is ambiguous: {either}. Give --date-order dmy or --date-order mdy")
            return None
    if order and not reading.date_order:
        _note_short_year(table, dates, order)
    return None if order == "ymd" else order


def _note_short_year(table: Table, dates: Dates, order: str) -> None:
    """26-03-04 is valid day first, and may all the same have been meant year first."""
    for cells in dates.values():
        for cell, found in cells.items():
            if found and order in found[0] and _SHORT_YEAR.match(str(cell)):
                table.reading.notes.append(
                    f"{table.name}: '{cell}' was read as {date.fromordinal(found[0][order])}. "
                    "If the year comes first, give --date-order ymd."
                )
                return


def pick_day(days: Readings[int], order: str | None) -> int | None:
    """None if the order is in doubt, which has been reported."""
    if not days:
        raise ValueError("has no date")
    if order is None:
        return None if is_ambiguous(days) else next(iter(days.values()))
    if order not in days:
        raise ValueError(f"does not fit the {order} order of the other dates; see --date-order")
    return days[order]
