"""Reads who flies what: a roster, or the pins."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta, timezone

from rosterx._base.errors import unknown_name
from rosterx._checking.checker import check
from rosterx._model.instance import Assignment, Instance
from rosterx._model.result import Result
from rosterx._reading.files.workbook import Workbook
from rosterx._reading.notation.dates import parse_offset
from rosterx._reading.notation.headers import HISTORY, PINS, Role
from rosterx._reading.options import Reading
from rosterx._reading.tables.layout import lay_out
from rosterx._reading.tables.sheets import choose_sheet, named_sheet
from rosterx._reading.tables.sources import Source, is_saved_result, note_file, open_source
from rosterx._reading.tables.table import Table
from rosterx._reading.tables.timetable import ASSIGNMENTS, TIMETABLE, read_timetable, reconcile
from rosterx._storing import result_json

# Looking for near names takes time in proportion to all the names.
_HINTED_IDS = 15


@dataclass(frozen=True)
class Roster:
    assignments: tuple[Assignment, ...]
    table: Table | None = None
    rows: Sequence[int] = ()
    """Each assignment's row of the table, unless they were read from elsewhere."""


def read_assignments(source: Source, role: Role, reading: Reading) -> Roster:
    if isinstance(source, Result):
        return Roster(source.assignments)
    if is_saved_result(source):
        note_file(source, role, reading)
        return Roster(result_json.read_assignments(source))
    opened = open_source(source, role, reading)
    if not isinstance(opened, Workbook):
        return _listed(lay_out(opened, role, reading), role)
    named = named_sheet(opened, role, reading)
    timetable, assignments = opened.titled(TIMETABLE), opened.titled(ASSIGNMENTS)
    if named and named == timetable:
        drawn = read_timetable(opened.name, opened.rows(named))
        # History needs the pairings' times too, which only the other sheet has.
        return Roster(
            drawn, _own_table(opened, assignments or named, role, reading) if role is HISTORY else None
        )
    if not (timetable and assignments) or named not in (None, assignments):
        return _listed(lay_out(opened.grid(choose_sheet(opened, role, reading)), role, reading), role)
    roster = _listed(_own_table(opened, assignments, role, reading), role)
    if not named:
        reconcile(
            opened.name, {title: opened.rows(title) for title in (timetable, assignments)}, roster.assignments
        )
    return roster


def _own_table(book: Workbook, title: str, role: Role, reading: Reading) -> Table:
    """A sheet that rosterx wrote. A cell cannot hold an offset, so the workbook states its clock once."""
    table = lay_out(book.grid(title), role, reading)
    for other in book.titles if role is HISTORY else ():
        for row in book.rows(other, 40):
            if len(row) > 1 and row[0] == "Clock" and (offset := parse_offset(str(row[1]))) is not None:
                table.zone = timezone(timedelta(minutes=offset))
    return table


def _listed(table: Table, role: Role) -> Roster:
    """A blank crew is an open seat. Where a row is a leg, only a pairing's first leg counts."""
    pairings, crew = table.texts("pairing"), table.texts("crew")
    parts = [
        table.peek(column)
        for column in ("departure", "departure_date", "departure_time")
        if table.has(column)
    ]
    first_leg: dict[Assignment, list[object]] = {}
    assignments, rows = [], []
    for row, each in enumerate(map(Assignment, pairings, crew)):
        if each.crew and table.peek("pairing")[row] == "":
            table.fault(row, "pairing", f"is empty, beside crew '{each.crew}'")
        elif each.crew and each.pairing:
            leg: list[object] = [cells[row] for cells in parts]
            if role is HISTORY or first_leg.setdefault(each, leg) == leg:
                assignments.append(each)
                rows.append(row)
    return Roster(tuple(assignments), table, rows)


def read_pins(source: Source, instance: Instance | None, reading: Reading) -> tuple[Assignment, ...]:
    """Pins that are known and legal together. With no instance, only their table is checked."""
    roster = read_assignments(source, PINS, reading)
    if instance is None:
        return ()
    pins = tuple(dict.fromkeys(roster.assignments))
    row_of = dict(zip(roster.assignments, roster.rows, strict=False))

    def fault(pin: Assignment, column: str, problem: str) -> None:
        if roster.table and pin in row_of:
            roster.table.fault(row_of[pin], column, problem)
        else:
            reading.faults.add(
                f"Pins: {column} '{getattr(pin, column)}' {problem}".rstrip(".") + ".", file="pins"
            )

    for column, known in (("pairing", instance.pairing_by_id), ("crew", instance.member_by_id)):
        for count, pin in enumerate(pin for pin in pins if getattr(pin, column) not in known):
            error = unknown_name(column, getattr(pin, column), known if count < _HINTED_IDS else ())
            _, asks, near = str(error).partition(" Known:")[0].partition(" Did you")
            fault(
                pin, column, f"is not among the {'pairings' if column == 'pairing' else 'crew'}.{asks}{near}"
            )
    audit = check(replace(instance, pins=()), pins)
    for surplus in audit.doubled:
        seats = f"{surplus.needed} {surplus.rank}".strip()
        problem = f"is pinned to {', '.join(surplus.crew)}, and needs only {seats}"
        fault(Assignment(surplus.pairing, surplus.crew[-1]), "pairing", problem)
    for breach in audit.breaches:
        pin = Assignment(breach.pairings[-1] if breach.pairings else "", breach.crew)
        problem = f"cannot be pinned to {', '.join(breach.pairings)} ({breach.rule}: {breach.message})"
        fault(pin, "crew", problem)
    return pins
