"""Reads a table of history: pairings of any shape with their crew, or a roster that rosterx wrote."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from rosterx._model.instance import Instance, Pairing
from rosterx._model.moving import moved
from rosterx._reading.faults import some
from rosterx._reading.instance.about import About, about
from rosterx._reading.instance.duty_log import Log, parse_log, with_log
from rosterx._reading.instance.first_release import is_shown_whole
from rosterx._reading.instance.past import Past, misplaced
from rosterx._reading.instance.rosters import Roster, read_assignments
from rosterx._reading.limits import MAX_HISTORY_DAYS
from rosterx._reading.notation.headers import HISTORY
from rosterx._reading.options import Reading
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.numbering import ids_of
from rosterx._reading.pairings.origin import Origin
from rosterx._reading.pairings.period import pairing_of, read_flying, start_column
from rosterx._reading.pairings.row_tables import day_column
from rosterx._reading.tables.sources import Source
from rosterx._reading.tables.table import Table
from rosterx._reading.values.durations import doubts_of


def from_table(source: Source, name: str, instance: Instance, reading: Reading) -> Iterator[Past]:
    roster = read_assignments(source, HISTORY, reading, instance)
    table = roster.table
    assert table is not None
    flown = list(_flying(table, roster, instance))
    logs = table.parsed("duty_log", parse_log)
    ids = ids_of(table.texts("pairing"), flown)
    pairings = [_logged(table, each, id, logs[each.rows[0]]) for each, id in zip(flown, ids, strict=True)]
    undated = table.shape == "day" and not day_column(table)[1]
    if undated:
        past = (log.days_past if (log := logs[each.rows[0]]) else 0 for each in flown)
        days = max((each.last_day + 1 - over for each, over in zip(pairings, past, strict=True)), default=0)
        pairings = [moved(each, each.clock, days=-days) for each in pairings]
    # Only the first release wrote hours by day without a log.
    may_cut = "block_by_day" in table.places and "duty_log" not in table.places and not undated
    last_end = max((each.end for each in pairings), default=0)
    for flying, pairing, crew in zip(flown, pairings, _crew(roster, flown), strict=True):
        if problem := misplaced(pairing, instance):
            table.fault(flying.rows[0], start_column(table), problem)
            continue
        cut = may_cut and pairing.end == last_end and _ends_at_midnight(table, flying.rows[0])
        yield from (Past(member, pairing, name, cut and not is_shown_whole(pairing)) for member in crew)
    if "duty_log" in table.places and "ground duties" in table.headers[table.places["duty_log"]]:
        reading.notes.append(
            f"{name} does not hold the ground duties of its period, so no rule counts them. "
            "The result saved as .json does: give that as --history."
        )


def _flying(table: Table, roster: Roster, instance: Instance) -> Iterator[Flying]:
    numbers = table.texts("pairing")
    # Beside a column for each rank, the crew may stand on a pairing's first leg alone.
    one_column = [each.column for each in roster.columns] == ["crew"]
    keys = list(zip(numbers, table.peek("crew") if one_column else numbers, strict=True))
    stated = about(roster.book) if roster.book else About()
    rows_in = defaultdict(list)
    for row, base in enumerate(table.labels("base")):
        rows_in[stated.zone_name(base)].append(row)
    for zone, rows in rows_in.items():
        part = table.part(rows)
        part.zone = stated.zone(str(part.peek("base")[0])) if zone else table.zone
        for flying in read_flying(part, [keys[row] for row in rows], Origin.of(instance), MAX_HISTORY_DAYS):
            yield flying._replace(rows=[rows[index] for index in flying.rows])


def _logged(table: Table, flying: Flying, id: str, log: Log | None) -> Pairing:
    pairing = pairing_of(flying, id, 0.0, 0.0, doubtful_hours=doubts_of(table, flying.rows))
    try:
        return with_log(pairing, log) if log else pairing
    except ValueError as error:
        table.fault(flying.rows[0], "duty_log", str(error))
        return pairing


def _crew(roster: Roster, flown: Sequence[Flying]) -> Iterator[list[str]]:
    table = roster.table
    assert table is not None
    # Read from a timetable, the assignments are not those in the table's own crew column.
    drawn = defaultdict(list)
    for each in () if roster.columns else roster.assignments:
        drawn[each.pairing].append(each.crew)
    uneven = []
    for flying in flown:
        number = str(table.peek("pairing")[flying.rows[0]])
        by_row = [[one for column in roster.columns for one in column.members[row]] for row in flying.rows]
        if len({frozenset(each) for each in by_row if each}) > 1:
            uneven.append(number)
        yield list(dict.fromkeys(one for each in by_row for one in each)) or drawn[number]
    if uneven:
        table.reading.notes.append(
            f"{table.name}: the crew change during pairing {some(uneven)}. All of it counts for each of them."
        )


def _ends_at_midnight(table: Table, row: int) -> bool:
    """On the clock that the row was written on. A workbook gives midnight as a bare date."""
    return table.shape == "day" or bool(re.fullmatch(r"[\d-]+( 00:00.*)?", str(table.peek("end")[row])))
