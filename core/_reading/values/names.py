"""Columns that list names."""

import re

from rosterx._reading.notation.cells import Cell
from rosterx._reading.tables.table import Table

_ONE_TYPE = re.compile(r"(?=.*\d)(?=.*[A-Za-z])\S+|\d(?!00)\d\d")


def qualifications(table: Table) -> list[frozenset[str] | None]:
    """Those that each member holds, or that each pairing asks for."""

    def parse(cell: Cell) -> frozenset[str]:
        return frozenset(table.reading.label("qualifications", name) for name in qualification_names(cell))

    return table.parsed("qualifications", parse)


def qualification_names(cell: Cell) -> list[str]:
    return [name for name in re.split(r"[\s,;|]+", str(cell)) if name not in ("", "-")]


def fleets(table: Table) -> list[frozenset[str]]:
    """The aircraft types of each row, which are qualifications like any other."""

    def parse(cell: Cell) -> frozenset[str]:
        names: list[str] = []
        for piece in re.split(r"[,;|/+&\n]", "" if str(cell).lower() == "n/a" else str(cell)):
            # A320 A350 are two types, and ATR 72 is one.
            words = piece.split()
            names += words if all(map(_ONE_TYPE.fullmatch, words)) else [" ".join(words)]
        return frozenset(table.reading.label("qualifications", name) for name in names if name != "-")

    types = table.parsed("fleet", parse)
    table.carry("fleet")
    return [each or frozenset() for each in types]
