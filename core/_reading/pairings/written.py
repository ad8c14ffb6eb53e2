"""What the rows of a leg table or a timed table say of where and when they are."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo
from functools import cached_property

from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.units import clock_named
from rosterx._reading.pairings.activities import ABOARD
from rosterx._reading.pairings.origin import Origin
from rosterx._reading.pairings.stations import Outset, Routes, Stations
from rosterx._reading.pairings.stray_columns import (
    airports_elsewhere,
    find_duty_edges,
    refuse_date_of_two_clocks,
)
from rosterx._reading.tables.table import Table
from rosterx._reading.values.placing import Conflict, Named, Timing, clocks_named
from rosterx._reading.values.stamps import Times, has_dates, has_times, read_times, time_columns

_AIRPORT_COLUMNS = {"departure": "from", "start": "from", "arrival": "to", "end": "to"}


@dataclass(frozen=True)
class Written:
    table: Table
    activities: Sequence[str]
    times: dict[str, Times]
    """The row's beginning and end, and then in a leg table any report and release."""
    date_column: str | None
    dates: Sequence[int | None]
    """Those that the times of a row share."""
    named: dict[str, Named]
    airports: dict[str, list[str]]
    """Under `from` and `to`."""
    bases: list[str]
    stations: Stations
    origin: Origin

    @property
    def is_placed(self) -> bool:
        """Whether the table itself says which instant each row begins at."""
        name, times = next(iter(self.times.items()))
        stated = self.table.zone is not self.table.reading.zone or isinstance(self.named[name], tzinfo)
        return stated or times.all_have_offsets

    @property
    def asks_for_local(self) -> bool:
        """An option holds for every file, but for one that plainly is on another clock."""
        given = self.table.reading.local_times
        return (self.origin.local if given is None else given) and not self.is_placed

    def timings(self, conflicts: list[Conflict], *, local: bool) -> dict[str, Timing]:
        return {
            name: Timing(self.table, name, times, self._zones(name, conflicts, local), conflicts)
            for name, times in self.times.items()
        }

    def zero(self, outsets: Sequence[Outset], routes: Routes, *, local: bool) -> int:
        """The table's minute that is the instance's minute 0. The period's own table also sets its clocks."""
        origin = self.origin
        if origin.settled:
            self.stations.judge(routes, local=local)
            return origin.zero_for_times(self.table, outsets, {})
        if self.table.reading.local_times and all(isinstance(each, tzinfo) for each in self.named.values()):
            problem = (
                f"is in {self.named[next(iter(self.times))]} by its header. Leave out --local-times, or "
                "mend the header"
            )
            self.table.fault(0, next(iter(self.times.values())).column, problem)
        origin.local = local
        return origin.zero_for_times(
            self.table, outsets, self.stations.base_zones(outsets, routes, local=local)
        )

    def _zones(self, name: str, conflicts: list[Conflict], local: bool) -> list[tzinfo | None]:
        table, named = self.table, self.named[name]
        if isinstance(named, tzinfo):
            return [named] * len(table)
        # A column that is headed local, beside others in UTC, can mean nothing else.
        if not local and not (named and any(isinstance(each, tzinfo) for each in self.named.values())):
            return [table.zone] * len(table)
        column = _AIRPORT_COLUMNS[name]
        codes, at_base = self._places[column], self._zones_at_base()
        known = {code: airport.zone for code in set(codes) if (airport := self.stations.get(code))}
        zones = [
            known.get(code) if code else at_base[base] for code, base in zip(codes, self.bases, strict=True)
        ]
        unknown: dict[str, int] = {}
        for row, (zone, when) in enumerate(zip(zones, self.times[name].whens, strict=True)):
            if zone is None and when and when.offset is None:
                unknown.setdefault(codes[row] or self.bases[row], row)
        for place, row in unknown.items():
            if place:
                problem = (
                    "is no airport that rosterx knows, so its local time is unknown. List it in --airports"
                )
                conflicts.append(Conflict(row, column if codes[row] else "base", problem))
            else:
                problem = (
                    "is local to no airport. Give the row its from and to, or its base, or give --timezone"
                )
                conflicts.append(Conflict(row, self.times[name].column, problem))
        return zones

    @cached_property
    def _places(self) -> dict[str, list[str]]:
        """The airports, with those of a row that names none and stays where the row above ends."""
        origins, destinations = list(self.airports["from"]), list(self.airports["to"])
        numbers = self.table.peek("pairing")
        for row, activity in enumerate(self.activities):
            if not origins[row] and row and numbers[row] == numbers[row - 1] and self.table.shape == "leg":
                origins[row] = destinations[row - 1]
            if not destinations[row] and activity not in ABOARD:
                destinations[row] = origins[row]
        return {"from": origins, "to": destinations}

    def _zones_at_base(self) -> dict[str, tzinfo | None]:
        """By the pairings that history has to fit, by the base's code, or by where its pairings begin."""
        firsts: dict[Cell, tuple[str, str]] = {}
        for number, base, code in zip(
            self.table.peek("pairing"), self.bases, self.airports["from"], strict=True
        ):
            firsts.setdefault(number, (base, code))
        zones: dict[str, tzinfo | None] = {}
        for base in set(self.bases):
            codes = {
                self.stations.home(base, code) for each, code in firsts.values() if each == base and code
            } or {base}
            found = {airport.zone for code in codes if (airport := self.stations.get(code))}
            zones[base] = self.origin.zone(base) or (found.pop() if len(found) == 1 else self.table.zone)
        return zones


