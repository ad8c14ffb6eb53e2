"""Finds the member whom each row of leave, duties or requests is about."""

import difflib
from collections.abc import Sequence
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
    members, hints = members_named(ids, instance), _HINTS
    for row, (each, member) in enumerate(zip(ids, members, strict=True)):
        if each and not member:
            hint = _hint(each, instance) if hints > 0 else ""
            table.fault(row, "crew", f"is not among the crew. {hint}Mend the id, or remove the row")
            hints -= 1
    return members


def members_named(ids: Sequence[str], instance: Instance) -> list[Member | None]:
    # One system writes é as one character, and another as two.
    members = {normalize(form, each.id): each for form in ("NFD", "NFC") for each in instance.crew}
    members |= instance.member_by_id
    return list(map(members.get, ids))


def nearest(stranger: str, instance: Instance) -> str | None:
    by_key = {each.casefold().lstrip("0"): each for each in instance.member_by_id}
    near = difflib.get_close_matches(stranger.casefold().lstrip("0"), by_key, 1)
    return by_key[near[0]] if near else None


def _hint(stranger: str, instance: Instance) -> str:
    near = nearest(stranger, instance)
    return f"The nearest is '{near}'. " if near else f"They are {some(list(instance.member_by_id))}. "
