"""Reads the crew: a number, or a table."""

import re
from collections.abc import Collection, Sequence

from rosterx._base.errors import InputError
from rosterx._model.clock import PLAIN_CLOCK
from rosterx._model.instance import Instance, Member
from rosterx._reading.crew.days import clipped, last_touched
from rosterx._reading.crew.leave import read_leave
from rosterx._reading.crew.leave_columns import leave_columns
from rosterx._reading.crew.precedence import read_satisfaction, read_seniority
from rosterx._reading.crew.service import days_outside, read_service, settle_leaves
from rosterx._reading.faults import quoted
from rosterx._reading.limits import MAX_CREW
from rosterx._reading.notation.headers import CREW
from rosterx._reading.notation.ranks import split_ranks
from rosterx._reading.options import Reading, is_count, number_option
from rosterx._reading.pairings.clocks import clocks_by_base
from rosterx._reading.pairings.needs import CrewOutline
from rosterx._reading.tables.sources import Source, read_table
from rosterx._reading.tables.table import Table, extra_of
from rosterx._reading.values.names import fleets, qualification_names, qualifications
from rosterx._reading.values.numbers import numbers

# Overtime contracts may pass 1; anything past this is a percentage without its sign.
_HIGHEST_FTE = 2
_IN_PERCENT = re.compile("%|percent|pct", re.IGNORECASE)


def open_crew(source: Source, reading: Reading) -> Table | int:
    if is_count(source):
        return int(number_option("--crew", source, 1, MAX_CREW, whole=True))
    table = read_table(source, CREW, reading)
    if not len(table):
        raise InputError(f"{table.name} has no crew, only a header.")
    if len(table) > MAX_CREW:
        raise InputError(f"{table.name} has {len(table):,} crew, and the limit is {MAX_CREW:,}.")
    return table


def outline_of(crew: Table | int | None) -> CrewOutline:
    if not isinstance(crew, Table):
        return CrewOutline()
    cells = [str(cell) for cell in dict.fromkeys([*crew.peek("rank"), *crew.peek("other_ranks")]) if cell]
    lower = {cell.casefold() for cell in cells}
    ranks = [rank for cell in cells for rank in split_ranks(cell, (), lower)]
    # Where no part is known as a rank yet, the pairings may still name it.
    ranks += [part.strip() for rank in ranks for part in rank.replace(";", "/").split("/") if len(part) > 1]
    held = frozenset(name for cell in set(crew.peek("qualifications")) for name in qualification_names(cell))
    return CrewOutline(tuple(dict.fromkeys(filter(None, ranks))), held, crew.has("fleet"), crew.has("base"))


def read_crew(table: Table | int, period: Instance | None) -> tuple[Member, ...]:
    """`period` is None if the pairings could not be read; the crew's own faults are still looked for."""
    clock, by_base = (period.clock, clocks_by_base(period)) if period else (PLAIN_CLOCK, {})
    if isinstance(table, int):
        return tuple(Member(id=str(number + 1), clock=clock) for number in range(table))
    ids, bases, ranks = table.texts("crew", required=True), table.labels("base"), _ranks(table, period)
    clocks = [by_base.get(base, clock) for base in bases]
    held, types = qualifications(table), _fleets(table, period)
    ftes = _ftes(table)
    settle_leaves(table, period)
    of_leave = leave_columns(table, all_leave=False)
    leave = read_leave(table, of_leave, period, clocks)
    service = read_service(table, of_leave.places, period, clocks)
    workloads, perdiems = numbers(table, "prior_workload"), numbers(table, "prior_perdiem")
    credits = _credits(table)
    seniorities, satisfactions = read_seniority(table), read_satisfaction(table)
    unread, last_day = table.unread(), last_touched(period) if period else 0
    members = []
    for rows in _rows_of_each(table, ids, of_leave.places):
        row = rows[0]
        away = [*(run for each in rows for run in leave[each]), *days_outside(service[row], last_day)]
        members.append(
            Member(
                id=ids[row],
                base=bases[row],
                rank=ranks[row][0],
                other_ranks=ranks[row][1:],
                qualifications=(held[row] or frozenset()) | types[row],
                fte=ftes[row] or 1.0,
                leave=clipped(away, last_day),
                joins=service[row][0],
                leaves=service[row][1],
                prior_workload=workloads[row] or 0.0,
                prior_perdiem=perdiems[row] or 0.0,
                min_credit=credits[row][0],
                max_credit=credits[row][1],
                seniority=seniorities[row],
                prior_satisfaction=satisfactions[row],
                extra=extra_of(unread, rows),
                clock=clocks[row],
            )
        )
    return tuple(members)