def read_written(
    table: Table, activities: Sequence[str], operating: Sequence[int] | None, origin: Origin
) -> Written:
    is_legs = table.shape == "leg"
    names = ("departure", "arrival") if is_legs else ("start", "end")
    (time, day), _ = (time_columns(table, name) for name in names)
    if is_legs:
        find_duty_edges(table)
    optional = [name for name in ("start", "end") if is_legs and has_times(table, name)]
    if len(optional) == 2:
        _time_work_by_its_duty(table, activities)
    shared = None
    if not (operating or day or has_dates(table, time)):
        others = ("day", "start_date") if is_legs else ("day",)
        shared = "date" if table.has("date") else next((c for c in others if has_dates(table, c)), None)
    times, dates = read_times(table, names, optional, shared)
    # In a timed table the airports are carried along, and so are only looked at.
    airports = {c: table.texts(c) if is_legs else list(map(str, table.peek(c))) for c in ("from", "to")}
    is_local = origin.local if table.reading.local_times is None else table.reading.local_times
    if is_legs and is_local and not (table.has("from") or table.has("to")):
        airports = airports_elsewhere(table) or airports
    stations = Stations(table, {*airports["from"], *airports["to"]})
    named = clocks_named(table, times, shared)
    if is_legs and shared:
        refuse_date_of_two_clocks(table, times["departure"], named["departure"], shared)
    return Written(
        table,
        activities,
        times,
        shared,
        operating or dates,
        named,
        airports,
        table.labels("base"),
        stations,
        origin,
    )


def _time_work_by_its_duty(table: Table, activities: Sequence[str]) -> None:
    """Standby and ground work neither depart nor arrive, so they may have only a report and a release."""
    rows = [row for row, activity in enumerate(activities) if activity not in ABOARD]
    if not rows:
        return
    columns = [time_columns(table, name)[0] for name in ("departure", "arrival", "start", "end")]
    if len({clock_named(table.heading(column)) for column in columns} - {None}) > 1:
        return
    leaves, lands, reports, releases = map(table.peek, columns)
    rows = [
        row for row in rows if leaves[row] == lands[row] == "" and "" not in (reports[row], releases[row])
    ]
    for column, source in zip(columns[:2], columns[2:], strict=True):
        table.fill(column, rows, source)
