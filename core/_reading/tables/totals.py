"""Tells rows of totals from rows of data, among which a pairing or a member may be called Total."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from rosterx._reading.notation.columns import Columns, Row
from rosterx._reading.notation.headers import CREW, IDS, Role
from rosterx._reading.tables.header import is_value, texts_of

_LABEL = re.compile(
    r"\b(?:(?:sub|grand|sous)?(?:tot(?:als?|ale|ales|aux|aal|alt)?|ttl)|sum|summa|suma|somme"
    r"|(?:zwischen|gesamt)?summe|gesamt(?:ergebnis)?|итого)\b|รวม|合計|小計|合计|小计",
    re.IGNORECASE,
)
_OF_ALL = re.compile(r"(?:grand|sub|sous|crew|staff|members?|fte|all|of|[-: ])+", re.IGNORECASE)
_NO_NAME = re.compile(r"sub|grand|totals|:|รวม|[計计]", re.IGNORECASE)
_OF_LEAVE = ("from", "to", "date", "leave", "leave_from", "leave_to")
# Beside its ids, a row of totals may have a value in these, though its table cannot do without them.
_SUMMED = ("block_hours", "days")


def rows_of_totals(rows: Columns, places: Mapping[str, int], role: Role, shape: str) -> list[int]:
    """Their indexes."""
    ids = [places[column] for column in IDS if column in places]
    groups = [group for group in role.shapes[shape] if group[0] not in (*IDS, *_SUMMED)]
    vital = [places[column] for group in groups for column in group if column in places]
    if role.name == "leave":
        vital = [places[column] for column in _OF_LEAVE if column in places]
    if vital:
        return list(_without_vitals(rows, ids, vital))
    labelled = [(index, texts_of(rows[index])) for index in _labelled(rows)]
    if role.name == CREW.name:
        return list(_totals_of_crew(dict(labelled), ids[0], rows))
    return [
        index
        for index, cells in labelled
        if not all(cells[place] for place in ids) and all(_is_blank_or_label(cells[place]) for place in ids)
    ]


def _labelled(rows: Columns) -> list[int]:
    found: set[int] = set()
    for column in rows.columns:
        texts = {cell for cell in column if isinstance(cell, str)}
        if labels := set(filter(_LABEL.search, texts)):
            found.update(at for at, cell in enumerate(column) if isinstance(cell, str) and cell in labels)
    return sorted(found)


def _without_vitals(rows: Columns, ids: Sequence[int], vital: Sequence[int]) -> Iterator[int]:
    """A real row says when it is. A total does not, and its id is a label, blank or that of the row above."""
    column = rows.columns[vital[0]]
    texts = {cell for cell in rows.vocabulary(vital[0]) if isinstance(cell, str) and not cell[:1].isdigit()}
    suspects = {cell for cell in texts if _is_blank_or_label(texts_of([cell])[0])}
    for index, cell in enumerate(column if suspects else ()):
        if not isinstance(cell, str) or cell not in suspects:
            continue
        cells, above = texts_of(rows[index]), texts_of(rows[index - 1]) if index else None
        if (
            any(map(_LABEL.search, cells))
            and all(_is_blank_or_label(cells[place]) for place in vital)
            and all(_is_blank_or_label(cells[at]) or (above and cells[at] == above[at]) for at in ids)
        ):
            yield index


def _totals_of_crew(labelled: Mapping[int, list[str]], id_place: int, rows: Columns) -> Iterator[int]:
    """A member needs only an id, so more than the word must show that a row is none."""
    counts = Counter(cells[id_place] for cells in labelled.values())
    for index, cells in labelled.items():
        label, others = cells[id_place], [cell for at, cell in enumerate(cells) if cell and at != id_place]
        rest = _LABEL.sub("", label).strip(" :.")
        if not label:
            is_total = all(is_value(cell) or _LABEL.search(cell) for cell in others)
        elif not (index and _LABEL.search(label) and all(map(is_value, others))):
            is_total = False
        elif rest:  # As in BKK total or Total: 12, and unlike Ann Total.
            is_count = ":" in label and rest.endswith(str(index))
            is_total = is_count or bool(_OF_ALL.fullmatch(rest)) or rest in texts_of(rows[index - 1])
        elif counts[label] > 1 or _NO_NAME.search(label):
            is_total = True
        else:
            members = (row for at, row in enumerate(rows) if at not in labelled)
            is_total = index == len(rows) - 1 and _sums(cells, list(members))
        if is_total:
            yield index


def _sums(cells: Sequence[str], rows: Sequence[Row]) -> bool:
    """Whether it adds up or counts a column, or lacks a word that all the rows have, such as their base."""
    for cell, column in zip(cells, zip(*map(texts_of, rows), strict=True), strict=False):
        if not cell and all(each and not is_value(each) for each in column):
            return True
        sums = (len(column), sum(map(_number, column)))
        if len(column) > 1 and _number(cell) and any(math.isclose(_number(cell), each) for each in sums):
            return True
    return False


def _is_blank_or_label(cell: str) -> bool:
    return not cell.strip("-") or bool(_LABEL.search(cell))


def _number(cell: str) -> float:
    found = re.search(r"\d+(?:[.,]\d+)?", cell)
    return float(found[0].replace(",", ".")) if found else 0.0