def _ranks(table: Table, period: Instance | None) -> list[tuple[str, ...]]:
    """Each row's, the first being that of its pool."""
    seats = {rank.casefold() for each in (period.pairings if period else ()) for rank, _ in each.needs}
    cells = list(zip(table.texts("rank"), table.texts("other_ranks"), strict=True))
    others, ranks = {own.casefold() for own, _ in cells}, {}
    for own, more in dict.fromkeys(cells):
        names = split_ranks(own, seats, others) if own else [""]
        names += split_ranks(more, seats, others) if more not in ("", "-") else []
        ranks[own, more] = tuple(dict.fromkeys(name and table.reading.label("rank", name) for name in names))
    return [ranks[each] for each in cells]


def _fleets(table: Table, period: Instance | None) -> list[frozenset[str]]:
    types = fleets(table)
    if period and any(types):
        asked = frozenset().union(*{pairing.qualifications for pairing in period.pairings})
        if all(map(asked.isdisjoint, types)) and not any(char.isdigit() for name in asked for char in name):
            table.reading.notes.append(
                f"{table.name}: column {quoted(table.headers[table.places['fleet']])} limits nobody, as no "
                "pairing asks for a fleet. Give the pairings a fleet column."
            )
    return types


def _credits(table: Table) -> list[tuple[float | None, float | None]]:
    windows = list(zip(numbers(table, "min_credit"), numbers(table, "max_credit"), strict=True))
    for row, (least, most) in enumerate(windows):
        if least is not None and most is not None and most < least:
            table.fault(row, "max_credit", f"is less than the least credit, {least:g} hours")
    return windows


def _rows_of_each(table: Table, ids: Sequence[str], of_leave: Collection[int]) -> list[list[int]]:
    """A member may have a row for each absence, if the later ones repeat all else or give nothing else."""
    rows_by_id: dict[str, list[int]] = {}
    for row, each in enumerate(ids):
        rows_by_id.setdefault(each, []).append(row)
    places = [place for place in range(len(table.headers)) if place != table.places["crew"]]
    for first, *later in (rows for each, rows in rows_by_id.items() if each):
        for row in later:
            same = {place for place in places if table.peek_at(place)[row] == table.peek_at(place)[first]}
            rest = [place for place in places if place not in of_leave]
            differing = [place for place in rest if place not in same]
            problem = f"is a duplicate of row {table.row_numbers[first]}"
            if same.issuperset(of_leave):
                table.fault(row, "crew", problem)
            elif differing and any(table.peek_at(place)[row] != "" for place in rest):
                table.fault(row, "crew", f"{problem}, with another {quoted(table.headers[differing[0]])}")
    return list(rows_by_id.values())


def _ftes(table: Table) -> list[float | None]:
    """Under a header in percent 80 is 0.8. So is 0.8, which is how a spreadsheet keeps 80%."""
    ftes = numbers(table, "fte")
    in_percent = table.has("fte") and _IN_PERCENT.search(table.headers[table.places["fte"]])
    for row, cell in enumerate(table.peek("fte") if in_percent else ()):
        if (fte := ftes[row]) and fte > _HIGHEST_FTE and "%" not in str(cell):
            ftes[row] = fte / 100
    for row, fte in enumerate(ftes):
        if fte is not None and not 0 < fte <= _HIGHEST_FTE:
            table.fault(row, "fte", "is not a part of full time, such as 0.5, 50% or 1")
    return ftes
