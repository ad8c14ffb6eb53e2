"""Reads who flies what: a roster, or the pins."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from rosterx._base.errors import InputError, unknown_name
from rosterx._checking.checker import check
from rosterx._checking.entries import Beside, When, dated_id, entry, trip_number, with_dates
from rosterx._checking.resolving import resolved
from rosterx._model.instance import Assignment, Instance
from rosterx._model.result import Result
from rosterx._reading.files.workbook import Workbook
from rosterx._reading.instance.about import about
from rosterx._reading.instance.crew_columns import CrewColumn, crew_columns, without_crew
from rosterx._reading.instance.from_result import stored_period
from rosterx._reading.instance.roster_dates import roster_dates
from rosterx._reading.notation.cells import Grid
from rosterx._reading.notation.headers import HISTORY, PINS, Role
from rosterx._reading.options import Reading
from rosterx._reading.tables.header import find_header
from rosterx._reading.tables.layout import lay_out
from rosterx._reading.tables.sheets import choose_sheet, header_of, named_sheet
from rosterx._reading.tables.sources import Source, is_saved_result, note_file, open_source
from rosterx._reading.tables.table import Table
from rosterx._reading.tables.timetable import ASSIGNMENTS, TIMETABLE, read_timetable, reconcile
from rosterx._storing.result_json import read_roster_parts

# Looking for near names takes time in proportion to all the names.
_HINTED_IDS = 15
_OF_A_LEG = ("departure", "departure_date", "departure_time", "flight")


@dataclass(frozen=True)
class Roster:
    assignments: tuple[Assignment, ...]
    table: Table | None = None
    rows: Sequence[int] = ()
    """Each assignment's row of the table, unless they were read from elsewhere."""
    columns: Sequence[CrewColumn] = ()
    book: Workbook | None = None
    content: Mapping[str, Any] | None = None
    """Of a JSON file, in part."""


def read_assignments(source: Source, role: Role, reading: Reading, instance: Instance | None) -> Roster:
    """The instance, if there is one, tells which columns hold crew."""
    if isinstance(source, Result):
        return Roster(with_dates(source.assignments, source.instance))
    if is_saved_result(source):
        note_file(source, role, reading)
        assignments, content = read_roster_parts(source)
        # Any JSON file with assignments is a roster.
        with suppress(InputError):
            assignments = with_dates(assignments, stored_period(content, source))
        return Roster(assignments, content=content)
    opened = open_source(source, role, reading)
    if isinstance(opened, Workbook):
        return replace(_of_workbook(opened, role, reading, instance), book=opened)
    return _listed(opened, role, reading, instance)


def _of_workbook(book: Workbook, role: Role, reading: Reading, instance: Instance | None) -> Roster:
    named = named_sheet(book, role, reading)
    timetable, assignments = book.titled(TIMETABLE), book.titled(ASSIGNMENTS)
    if named and named == timetable:
        drawn = read_timetable(book.name, book.rows(named))
        # History needs the pairings' times too, which only the other sheet has.
        return Roster(
            drawn, lay_out(book.grid(assignments or named), role, reading) if role is HISTORY else None
        )
    if not (timetable and assignments) or named not in (None, assignments):
        return _listed(book.grid(named or _sheet(book, role, reading)), role, reading, instance)
    zone = about(book).zone()
    offset = zone.utcoffset(None) if zone else None
    minutes = None if offset is None else offset // timedelta(minutes=1)
    roster = _listed(book.grid(assignments), role, reading, instance, minutes)
    if not named:
        reconcile(
            book.name, {title: book.rows(title) for title in (timetable, assignments)}, roster.assignments
        )
    return roster


def _sheet(book: Workbook, role: Role, reading: Reading) -> str:
    """A sheet with a column for each rank is known by its title, or by being the only one with pairings."""
    headers = {title: header_of(book, title, role, reading) for title in book.visible_titles}
    if any(header.shapes for header in headers.values()):
        return choose_sheet(book, role, reading)
    return choose_sheet(book, without_crew(role), reading)


def _listed(
    grid: Grid, role: Role, reading: Reading, instance: Instance | None, offset: int | None = None
) -> Roster:
    """A blank crew is an open seat."""
    by_rank = without_crew(role)
    ranked = (
        not find_header(grid.rows, role, reading).shapes and find_header(grid.rows, by_rank, reading).shapes
    )
    table = lay_out(grid, by_rank if ranked else role, reading)
    # With none, the table is refused for lacking its crew column.
    columns = crew_columns(table, instance) or crew_columns(lay_out(grid, role, reading), instance)
    pairings = table.texts("pairing")
    seats = []
    for row, pairing in enumerate(pairings):
        for column in columns:
            for member in column.members[row]:
                if table.peek("pairing")[row] == "":
                    table.fault(row, "pairing", f"is empty, beside crew '{member}'")
                elif pairing:
                    seats.append((row, Assignment(pairing, member), column.rank))
    found = [(row, each) for row, each, _ in seats] if role is HISTORY else _entries(table, seats, offset)
    return Roster(tuple(each for _, each in found), table, [row for row, _ in found], columns)


def _entries(
    table: Table, seats: Sequence[tuple[int, Assignment, str]], offset: int | None
) -> list[tuple[int, Assignment]]:
    """Where a row is a leg, a member's rows of one number are one entry. A repeated first leg is another."""
    dates, of_report = roster_dates(table, offset)
    by_leg = any(map(table.has, _OF_A_LEG))
    legs = list(zip(dates, *(table.cells(column) for column in _OF_A_LEG), strict=True))
    days_of: defaultdict[str, set[tuple[int, ...]]] = defaultdict(set)
    for pairing, when in zip(table.texts("pairing"), dates, strict=True):
        days_of[pairing].update([when.days] if when else ())
    rows_of: defaultdict[Assignment, list[int]] = defaultdict(list)
    for row, each, _ in seats:
        rows_of[each].append(row)
    entries: list[tuple[int, Assignment]] = []
    for row, each, rank in seats:
        rows = rows_of[each] if by_leg else [row]
        if legs[row] != legs[rows[0]]:
            continue
        own: list[When] = list(filter(None, (dates[one] for one in (rows if row == rows[0] else [row]))))
        beside = Beside(
            written=each.pairing,
            where=f"{table.name}, row {table.row_numbers[row]}",
            dates=tuple(own),
            of_report=of_report,
            once=by_leg or len(days_of[each.pairing]) < 2,
            rank=rank,
        )
        in_full = (
            not beside.once and own and len(own[0].days) == 1 and trip_number(each.pairing) == each.pairing
        )
        pairing = dated_id(each.pairing, own[0].days[0]) if in_full else each.pairing
        entries.append((row, entry(pairing, each.crew, beside)))
    return entries


def read_pins(source: Source, instance: Instance | None, reading: Reading) -> tuple[Assignment, ...]:
    """Pins that are known and legal together. With no instance, only their table is checked."""
    roster = read_assignments(source, PINS, reading, instance)
    if instance is None:
        return ()
    pins = tuple(dict.fromkeys(resolved(instance, roster.assignments)))
    rows = {
        (trip_number(pin.pairing), pin.crew): row
        for pin, row in zip(roster.assignments, roster.rows, strict=False)
    }
    row_of = {pin: rows[key] for pin in pins if (key := (trip_number(pin.pairing), pin.crew)) in rows}
    row_of |= dict(zip(roster.assignments, roster.rows, strict=False))

    def fault(pin: Assignment, column: str, problem: str) -> None:
        if roster.table and pin in row_of:
            if column == "crew":
                column = next(each.column for each in roster.columns if pin.crew in each.members[row_of[pin]])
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
