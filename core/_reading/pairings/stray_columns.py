"""Columns of a leg table that are known by what they hold, since their headers are many or vague."""

import re
from collections.abc import Sequence

from rosterx._reading.faults import quoted
from rosterx._reading.notation.airports import known_airport
from rosterx._reading.notation.headers import header_key
from rosterx._reading.notation.units import clock_named, without_units
from rosterx._reading.tables.table import Table
from rosterx._reading.values.placing import Named
from rosterx._reading.values.stamps import Times

# Without its stroke, CI is a cost index.
_DUTY_EDGES = {"start": re.compile(r"c/i|brief(?:ing)?(?: time)?"), "end": re.compile(r"c/o")}
_TIME_OF_DAY = re.compile(r"(?:.*[ T])?(\d\d?):?([0-5]\d)(?::00)?")
_ROUTE = re.compile(r"([A-Z]{3,4}) ?[-/>\u2013 ] ?([A-Z]{3,4})")
_DUTY_NUMBER = re.compile(r"(?:duty(?:period)?|dp|fdp)(?:no|nr|num|number|id)?")
# Two clocks that seem this far apart may be on different dates.
_FAR_APART_MINUTES = 10 * 60


def find_duty_edges(table: Table) -> None:
    """Check-in and check-out are a duty's report and release."""
    for place, header in table.spare().items():
        for name, spelling in _DUTY_EDGES.items():
            is_free = name not in table.reading.columns and not any(map(table.has, (name, f"{name}_time")))
            if is_free and spelling.fullmatch(without_units(header).strip(" ()[]")):
                cells = [str(cell) for cell in set(table.peek_at(place)) - {""}]
                if cells and all(map(_TIME_OF_DAY.fullmatch, cells)):
                    table.places[name] = place


def airports_elsewhere(table: Table) -> dict[str, list[str]] | None:
    """For local times in a table that has no from and to, which would else all be taken as the base's."""
    for place, header in table.spare().items():
        cells = list(map(str, table.peek_at(place)))
        routes = {cell: _ROUTE.fullmatch(cell) for cell in set(cells) - {""}}
        if routes and all(routes.values()):
            table.carry(column := table.adopt(place))
            ends = [routes.get(cell) for cell in table.texts(column)]
            return {
                name: [each[at] if each else "" for each in ends] for at, name in ((1, "from"), (2, "to"))
            }
        zones = {airport and airport.zone for airport in map(known_airport, routes)}
        if None not in zones and len(zones) > 1 and "from" not in table.reading.columns:
            table.reading.faults.add(
                f"{table.name}: column {quoted(header)} holds airports, and local times need each row's. "
                "Give --columns from=HEADER and --columns to=HEADER."
            )
            break
    return None


def duty_numbers(table: Table, trips: Sequence[Sequence[int]]) -> list[int]:
    """Each row's duty, if a column counts those of every trip from 1. Under Duty may also stand hours."""
    for place, header in table.spare().items():
        if not _DUTY_NUMBER.fullmatch(header_key(header)):
            continue
        cells, numbers = table.peek_at(place), [0] * len(table)
        for rows in trips:
            number = 0
            for row in rows:
                said = re.sub(r"^\D*0*", "", str(cells[row])) if cells[row] != "" else str(number)
                if said == str(number + 1):
                    number += 1
                elif said != str(number) or not number:
                    return []
                numbers[row] = number
        if header_key(header) == "duty" and max(numbers) == 1:
            return []  # It may only flag the rows that are duty.
        table.carry(column := table.adopt(place))
        table.cells(column)
        # The table may yet be read another way, which must find it again.
        del table.places[column]
        return numbers
    return []


def refuse_date_of_two_clocks(table: Table, departures: Times, named: Named, date_column: str) -> None:
    """Beside departures both in UTC and local, a bare Date may be of either."""
    header = table.heading(departures.column)
    if named in (None, "local") or clock_named(table.heading(date_column)):
        return
    for place, other in table.spare().items() if departures.column not in table.reading.columns else ():
        is_twin = header_key(without_units(other)) == header_key(without_units(header))
        if not is_twin or clock_named(other) != "local":
            continue
        for row, (when, cell) in enumerate(zip(departures.whens, table.peek_at(place), strict=True)):
            local = _TIME_OF_DAY.fullmatch(str(cell))
            if when and local and abs(int(local[1]) * 60 + int(local[2]) - when.minute) > _FAR_APART_MINUTES:
                table.fault(
                    row,
                    date_column,
                    f"could be the date of {quoted(header)} or of {quoted(other)}. For the first, give "
                    f"--columns {departures.column}={quoted(header)}. For the second, name it so, and the "
                    "local arrival too, and give --local-times",
                )
                return
