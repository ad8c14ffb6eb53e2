"""Columns that list names."""

import re

from rosterx._reading.notation.cells import Cell
from rosterx._reading.tables.table import Table


def qualifications(table: Table) -> list[frozenset[str] | None]:
    """Those that each member holds, or that each pairing asks for."""

    def parse(cell: Cell) -> frozenset[str]:
        names = [name for name in re.split(r"[\s,;|]+", str(cell)) if name not in ("", "-")]
        return frozenset(table.reading.label("qualifications", name) for name in names)

    return table.parsed("qualifications", parse)
