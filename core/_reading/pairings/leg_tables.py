"""Leg tables: one row a flight, or other work."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, compress, pairwise, starmap
from operator import attrgetter
from typing import TypeVar

import numpy as np

from rosterx._base.records import from_columns
from rosterx._model.clock import MINUTES_PER_DAY, hours_by_day
from rosterx._model.instance import ACTIVITIES, Duty, Leg
from rosterx._reading.pairings.activities import ABOARD
from rosterx._reading.pairings.crewing import read_crewing
from rosterx._reading.pairings.duties import Stretch
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.interpretation import Interpretation, interpret
from rosterx._reading.pairings.leg_days import LegDays, read_leg_days
from rosterx._reading.pairings.pieces import Pieces
from rosterx._reading.pairings.schedule import Rows, Schedule
from rosterx._reading.pairings.stations import Outset
from rosterx._reading.pairings.written import Written
from rosterx._reading.values.stamps import Ints, refuse_outliers

T = TypeVar("T")

_LEG_SPAN, _DUTY_SPAN = attrgetter("departure", "arrival"), attrgetter("report", "release")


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
    outsets = [_outset(schedule, duties) for duties in found.trips]
    zero = written.zero(outsets, found.routes(), local=schedule.local)
    yield from _flying(found, outsets, zero)


def _flying(found: Interpretation, outsets: Sequence[Outset], zero: int) -> Iterator[Flying]:
    schedule, written = found.schedule, found.schedule.written
    stretches = list(chain.from_iterable(found.trips))
    pieces = Pieces([each.rows for each in stretches])
    begins, ends = pieces.column(schedule.begins) - zero, pieces.column(schedule.ends) - zero
    flown = pieces.column(map("flight".__eq__, written.activities)) > 0
    aboard = pieces.column(map(ABOARD.__contains__, written.activities)) > 0
    legs = _legs(schedule, pieces.rows[aboard].tolist(), begins[aboard], ends[aboard], ~flown[aboard])
    duties = _duties(found, stretches, outsets, zero, pieces.counts(flown), _last_flown(pieces, flown, ends))
    flights = list(compress(map(_LEG_SPAN, legs), flown[aboard].tolist()))
    work = list(map(_DUTY_SPAN, duties))
    first_duty = np.cumsum([0, *map(len, found.trips)])
    first_row = pieces.edges[first_duty]
    clocks = {base: written.origin.clock(written.table, base) for base in {each.base for each in outsets}}
    for outset, rows, own_legs, own_flights, own, own_work in zip(
        outsets,
        _parted(pieces.rows.tolist(), first_row),
        _parted(legs, np.searchsorted(np.flatnonzero(aboard), first_row)),
        _parted(flights, np.searchsorted(np.flatnonzero(flown), first_row)),
        _parted(duties, first_duty),
        _parted(work, first_duty),
        strict=True,
    ):
        start, end, clock = own_work[0][0], own_work[-1][1], clocks[outset.base]
        yield Flying(
            rows,
            start,
            end,
            hours_by_day(own_flights, start, end, 1, clock),
            hours_by_day(own_work, start, end, 1, clock),
            end - own_work[-1][0],
            own_legs,
            own,
            "flight" if own_flights else _most_demanding(written.activities, rows),
            clock,
            found.form,
        )


def _parted(items: Sequence[T], edges: Ints) -> Iterator[tuple[T, ...]]:
    return map(tuple(items).__getitem__, starmap(slice, pairwise(edges.tolist())))


def _legs(schedule: Schedule, rows: Rows, begins: Ints, ends: Ints, ridden: np.ndarray) -> list[Leg]:
    texts = {"flight": schedule.flights, "origin": schedule.origins, "destination": schedule.destinations}
    return from_columns(
        Leg,
        departure=begins.tolist(),
        arrival=ends.tolist(),
        deadhead=ridden.tolist(),
        **{name: list(map(cells.__getitem__, rows)) for name, cells in texts.items()},
    )


def _last_flown(pieces: Pieces, flown: np.ndarray, ends: Ints) -> list[int | None]:
    """When each piece's last flight ends."""
    last = dict(zip(pieces.owners[flown].tolist(), ends[flown].tolist(), strict=True))
    return list(map(last.get, range(len(pieces.edges) - 1)))


def _duties(
    found: Interpretation,
    stretches: Sequence[Stretch],
    outsets: Sequence[Outset],
    zero: int,
    sectors: Ints,
    fdp_ends: Sequence[int | None],
) -> list[Duty]:
    """Those of all the trips, one after another."""
    schedule, written = found.schedule, found.schedule.written
    pilots, rest_classes = read_crewing(written.table, [each.rows for each in stretches], written.activities)
    differences: list[tuple[int | None, float | None]] = [(None, None)] * len(stretches)
    if any(map(written.stations.get, written.stations.codes)):
        differences = [
            written.stations.differences(outset, schedule.destinations[each.rows[-1]], each.release)
            for trip, outset in zip(found.trips, outsets, strict=True)
            for each in trip
        ]
    return from_columns(
        Duty,
        report=[each.report - zero for each in stretches],
        release=[each.release - zero for each in stretches],
        activity=[
            _most_demanding(written.activities, each.rows) if end is None else "flight"
            for each, end in zip(stretches, fdp_ends, strict=True)
        ],
        fdp_end=fdp_ends,
        sectors=sectors.tolist(),
        pilots=pilots,
        rest_class=rest_classes,
        time_difference=[minutes for minutes, _ in differences],
        longitude_difference=[degrees for _, degrees in differences],
    )


def _most_demanding(activities: Sequence[str], rows: Sequence[int]) -> str:
    return min((activities[row] for row in rows), key=ACTIVITIES.index)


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


def _outset(schedule: Schedule, duties: Sequence[Stretch]) -> Outset:
    row, bases = duties[0].rows[0], schedule.written.bases
    base = bases[row] or next((bases[row] for duty in duties for row in duty.rows if bases[row]), "")
    offset = schedule.timings["departure"].offsets.get(row)
    return Outset(row, base, schedule.origins[row], duties[0].report, schedule.begins[row], offset)
