"""What cells that are merged across columns mean, in a table's header and below it."""

from collections.abc import Mapping, Sequence
from typing import Any

from rosterx._reading.notation.cells import Grid
from rosterx._reading.notation.headers import IDS, Role, match_headers
from rosterx._reading.tables.header import Header, header_at, texts_of


def with_upper_tier(header: Header, grid: Grid, role: Role, given: Mapping[str, str]) -> Header:
    """A header of two rows, such as Departure merged over Date and Time, as one."""
    for top in (header.index, header.index - 1):
        spans = [
            range(each.left, each.right + 1) for each in grid.merged_across if each.top == each.bottom == top
        ]
        if not spans or top + 1 >= len(grid.rows):
            continue
        upper, lower = texts_of(grid.rows[top]), texts_of(grid.rows[top + 1])
        groups = {place: upper[span[0]] for span in spans for place in span if place < len(upper)}
        single = [place for place, cell in enumerate(upper) if cell and place not in groups]
        if not single or any(lower[place] not in ("", upper[place]) for place in single):
            continue
        if not all(lower[place][:1].isalpha() for place in groups):
            continue
        cells = [
            _joined(groups[place], below, role, given) if place in groups else above or below
            for place, (above, below) in enumerate(zip(upper, lower, strict=True))
        ]
        if (joined := header_at(top + 1, cells, role, given)).shapes or not header.shapes:
            return joined
    return header


def _joined(group: str, label: str, role: Role, given: Mapping[str, str]) -> str:
    """Times over STD adds nothing to it."""
    both = f"{group} {label}".strip()
    return label if match_headers([label], role, given) and not match_headers([both], role, given) else both


def filled_across(grid: Grid, header: Header) -> Sequence[Sequence[Any]]:
    """The rows, with a merged value under each header that it spans. An id is no value of another column."""
    ids = {place for column in IDS for place in header.places.get(column, ())}
    rows = list(grid.rows)
    for top, left, bottom, right in grid.merged_across:
        if top <= header.index or left in ids:
            continue
        places = [place for place in range(left, min(right + 1, len(header.cells))) if header.cells[place]]
        for index in range(top, min(bottom + 1, len(rows))):
            row = rows[index]
            rows[index] = [
                row[left] if at in places and at not in ids else cell for at, cell in enumerate(row)
            ]
    return rows
