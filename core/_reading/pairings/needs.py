"""Whom a pairing needs: its seats of each rank, and the qualifications of all who fill them."""

import re
import unicodedata
from collections.abc import Sequence

from rosterx._reading.limits import MAX_SEATS
from rosterx._reading.notation.cells import Cell
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.per_pairing import of_each
from rosterx._reading.tables.table import Table
from rosterx._reading.values.names import qualifications

Needs = tuple[tuple[str, int], ...]

_SEATS = re.compile(r"([^\s:=,;]+)(?:\s*[:=]\s*(\d+))?(?:[\s,;]+|$)")


def read_needs(table: Table, flown: Sequence[Flying]) -> list[Needs]:
    given = of_each(table, "needs", table.parsed("needs", lambda cell: _needs(table, cell)), flown)
    return [needs or (("", 1),) for needs in given]


def read_required(table: Table, flown: Sequence[Flying]) -> list[frozenset[str]]:
    return [each or frozenset() for each in of_each(table, "qualifications", qualifications(table), flown)]


def _needs(table: Table, cell: Cell) -> tuple[tuple[str, int], ...]:
    """`IM:1 Y:6`, a rank alone for one seat, or a number alone for seats of any rank."""
    text = unicodedata.normalize("NFC", str(cell))
    if re.fullmatch(r"\d+(\.0*)?", text):
        seats = [("", int(float(text)))]
    else:
        # Where every rank has its count, a rank's name may have spaces in it.
        counted = re.fullmatch(r"(?:[^:=,;\d\s][^:=,;]*[:=]\s*\d+\b[\s,;]*)+", text[:500])
        found = re.findall(r"([^:=,;\s][^:=,;]*?)\s*[:=]\s*(\d+)", text) if counted else _SEATS.findall(text)
        if not counted and (_SEATS.sub("", text) or any(not rank[0].isalpha() for rank, _ in found)):
            raise ValueError("is not a list of ranks and seats, such as IM:1 Y:6")
        seats = [(table.reading.label("rank", rank), int(count or 1)) for rank, count in found]
    if len(dict(seats)) < len(seats):
        raise ValueError("names a rank twice")
    if not 1 <= sum(count for _, count in seats) <= MAX_SEATS:
        raise ValueError(f"must ask for 1 to {MAX_SEATS} seats")
    return tuple((rank, count) for rank, count in seats if count)
