"""What the rows of a leg table or a timed table say of where and when they are."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo

from rosterx._reading.pairings.origin import Origin
from rosterx._reading.pairings.stations import Outset, Routes, Stations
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

    @property
    def is_placed(self) -> bool:
        """Whether the table itself says which instant each row begins at."""
        name, times = next(iter(self.times.items()))
        stated = self.table.zone is not self.table.reading.zone or isinstance(self.named[name], tzinfo)
        return stated or all(when.offset is not None for when in times.whens if when)

    def asks_for_local(self, origin: Origin) -> bool:
        """An option holds for every file, but for one that plainly is on another clock."""
        given = self.table.reading.local_times
        return (origin.local if given is None else given) and not self.is_placed

    def timings(self, conflicts: list[Conflict], *, local: bool) -> dict[str, Timing]:
        return {
            name: Timing(self.table, name, times, self._zones(name, conflicts, local), conflicts)
            for name, times in self.times.items()
        }

    def zero(self, origin: Origin, outsets: Sequence[Outset], routes: Routes, *, local: bool) -> int:
        """The table's minute that is the instance's minute 0. The period's own table also sets its clocks."""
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
        codes = self.airports[column]
        places = [code or base for code, base in zip(codes, self.bases, strict=True)]
        known = {place: airport.zone for place in set(places) if (airport := self.stations.get(place))}
        zones = [
            known.get(place, None if code else table.zone) for place, code in zip(places, codes, strict=True)
        ]
        unknown: dict[str, int] = {}
        for row, (zone, when) in enumerate(zip(zones, self.times[name].whens, strict=True)):
            if zone is None and when and when.offset is None:
                unknown.setdefault(places[row], row)
        for place, row in unknown.items():
            problem = "is no airport that rosterx knows, so its local time is unknown. List it in --airports"
            if not place:
                problem = (
                    "is local to no airport. Give the row its from and to, or its base, or give --timezone"
                )
            conflicts.append(
                Conflict(row, column if codes[row] else "base" if place else self.times[name].column, problem)
            )
        return zones


def read_written(table: Table, activities: Sequence[str], operating: Sequence[int] | None) -> Written:
    is_legs = table.shape == "leg"
    names = ("departure", "arrival") if is_legs else ("start", "end")
    (time, day), _ = (time_columns(table, name) for name in names)
    optional = [name for name in ("start", "end") if is_legs and has_times(table, name)]
    shared = None
    if not (operating or day or has_dates(table, time)):
        others = ("day", "start_date") if is_legs else ("day",)
        shared = "date" if table.has("date") else next((c for c in others if has_dates(table, c)), None)
    times, dates = read_times(table, names, optional, shared)
    # In a timed table the airports are carried along, and so are only looked at.
    airports = {c: table.texts(c) if is_legs else list(map(str, table.peek(c))) for c in ("from", "to")}
    stations = Stations(table, {*airports["from"], *airports["to"]})
    named = clocks_named(table, times, shared)
    return Written(
        table, activities, times, shared, operating or dates, named, airports, table.labels("base"), stations
    )
