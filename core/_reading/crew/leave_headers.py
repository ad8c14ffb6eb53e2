"""What one column's header and cells say of its part in leave."""

import re
from dataclasses import dataclass

from rosterx._reading.crew.days import NOTHING, parse_point
from rosterx._reading.notation.dates import DATE_PATTERN, plain_lower
from rosterx._reading.tables.table import Table

ABSENCE = re.compile(
    r"leave|vacation|holiday|\bsick|absen[ct]|unavail|not avail|maternity|paternity|furlough"
    r"|\b(?:pto|vac|al)\b|^off\b|\b(?:days?|time|dates?) ?off\b|วันลา|ลาป่วย|ลาพัก|ลากิจ"
)
_EDGES = {
    "first": re.compile(
        r"\b(?:from|start\w*|begins?|beginning|since|von|ab|desde|first(?=.*\b(?:day|date)))\b"
    ),
    "last": re.compile(
        r"\b(?:to|ends?|ending|until|till|through|thru|finish|returns?|back|bis|hasta|last(?=.*\b(?:day|date)))\b"
    ),
}
_COUNTING = re.compile(r"\b(?:days|duration|length|count|nights)\b")
_FILLING = {
    "date",
    "dates",
    "day",
    "of",
    "on",
    "no",
    "number",
    "time",
    "datetime",
    "utc",
    "local",
    "calendar",
}
_BALANCE = re.compile(r"balance|entitle|remain|accru|allow|quota|\bleft\b")
_SUM = re.compile(r"\b(?:taken|used|total|hours|year)\b")
_ABOUT = re.compile(r"\b(?:type|kind|category|reason|code|status|remarks?|notes?|comments?|description|id)\b")
_PAPERWORK = re.compile(
    r"\b(?:request|approval|approver|pay|rate|modified|updated|year (?:start|end)"
    r"|(?:approved|requested|submitted|booked) (?:by|on))\b|\b(?:approved|paid)$"
)
_NUMBER = re.compile(r"-?\d{1,3}([.,]\d+)?")
_TIME_ALONE = re.compile(r"\d\d?[:h]\d\d(:00)?( ?[ap]m)?")
_MAPPED = {"leave_from": "first", "from": "first", "leave_to": "last", "to": "last", "days": "count"}


@dataclass(frozen=True)
class Column:
    place: int
    header: str
    words: str
    cells: tuple[str, ...]
    part: str
    """`first`, `last`, `count`, or `list` for whole days and ranges."""
    is_absence: bool
    is_chosen: bool
    """By the user, or by rosterx's own name for it."""

    @property
    def stem(self) -> set[str]:
        """What is left to tell Sick from Vacation, or the first pair from the second."""
        words = self.words
        for pattern in (*_EDGES.values(), _COUNTING):
            words = pattern.sub("", words)
        return set(words.split()) - _FILLING

    @property
    def has_days(self) -> bool:
        return any(re.search(r"\d", cell) for cell in self.cells)

    @property
    def has_dates(self) -> bool:
        return any(re.search(DATE_PATTERN, cell) for cell in self.cells)

    @property
    def is_numbers(self) -> bool:
        return bool(self.cells) and all(map(_NUMBER.fullmatch, self.cells))

    @property
    def is_times(self) -> bool:
        return bool(self.cells) and all(map(_TIME_ALONE.fullmatch, self.cells))

    @property
    def is_single_days(self) -> bool:
        try:
            return bool([parse_point(cell, None) for cell in self.cells])
        except ValueError:
            return False

    @property
    def names_a_kind(self) -> bool:
        """As Leave type does, or a Type that holds Vacation."""
        if self.has_days or not self.cells or "status" in self.words:
            return False
        return self.is_absence or bool(_ABOUT.search(self.words) and any(map(ABSENCE.search, self.cells)))

    def describes(self, *, all_leave: bool) -> bool:
        """Whether it says something about leave other than when it is."""
        if self.is_chosen:
            return False
        is_sum = _SUM.search(self.words) and not (all_leave and self.part == "count")
        is_amount = _BALANCE.search(self.words) or is_sum or self.cells == ("0",)
        return bool(
            (
                _PAPERWORK.search(self.words)
                and not (self.words.endswith(("approved", "paid")) and self.has_days)
            )
            or (_ABOUT.search(self.words) and not (self.is_absence and self.has_dates))
            or (self.is_numbers and is_amount and (self.is_absence or all_leave))
        )


def unclaimed(table: Table) -> list[Column]:
    """The columns that were matched as leave, and those that were matched as nothing."""
    named = {table.places[name]: name for name in (*_MAPPED, "leave", "date") if name in table.places}
    columns = []
    for place, header in sorted({**table.spare(), **{each: table.headers[each] for each in named}}.items()):
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\D)(?=\d)|(?<=\d)(?=\D)|[-_/.,:#()\[\]]", " ", header[:200])
        words, name = plain_lower(spaced), named.get(place, "")
        texts = (plain_lower(str(cell)) for cell in dict.fromkeys(table.peek_at(place)))
        cells = tuple(text for text in texts if text and text not in NOTHING)
        edges = [part for part, pattern in _EDGES.items() if pattern.search(words)]
        part = _MAPPED.get(name) or (edges[0] if len(edges) == 1 else "list")
        if part == "count" or (part == "list" and _COUNTING.search(words)):
            part = "count" if all(map(_NUMBER.fullmatch, cells)) else "list"
        is_chosen = bool(table.reading.columns.get(name)) or words == "leave"
        columns.append(
            Column(place, header, words, cells, part, bool(name or ABSENCE.search(words)), is_chosen)
        )
    return [each for each in columns if each.header or each.has_days]
