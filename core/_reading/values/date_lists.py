"""Cells that list dates and ranges of dates."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.conventions import Readings
from rosterx._reading.notation.dates import DATE_PATTERN, parse_stamp, plain_lower
from rosterx._reading.notation.short_dates import written_out
from rosterx._reading.tables.table import Table
from rosterx._reading.values.date_order import date_order, pick_day

_DATE = re.compile(rf"((?<!\d)(?:{DATE_PATTERN}|\d{{5}}(?!\d)))(?: 00:00:00)?")
_THROUGH = re.compile(r" ?(?:\.\.+|-+|[\u2013\u2014]|to|until|thru|through) ?")
_AND = re.compile(r"[,;|&+ ]*(?:and )?")


def lists_dates(cell: Cell) -> bool:
    return len(_pieces(cell)) > 3


def read_date_lists(
    table: Table, columns: Sequence[str], longest_days: int
) -> dict[str, list[list[int] | None]]:
    """The ordinals in each cell."""
    found: dict[str, dict[Cell, list[Readings[int]]]] = {column: {} for column in columns}

    def parse(column: str, cell: Cell) -> None:
        pieces = _pieces(cell)
        joined = all(_THROUGH.fullmatch(each) or _AND.fullmatch(each) for each in pieces[2:-1:2])
        if pieces[0] or not joined or not _AND.fullmatch(pieces[-1]):
            raise ValueError("is not a list of dates, such as 2027-03-01; 2027-03-08..2027-03-12")
        found[column][cell] = [parse_stamp(each, table.reading.date_order).days for each in pieces[1::2]]

    for column in columns:
        table.parsed(column, partial(parse, column))
    order = date_order(table, found)

    def ordinals(column: str, cell: Cell) -> list[int] | None:
        days = [day for each in found[column].get(cell, ()) if (day := pick_day(each, order))]
        if not days or len(days) < len(found[column][cell]):
            return None
        listed = days[:1]
        for (first, last), between in zip(pairwise(days), _pieces(cell)[2::2], strict=False):
            if not _THROUGH.fullmatch(between):
                listed.append(last)
            elif 0 <= last - first <= longest_days:
                listed += range(first + 1, last + 1)
            else:
                raise ValueError(f"has a range that runs backward, or over more than {longest_days:,} days")
        return listed

    return {column: table.parsed(column, partial(ordinals, column)) for column in columns}


def _pieces(cell: Cell) -> list[str]:
    """The dates, at the odd places, and what stands around them."""
    return _DATE.split(written_out(plain_lower(str(cell))))
