"""The two plain formats: JSON and CSV."""

import json
import re
from datetime import datetime

import msgspec

from rosterx import Format, Result, csv_bytes
from rosterx.plugins.formats.tables import Cell, assignment_rows

_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")


class Json(Format):
    """The whole result, with its instance; `rosterx export` turns it into any other format."""

    def render(self, result: Result) -> bytes:
        # A line for each key keeps the figures readable above megabytes of assignments.
        lines = (f'"{key}": {msgspec.json.encode(value).decode()}' for key, value in result.to_dict().items())
        # In ASCII, it reads the same whatever encoding a program expects.
        text = ",\n".join(line if line.isascii() else _BEYOND_ASCII.sub(_escaped, line) for line in lines)
        return f"{{\n{text}\n}}\n".encode()


def _escaped(found: re.Match[str]) -> str:
    return json.dumps(found[0])[1:-1]


class Csv(Format):
    """A row for each seat. It reads back as a roster, or as the next period's history."""

    def render(self, result: Result) -> bytes:
        return csv_bytes(map(_written, row) for row in assignment_rows(result))


def _written(cell: Cell) -> Cell:
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes")
    if isinstance(cell, float):
        # Fifteen digits are all that a spreadsheet keeps, and they hide the noise of binary sums.
        rounded = float(f"{cell:.15g}")
        return int(rounded) if rounded.is_integer() else rounded
    return cell
