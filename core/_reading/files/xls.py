"""Looks into the records of an xls file, as [MS-XLS] lays them out."""

import io
import re
import struct
from collections.abc import Iterator, Sequence

from rosterx._reading.files.oversights import ALMOST_A_DAY, Oversights
from rosterx._reading.notation.cells import error_text

_FORMULA, _END, _SHEET, _NUMBER, _BOOL_OR_ERROR, _BEGIN = 0x06, 0x0A, 0x85, 0x203, 0x205, 0x809
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
# The bytes of an error cell, of a formula's error, and of a number just under 1.
_SIGNS = (rb"\x05\x02\x08\x00.{7}\x01", rb"\xff\xff(?<=\x02.{5}\xff\xff)", rb"\xff\xff\xef\x3f")


class Xls:
    def __init__(self, content: bytes, titles: Sequence[str]) -> None:
        """`titles` are those of all the sheets, in order."""
        import olefile

        with olefile.OleFileIO(io.BytesIO(content)) as container:
            self._stream = container.openstream("Workbook" if container.exists("Workbook") else "Book").read()
        starts = (self._stream[at : at + 4] for kind, at in self._records(0) if kind == _SHEET)
        self._starts = dict(zip(titles, (int.from_bytes(each, "little") for each in starts), strict=False))
        self._has_signs = any(re.search(sign, self._stream, re.DOTALL) for sign in _SIGNS)

    def oversights(self, title: str) -> Oversights:
        found = Oversights()
        for kind, at in self._records(self._starts[title]) if self._has_signs else ():
            if kind not in (_FORMULA, _NUMBER, _BOOL_OR_ERROR):
                continue
            cell, value = struct.unpack_from("<HH", self._stream, at), self._stream[at + 6 : at + 14]
            if kind == _BOOL_OR_ERROR:
                if value[1]:
                    found.errors[cell] = error_text(_ERRORS.get(value[0], ""))
            elif value[0] == 2 and value.endswith(b"\xff\xff"):
                found.errors[cell] = error_text(_ERRORS.get(value[2], ""))
            elif ALMOST_A_DAY < struct.unpack("<d", value)[0] < 1:
                found.whole_days.append(cell)
        return found

    def _records(self, at: int) -> Iterator[tuple[int, int]]:
        """The kind of each record of one part, and where its data begin. A chart is a part within a part."""
        depth = 0
        while at + 4 <= len(self._stream):
            kind, size = struct.unpack_from("<HH", self._stream, at)
            depth += (kind == _BEGIN) - (kind == _END)
            if not depth:
                return
            if depth == 1:
                yield kind, at + 4
            at += 4 + size
