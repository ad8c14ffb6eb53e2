"""Reads the crew: a number, or a table."""

from rosterx._base.errors import InputError
from rosterx._model.instance import Instance, Member
from rosterx._reading.crew.leave import read_leave
from rosterx._reading.limits import MAX_CREW
from rosterx._reading.notation.headers import CREW
from rosterx._reading.options import Reading, is_count, number_option
from rosterx._reading.tables.sources import Source, read_table
from rosterx._reading.tables.table import extra_of
from rosterx._reading.values.names import qualifications
from rosterx._reading.values.numbers import numbers

# Overtime contracts may pass 1; anything past this is a percentage without its sign.
_HIGHEST_FTE = 2


def read_crew(source: Source, period: Instance | None, reading: Reading) -> tuple[Member, ...]:
    """`period` is None if the pairings could not be read; the crew's own faults are still looked for."""
    if is_count(source):
        count = int(number_option("--crew", source, 1, MAX_CREW, whole=True))
        return tuple(Member(id=str(number + 1)) for number in range(count))
    table = read_table(source, CREW, reading)
    if not len(table):
        raise InputError(f"{table.name} has no crew, only a header.")
    if len(table) > MAX_CREW:
        raise InputError(f"{table.name} has {len(table):,} crew, and the limit is {MAX_CREW:,}.")
    ids = table.texts("crew", required=True)
    table.refuse_repeats("crew", ids)
    bases, ranks, held = table.labels("base"), table.labels("rank"), qualifications(table)
    ftes = numbers(table, "fte")
    for row, fte in enumerate(ftes):
        if fte is not None and not 0 < fte <= _HIGHEST_FTE:
            table.fault(row, "fte", "is not a part of full time, such as 0.5, 50% or 1")
    leave = read_leave(table, period)
    workloads, perdiems = numbers(table, "prior_workload"), numbers(table, "prior_perdiem")
    unread = table.unread()
    return tuple(
        Member(
            id=ids[row],
            base=bases[row],
            rank=ranks[row],
            qualifications=held[row] or frozenset(),
            fte=ftes[row] or 1.0,
            leave=leave[row],
            prior_workload=workloads[row] or 0.0,
            prior_perdiem=perdiems[row] or 0.0,
            extra=extra_of(unread, [row]),
        )
        for row in range(len(table))
    )
