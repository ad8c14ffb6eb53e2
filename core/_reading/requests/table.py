"""Reads the tables of requests."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

from rosterx._model.clock import PLAIN_CLOCK
from rosterx._model.instance import Instance, Member
from rosterx._model.matching import Matcher, plain
from rosterx._model.requests import Conditions, Request
from rosterx._reading.crew.owners import members_named
from rosterx._reading.faults import quoted
from rosterx._reading.notation.cells import column_letters
from rosterx._reading.notation.headers import REQUESTS
from rosterx._reading.options import Reading
from rosterx._reading.requests.carried import LENDER, inherited_requests
from rosterx._reading.requests.conditions import read_conditions
from rosterx._reading.requests.notes import note_idle, note_strangers, seniority_notes
from rosterx._reading.tables.companions import sources_of
from rosterx._reading.tables.sources import read_table
from rosterx._reading.tables.table import Table
from rosterx._reading.values.numbers import numbers
from rosterx._reading.values.wishes import is_blank, parse_wish

_OF_PAIRINGS = [each.name for each in fields(Conditions) if each.name not in ("dates", "weekdays", "columns")]
_NEGATIVE = "is negative. Points say how much a wish matters; to keep away from a pairing, the wish is avoid"


def with_requests(instance: Instance | None, given: Mapping[str, Any], reading: Reading) -> Instance | None:
    """`instance` is None if it could not be read; the table's own faults are still looked for.

    A table replaces the requests of a saved or published result. No rows at all, or no sheet, ask for none.
    """
    source, matcher = given.get(REQUESTS.name), Matcher(instance) if instance else None
    wants_none = (isinstance(source, list | tuple) and not source) or (
        source is None and reading.sheets.get(REQUESTS.name) == ""
    )
    sources = [] if wants_none else sources_of(REQUESTS, source, reading)
    requests = [each for one in sources for each in _requests(read_table(one, REQUESTS, reading), matcher)]
    if instance is None:
        return None
    if sources or wants_none:
        instance = replace(instance, requests=tuple(requests))
    elif not instance.requests and LENDER in given:
        instance = replace(instance, requests=inherited_requests(given[LENDER], instance, reading.notes))
    if instance.requests:
        reading.notes += [*reading.notes_if_requests, *seniority_notes(instance)]
    return instance


def _requests(table: Table, matcher: Matcher | None) -> list[Request]:
    faults, ids = table.reading.faults.count, table.texts("crew", required=True)
    members = members_named(ids, matcher.instance) if matcher else [None] * len(table)
    wishes, points = (
        table.parsed("wish", parse_wish, required=True),
        numbers(table, "points", negative=_NEGATIVE),
    )
    clock = matcher.instance.clock if matcher else PLAIN_CLOCK
    conditions = read_conditions(table, matcher, [each.clock if each else clock for each in members])
    # A cell that could not be read would seem to be a condition that is lacking.
    if not matcher or table.reading.faults.count > faults:
        return []
    unread, requests, rows = table.untouched(), [], []
    for row, (member, wish, each, worth) in enumerate(zip(members, wishes, conditions, points, strict=True)):
        if not member or not wish:
            continue
        if wish == "off":
            each = _of_days_alone(table, row, each, member)
        elif unread:
            _refuse_widened(table, row, each, member, unread)
        requests.append(Request(member.id, wish, each, 1.0 if worth is None else worth))
        rows.append(table.row_numbers[row])
    note_strangers(table, members, matcher.instance)
    note_idle(table, requests, rows, matcher)
    return requests


def _of_days_alone(table: Table, row: int, conditions: Conditions, member: Member) -> Conditions:
    if named := _about_pairings(conditions, member):
        problem = f"is about days, and cannot depend on {' or '.join(named)}, which only a pairing has. "
        table.fault(row, "wish", f"{problem}Give the days under dates or weekdays, or make the wish avoid")
    elif not (conditions.dates or conditions.weekdays):
        table.fault(row, "wish", "names no days. Give them under dates, from and to, or weekdays")
    return replace(conditions, columns=()) if conditions.columns else conditions


def _refuse_widened(
    table: Table, row: int, conditions: Conditions, member: Member, unread: Sequence[int]
) -> None:
    filled = [place for place in unread if not is_blank(table.peek_at(place)[row])]
    if filled and not (conditions.dates or conditions.weekdays or _about_pairings(conditions, member)):
        headers = " or ".join(quoted(table.headers[at] or column_letters(at)) for at in filled)
        table.fault(
            row,
            "wish",
            f"would be about every pairing, as {headers} is no condition and no column of the pairings. "
            "Give a condition, or write 1+ under days if every pairing is meant",
        )


def _about_pairings(conditions: Conditions, member: Member) -> list[str]:
    """An export may repeat the member's own base and fleet on each row, which asks for nothing."""
    held = {"base": {member.base}, "qualification": member.qualifications}
    return [name for name in _OF_PAIRINGS if getattr(conditions, name) not in (None, ())] + [
        header
        for header, values in conditions.columns
        if not {*map(plain, values)} <= {*map(plain, held.get(header, member.qualifications))}
    ]
