"""Finds the member whom each row of leave or duties is about."""

import difflib
from unicodedata import normalize

from rosterx._model.instance import Instance, Member
from rosterx._reading.faults import some
from rosterx._reading.tables.table import Table

# Looking for the nearest id takes time in line with the crew, so only the first strangers get a hint.
_HINTS = 15


def owners(table: Table, instance: Instance | None) -> list[Member | None]:
    """A stranger is a fault, as a mistyped id would free the member who was meant."""
    ids = table.texts("crew", required=True)
    if instance is None:
        return [None] * len(table)
    # One system writes é as one character, and another as two.
    members = {normalize(form, each.id): each for form in ("NFD", "NFC") for each in instance.crew}
    members |= instance.member_by_id
    hints = _HINTS
    for row, each in enumerate(ids):
        if each and each not in members:
            hint = _hint(each, list(instance.member_by_id)) if hints > 0 else ""
            table.fault(row, "crew", f"is not among the crew. {hint}Mend the id, or remove the row")
            hints -= 1
    return [members.get(each) for each in ids]


def _hint(stranger: str, ids: list[str]) -> str:
    by_key = {each.casefold().lstrip("0"): each for each in ids}
    near = difflib.get_close_matches(stranger.casefold().lstrip("0"), by_key, 1)
    return f"The nearest is '{by_key[near[0]]}'. " if near else f"They are {some(ids)}. "
