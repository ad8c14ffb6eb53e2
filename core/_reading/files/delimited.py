"""Splits delimited text into a grid."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from statistics import mode

from rosterx._base.errors import InputError
from rosterx._reading.limits import MAX_ROWS
from rosterx._reading.notation.cells import Grid
from rosterx._reading.notation.columns import Columns
from rosterx._reading.notation.headers import PAIRINGS, Role, header_key, match_headers
from rosterx._reading.options import Reading

HEADER_SEARCH_ROWS = 50
_ROWS_AT_ONCE, _CHARACTERS_AT_ONCE = 120, 16_000
_DELIMITERS = ",;\t|"
_DECLARED = re.compile(r'\ufeff?"?sep=([^"\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_CODE_FENCE = re.compile(r"^```\w*[ \t]*(?=\r?$)", re.MULTILINE)
_THESIS_HEADER = ["day", "days", "block", "perdiem", "workload"]


def split(text: str, name: str, role: Role, reading: Reading) -> Grid:
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
        raise InputError(f"{name} has more than {MAX_ROWS:,} rows, the most that rosterx reads.")
    if "```" in text[:200]:
        text = _CODE_FENCE.sub("", text)
    if declared := _DECLARED.match(text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _likeliest_delimiter(text[:200_000], role, reading)
    rows = _by_column(text, delimiter, name)
    if role is PAIRINGS and delimiter == "|" and (numbered := _thesis_form(rows, name)):
        return numbered
    return Grid(name, rows, is_text=True, decimal="." if delimiter == "," else None)


def _by_column(text: str, delimiter: str, name: str) -> Columns:
    """A few rows at a time, so that they never all exist as rows."""
    widths = [len(row) for row in _first_rows(text, delimiter, _ROWS_AT_ONCE)]
    columns, done = Columns(mode(widths or [0]), of_text=True), 0
    while (end := text.rfind("\n", done, done + _CHARACTERS_AT_ONCE) + 1) and (
        cells := _plain_columns(text[done:end], delimiter, len(columns.columns))
    ):
        columns.extend_columns(cells)
        done = end
    rows, batch = _rows(text[done:], delimiter), list[list[str]]()
    try:
        while True:
            batch.extend(islice(rows, _ROWS_AT_ONCE))
            if not batch:
                return columns
            columns.extend(batch)
            batch.clear()
    except csv.Error:
        number = len(columns) + len(batch) + 1
        raise InputError(
            f'{name}, row {number}: a quotation mark (") opens a cell and does not close it.'
        ) from None


def _plain_columns(lines: str, delimiter: str, width: int) -> list[list[str]] | None:
    """Much quicker than the csv module. None unless all are of this width, and leave it nothing to judge."""
    count = lines.count("\n")
    flat = lines.replace("\r\n", "\n").replace("\n", f"{delimiter}\n{delimiter}")
    if width < 2 or '"' in flat or "\r" in flat or f"{delimiter} " in delimiter + flat:
        return None
    cells = flat.split(delimiter)[:-1]
    if len(cells) != count * (width + 1) or cells[width :: width + 1].count("\n") != count:
        return None
    return [cells[place :: width + 1] for place in range(width)]


def _first_rows(text: str, delimiter: str, count: int) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(islice(_rows(text, delimiter), count))
    return rows


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    # A StringIO would take four bytes a character.
    content = io.BytesIO(text.encode(errors="surrogatepass"))
    lines = io.TextIOWrapper(content, "utf-8", "surrogatepass", newline="")
    # Strict, or one stray quotation mark would swallow the rows after it.
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def _likeliest_delimiter(head: str, role: Role, reading: Reading) -> str:
    """The one that gives the most known headers in one row, or failing that the widest rows."""

    def merit(delimiter: str) -> tuple[int, int]:
        rows = _first_rows(head, delimiter, HEADER_SEARCH_ROWS)
        # Of a single header, the row that has it is the one to judge by: the cells below may hold anything.
        matched = [(len(match_headers(row, role, reading.columns)), len(row)) for row in rows]
        known, width = max(matched, default=(0, 0))
        return known, width if known else sum(len(row) for row in rows)

    return max(_DELIMITERS, key=merit)


def _thesis_form(rows: Columns, name: str) -> Grid | None:
    """`day|days|block|perdiem|workload` with no header and no ids: pairings are numbered in order."""
    first_at, first = next(((at, row) for at, row in enumerate(rows) if "".join(row).strip()), (0, ()))
    cells = [cell.strip() for cell in first[:5]]
    headed = [header_key(cell) for cell in cells] == _THESIS_HEADER
    numeric = len(cells) == 5 and all(re.fullmatch(r"-?[\d.,:]+", cell) for cell in cells)
    if "".join(first[5:]).strip() or not (headed or numeric):
        return None
    numbered, count = [["pairing", *_THESIS_HEADER]], 0
    for at, row in enumerate(rows):
        is_data = bool("".join(row).strip()) and not (headed and at == first_at)
        count += is_data
        numbered.append([str(count), *row] if is_data else [])
    return Grid(name, numbered, is_text=True, decimal=".", first_row_number=0)
