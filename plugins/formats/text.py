"""The two plain formats: JSON and CSV."""

import json
import re
from datetime import datetime

import msgspec

from rosterx import Format, Result, csv_bytes
from rosterx.plugins.formats.tables import Cell, assignment_rows

# Python and JSON escape all other characters alike.
_SPELLED_OTHERWISE = re.compile("[\x80-\xff\U00010000-\U0010ffff]+")
_THEIR_FIRST_BYTES = b"\xc2\xc3\xf0\xf1\xf2\xf3\xf4"


class Json(Format):
    """The whole result, with its instance; `rosterx export` turns it into any other format."""

    def render(self, result: Result) -> bytes:
        # A line for each key keeps the figures readable above megabytes of assignments.
        content, pieces = result.to_dict(), list[bytes]()
        for key in list(content):
            # Each value is let go once it is text, as both together would be the run's peak in memory.
            pieces += [b',\n"' if pieces else b'{\n"', key.encode(), b'": ', _encoded(content.pop(key))]
        return b"".join([*pieces, b"\n}\n"])


def _encoded(value: object) -> bytes:
    """In ASCII, it reads the same whatever encoding a program expects."""
    content = msgspec.json.encode(value)
    if content.isascii():
        return content
    text = content.decode()
    if any(byte in content for byte in _THEIR_FIRST_BYTES):
        text = _SPELLED_OTHERWISE.sub(lambda found: json.dumps(found[0])[1:-1], text)
    return text.encode("ascii", "backslashreplace")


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
