"""Looks into the XML of an xlsx file. Only rows that a quick search points to are taken apart."""

import posixpath
import re
import zipfile
from bisect import bisect_left
from contextlib import suppress
from xml.etree import ElementTree

from rosterx._base.errors import InputError
from rosterx._reading.files.oversights import ALMOST_A_DAY, Oversights
from rosterx._reading.limits import MAX_SHEET_CELLS
from rosterx._reading.notation.cells import UNCALCULATED, column_place, error_text

_DECLARED_CORNER = re.compile(rb'<dimension ref="(?:\w+:)?([A-Z]+)(\d+)"')
_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_ANY_VALUE = re.compile(rb"<(?:\w+:)?(?:v|is|f)[ >]")
_PREFIX = re.compile(rb"<(\w+:)?sheetData\b")
_ROW = re.compile(rb"<(?:\w+:)?row\b([^>]*)>")
_CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_ROW_NUMBER = re.compile(rb"""\br=["'](\d+)""")
_LETTERS = re.compile(rb"""\br=["']([A-Z]+)""")
_TYPE = re.compile(rb"""\bt=["'](\w+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b")
_VALUE = re.compile(rb"<(?:\w+:)?[vt]\b[^>]*>([^<]*)")


class Xlsx:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        paths = {path.lower(): path for path in archive.namelist()}
        book = ElementTree.fromstring(archive.read(paths["xl/workbook.xml"]))
        links = ElementTree.fromstring(archive.read(paths["xl/_rels/workbook.xml.rels"]))
        targets = {link.get("Id"): _path_of(link.get("Target", "")) for link in links}
        self._parts = {
            sheet.get("name"): paths.get(targets.get(link, ""), "")
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id")
        }
        # Programs that cannot calculate store 0 for each formula, and ask the next one to do it.
        self._zeros_are_stand_ins = any(
            each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr")
        )

    def is_empty(self, title: str) -> bool:
        with self._archive.open(self._parts[title]) as part:
            return not (_ANY_VALUE.search(head := part.read(65_536)) or _ANY_VALUE.search(head + part.read()))

    def oversights(self, title: str) -> Oversights:
        xml, found = self._archive.read(self._parts[title]), Oversights()
        if not (clues := self._clues(xml)):
            return found
        rows, index = list(_ROW.finditer(xml)), -1
        for row, end in zip(rows, [*(each.start() for each in rows[1:]), len(xml)], strict=False):
            index = int(number[1]) - 1 if (number := _ROW_NUMBER.search(row[1])) else index + 1
            if bisect_left(clues, row.end()) < bisect_left(clues, end):
                self._look_into(xml[row.end() : end], index, found)
        return found

    def _clues(self, xml: bytes) -> list[int]:
        """Where there may be an error, a formula without its result, or a number just under 1."""
        prefix = (match[1] or b"") if (match := _PREFIX.search(xml)) else b""
        patterns = [rb't="e"', rb"t='e'", rb">0\.9999999", rb">9\.999999"]
        if b"<%bf" % prefix in xml:
            result = rb"(?!0<)[^<]" if self._zeros_are_stand_ins else rb"[^<]"
            formula = rb"<%bf\b[^>]*(?:/>|(?<!/)>[^<]*<[^>]*>)" % prefix
            patterns.append(rb"%b(?!\s*<%bv>%b)" % (formula, prefix, result))
        return sorted(match.start() for pattern in patterns for match in re.finditer(pattern, xml))

    def _look_into(self, row: bytes, index: int, found: Oversights) -> None:
        place = -1
        for attributes, body in _CELL.findall(row):
            letters, kind, value = _LETTERS.search(attributes), _TYPE.search(attributes), _VALUE.search(body)
            place = column_place(letters[1].decode()) if letters else place + 1
            text = value[1].decode(errors="replace").strip() if value else None
            if kind and kind[1] == b"e":
                found.errors[index, place] = error_text(text or "")
            elif kind and kind[1] != b"n":
                if text is None and _FORMULA.search(body):
                    found.errors[index, place] = UNCALCULATED
            elif _FORMULA.search(body) and (not text or (text == "0" and self._zeros_are_stand_ins)):
                found.errors[index, place] = UNCALCULATED
            elif text:
                with suppress(ValueError):
                    found.whole_days += [(index, place)] * (ALMOST_A_DAY < float(text) < 1)


def _path_of(target: str) -> str:
    """Programs give it from the archive's top, or from the folder xl."""
    path = target.lower().lstrip("/")
    return posixpath.normpath(path if path.startswith("xl/") or target.startswith("/") else f"xl/{path}")


def refuse_far_cells(archive: zipfile.ZipFile, name: str) -> None:
    """A sheet is held as a full rectangle, so one stray cell in a far corner would take all memory."""
    for path in archive.namelist():
        if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", path):
            continue
        with archive.open(path) as part:
            declared = _DECLARED_CORNER.findall(part.read(4096))
        if declared and _corner(declared)[0] <= MAX_SHEET_CELLS:
            continue
        # The declared size counts cells that have only a format, and those cost nothing.
        cells, corner = _corner(_FILLED_CELL.findall(archive.read(path)))
        if cells > MAX_SHEET_CELLS:
            raise InputError(
                f"{name} has a sheet that reaches to cell {corner}, which makes more than "
                f"{MAX_SHEET_CELLS:,} cells. Delete stray cells, or save the table as CSV."
            )


def _corner(references: list[tuple[bytes, bytes]]) -> tuple[int, str]:
    """How many cells the rectangle from A1 around these has, and the name of its last."""
    letters = max((column for column, _ in references), key=lambda each: (len(each), each), default=b"A")
    height = max((int(row) for _, row in references), default=1)
    return (column_place(letters.decode()) + 1) * height, f"{letters.decode()}{height}"
