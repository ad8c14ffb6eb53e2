"""Looks into the XML of an ods file. Only rows that a quick search points to are taken apart."""

import html
import re
import zipfile
from itertools import product

from rosterx._reading.files.oversights import Oversights
from rosterx._reading.notation.cells import UNCALCULATED, Merge, error_text

_ATTRIBUTES = rb"""((?:[^>"'/]+|"[^"]*"|'[^']*')*+)"""
_TABLE = re.compile(rb"<table:table\s%b" % _ATTRIBUTES)
_ROW_TAG = b"<table:table-row"
_CELL = re.compile(
    rb"<table:((?:covered-)?table-cell)\b%b(?:/>|>(.*?)</table:\1>)" % _ATTRIBUTES, flags=re.DOTALL
)
_ATTRIBUTE = re.compile(rb"""([\w-]+:[\w-]+)=(["'])(.*?)\2""", re.DOTALL)
_ROWS_REPEATED = re.compile(rb"""[^>]*number-rows-repeated=["'](\d+)""")
_SHOWN_ERROR = re.compile(rb"<text:p>(#[A-Z/0]+[!?]|#N/A|Err:\d+)</text:p>")
_SIGNS = (b"-spanned=", b"table:formula=", b'-type="error"')
# A run of like cells may be declared out to the sheet's edge, and its first few are fault enough.
_MOST_REPEATS = 100


class Ods:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._xml = archive.read("content.xml")
        tables = list(_TABLE.finditer(self._xml))
        ends = [*(table.start() for table in tables[1:]), len(self._xml)]
        self._spans = {
            html.unescape(_attributes(table[1]).get(b"table:name", b"").decode()): (table.end(), end)
            for table, end in reversed(list(zip(tables, ends, strict=False)))
        }

    def oversights(self, title: str) -> Oversights:
        found, index = Oversights(), 0
        xml = self._xml[slice(*self._spans[title])]
        signs = [sign for sign in _SIGNS if sign in xml]
        for row in xml.split(_ROW_TAG)[1:] if signs else ():
            if row.startswith((b"s", b"-")):  # The tags of a group of rows begin alike.
                continue
            repeats = int(match[1]) if (match := _ROWS_REPEATED.match(row)) else 1
            if any(sign in row for sign in signs):
                _look_into(row, range(index, index + repeats), found)
            index += repeats
        return found


def _look_into(row: bytes, indexes: range, found: Oversights) -> None:
    place = 0
    for _, tag, body in _CELL.findall(row):
        if b"table:number-" not in tag and not _may_be_wrong(tag, body):
            place += 1
            continue
        cell = _attributes(tag)
        repeats, down, across = (
            int(cell.get(b"table:number-" + name, 1))
            for name in (b"columns-repeated", b"rows-spanned", b"columns-spanned")
        )
        error = _error(cell, body)
        places = range(place, place + repeats)[:_MOST_REPEATS]
        for top, left in product(indexes[:_MOST_REPEATS], places) if error else ():
            found.errors[top, left] = error
        if down > 1 or across > 1:
            found.merges += (
                Merge(top, left, top + down - 1, left + across - 1)
                for top, left in product(indexes[:_MOST_REPEATS], places)
            )
        place += repeats


def _may_be_wrong(tag: bytes, body: bytes) -> bool:
    return b'"error"' in tag or (b"formula=" in tag and (not body or b"#" in body or b"Err:" in body))


def _error(cell: dict[bytes, bytes], body: bytes) -> str:
    shown, formula = _SHOWN_ERROR.search(body), b"table:formula" in cell
    if cell.get(b"calcext:value-type") == b"error" or (formula and shown):
        return error_text(shown[1].decode() if shown else "")
    # A formula whose result is empty text has no value either, but it has a paragraph.
    has_result = body or any(name.endswith(b"value") for name in cell)
    return UNCALCULATED if formula and not has_result else ""


def _attributes(tag: bytes) -> dict[bytes, bytes]:
    return {name: value for name, _, value in _ATTRIBUTE.findall(tag)}
