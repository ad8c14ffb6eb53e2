"""Adds a table of absences to the crew's leave."""

from rosterx._base.errors import InputError
from rosterx._model.clock import PLAIN_CLOCK
from rosterx._model.instance import Instance
from rosterx._reading.crew.leave import read_leave
from rosterx._reading.crew.leave_columns import leave_columns
from rosterx._reading.crew.owners import owners
from rosterx._reading.crew.tabled import with_tabled_leave
from rosterx._reading.faults import quoted, some
from rosterx._reading.tables.table import Table


def with_leave_table(table: Table, instance: Instance | None) -> Instance | None:
    """`instance` is None if it could not be read; the table's own faults are still looked for."""
    members, columns = owners(table, instance), leave_columns(table, all_leave=True)
    dated = [*columns.lists, *(column for ends in columns.ranges for column in ends if column)]
    if len(table) and not dated:
        raise InputError(
            f"{table.name}: no days of leave under the headers "
            f"{some([quoted(header) for header in table.headers if header], 15)}. A leave table needs crew, "
            "and from and to, or date. If yours have other names, give --columns from=HEADER and to=HEADER."
        )
    leave = read_leave(table, columns, instance, [each.clock if each else PLAIN_CLOCK for each in members])
    cells = zip(table.row_numbers, *map(table.peek, dated), strict=True)
    if blank := [str(row) for row, *days in cells if not any(days)]:
        table.reading.notes.append(f"{table.name}, row {some(blank)}: no days of leave are given.")
    absences = ((member.id, runs) for member, runs in zip(members, leave, strict=True) if member)
    return instance and with_tabled_leave(instance, "leave", absences)
