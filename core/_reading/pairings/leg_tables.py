"""Leg tables: one row a flight, or other work."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import repeat

import numpy as np

from rosterx._base.records import from_columns
from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._model.instance import ACTIVITIES, Duty, Leg
from rosterx._reading.pairings.by_day import TripDays
from rosterx._reading.pairings.crewing import read_crewing
from rosterx._reading.pairings.duties import Trips
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.interpretation import Interpretation, interpret
from rosterx._reading.pairings.leg_days import LegDays, read_leg_days
from rosterx._reading.pairings.pieces import Pieces, edges_of, owners_of, parted
from rosterx._reading.pairings.schedule import Schedule
from rosterx._reading.pairings.stations import Outset
from rosterx._reading.pairings.written import Written
from rosterx._reading.values.stamps import Ints, refuse_outliers


def from_legs(
    written: Written, keys: Sequence[Hashable], longest_days: int, *, operating: bool
) -> Iterator[Flying]:
    """Rows with the same key make one pairing for each time that it operates, in the order of the table."""
    grouped: defaultdict[Hashable, list[int]] = defaultdict(list)
    for row, key in enumerate(keys):
        if key:
            grouped[key].append(row)
    groups = list(grouped.values())
    days = read_leg_days(written, groups, operating=operating)
    _drop_outliers(written, days, longest_days)
    found = interpret(written, days, groups, local=written.asks_for_local)
    schedule = found.schedule
    outsets = _outsets(schedule, found.trips)
    zero = written.zero(outsets, found.routes(), local=schedule.local)
    yield from _flying(found, outsets, zero)


def _flying(found: Interpretation, outsets: Sequence[Outset], zero: int) -> Iterator[Flying]:
    schedule, written, trips, pieces = found.schedule, found.schedule.written, found.trips, found.trips.duties
    begins, ends = schedule.spans.take(pieces.rows, 1) - zero
    activities = np.array(written.activities, dtype=object)[pieces.rows]
    flown, ridden = activities == "flight", activities == "deadhead"
    aboard, first_row = flown | ridden, pieces.edges[trips.first_duty]
    legs = _legs(schedule, pieces.rows[aboard], begins[aboard], ends[aboard], ridden[aboard])
    duties = _duties(found, outsets, zero, flown, ends)
    reports, releases = trips.reports - zero, trips.releases - zero
    lasts = trips.first_duty[1:] - 1
    clocks = {base: written.origin.clock(written.table, base) for base in {each.base for each in outsets}}
    days = TripDays(reports[trips.first_duty[:-1]], releases[lasts], [clocks[each.base] for each in outsets])
    first_flight = edges_of(flown)[first_row]
    rows = list(parted(pieces.rows.tolist(), first_row))
    return map(
        Flying,
        rows,
        days.starts.tolist(),
        days.ends.tolist(),
        days.hours(begins[flown], ends[flown], first_flight),
        days.hours(reports, releases, trips.first_duty),
        (releases - reports)[lasts].tolist(),
        parted(legs, edges_of(aboard)[first_row]),
        parted(duties, trips.first_duty),
        _activities(written, Pieces(pieces.rows, first_row), np.diff(first_flight)),
        days.clocks,
        repeat(found.form),
    )


def _legs(schedule: Schedule, rows: Ints, begins: Ints, ends: Ints, ridden: np.ndarray) -> list[Leg]:
    texts = {"flight": schedule.flights, "origin": schedule.origins, "destination": schedule.destinations}
    return from_columns(
        Leg,
        departure=begins.tolist(),
        arrival=ends.tolist(),
        deadhead=ridden.tolist(),
        **{name: np.array(cells, dtype=object)[rows].tolist() for name, cells in texts.items()},
    )


def _duties(
    found: Interpretation, outsets: Sequence[Outset], zero: int, flown: np.ndarray, ends: Ints
) -> list[Duty]:
    """Those of all the trips, one after another."""
    schedule, written, trips, pieces = found.schedule, found.schedule.written, found.trips, found.trips.duties
    sectors = pieces.counts(flown)
    fdp_ends = np.full(len(sectors), None)
    fdp_ends[sectors > 0] = ends[flown][np.cumsum(sectors)[sectors > 0] - 1]
    pilots, rest_classes = read_crewing(written.table, pieces, written.activities)
    differences: list[tuple[int | None, float | None]] = [(None, None)] * len(sectors)
    if any(map(written.stations.get, written.stations.codes)):
        lasts = pieces.rows[pieces.edges[1:] - 1].tolist()
        differences = [
            written.stations.differences(outsets[trip], schedule.destinations[last], release)
            for trip, last, release in zip(
                owners_of(trips.first_duty).tolist(), lasts, trips.releases.tolist(), strict=True
            )
        ]
    return from_columns(
        Duty,
        report=(trips.reports - zero).tolist(),
        release=(trips.releases - zero).tolist(),
        activity=_activities(written, pieces, sectors),
        fdp_end=fdp_ends.tolist(),
        sectors=sectors.tolist(),
        pilots=pilots,
        rest_class=rest_classes,
        time_difference=[minutes for minutes, _ in differences],
        longitude_difference=[degrees for _, degrees in differences],
    )


def _activities(written: Written, pieces: Pieces, sectors: Ints) -> list[str]:
    """The most demanding of each piece."""
    found = ["flight"] * len(sectors)
    for piece in np.flatnonzero(sectors == 0).tolist():
        rows = pieces.rows[pieces.edges[piece] : pieces.edges[piece + 1]].tolist()
        found[piece] = min((written.activities[row] for row in rows), key=ACTIVITIES.index)
    return found


def _drop_outliers(written: Written, days: LegDays, longest_days: int) -> None:
    departures, arrivals = written.times["departure"], written.times["arrival"]
    known = {*days.dates, *arrivals.days}
    if max(filter(None, known), default=0) - min(filter(None, known), default=0) <= longest_days:
        return
    leaves = [day and day * MINUTES_PER_DAY for day in days.dates]
    lands = [day and day * MINUTES_PER_DAY for day in arrivals.days]
    columns = {
        departures.date_column or written.date_column or departures.column: leaves,
        arrivals.date_column or arrivals.column: lands,
    }
    for row in refuse_outliers(written.table, columns, longest_days):
        departures.drop(row)


def _outsets(schedule: Schedule, trips: Trips) -> list[Outset]:
    firsts, rows = trips.duties.edges[trips.first_duty], trips.duties.rows
    bases, offsets = schedule.written.bases, schedule.timings["departure"].offsets
    first_rows = rows[firsts[:-1]].tolist()
    own = [bases[row] for row in first_rows]
    if "" in own and any(bases):
        own = [next(filter(None, map(bases.__getitem__, each)), "") for each in parted(rows.tolist(), firsts)]
    return [
        Outset(row, base, schedule.origins[row], report, schedule.begins[row], offsets.get(row))
        for row, base, report in zip(
            first_rows, own, trips.reports[trips.first_duty[:-1]].tolist(), strict=True
        )
    ]
