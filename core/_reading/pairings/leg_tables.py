"""Leg tables: one row a flight, or other work."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import islice

from rosterx._base.records import from_columns
from rosterx._model.clock import MINUTES_PER_DAY, hours_by_day
from rosterx._model.instance import ACTIVITIES, Duty, Leg
from rosterx._reading.pairings.activities import ABOARD
from rosterx._reading.pairings.crewing import read_crewing
from rosterx._reading.pairings.duties import Stretch
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.interpretation import interpret
from rosterx._reading.pairings.leg_days import LegDays, read_leg_days
from rosterx._reading.pairings.schedule import Schedule
from rosterx._reading.pairings.stations import Outset
from rosterx._reading.pairings.written import Written
from rosterx._reading.values.stamps import refuse_outliers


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
    legs, activities = _legs(schedule, zero), written.activities
    duties = iter(_duties(schedule, found.trips, outsets, zero))
    for stretches, outset in zip(found.trips, outsets, strict=True):
        rows = [row for each in stretches for row in each.rows]
        own = tuple(islice(duties, len(stretches)))
        aboard = [legs[row] for row in rows if activities[row] in ABOARD]
        flown = [(leg.departure, leg.arrival) for leg in aboard if not leg.deadhead]
        start, end, clock = own[0].report, own[-1].release, written.origin.clock(written.table, outset.base)
        yield Flying(
            rows,
            start,
            end,
            hours_by_day(flown, start, end, 1, clock),
            hours_by_day([(duty.report, duty.release) for duty in own], start, end, 1, clock),
            end - own[-1].report,
            tuple(aboard),
            own,
            "flight" if flown else _most_demanding(activities, rows),
            clock,
            found.form,
        )


def _legs(schedule: Schedule, zero: int) -> list[Leg]:
    """One for each row, whatever it is."""
    return from_columns(
        Leg,
        departure=[minute - zero for minute in schedule.begins],
        arrival=[minute - zero for minute in schedule.ends],
        flight=schedule.flights,
        origin=schedule.origins,
        destination=schedule.destinations,
        deadhead=[each == "deadhead" for each in schedule.written.activities],
    )


def _duties(
    schedule: Schedule, trips: Sequence[Sequence[Stretch]], outsets: Sequence[Outset], zero: int
) -> list[Duty]:
    """Those of all the trips, one after another."""
    written, activities = schedule.written, schedule.written.activities
    stretches = [each for trip in trips for each in trip]
    flown = [[row for row in each.rows if activities[row] == "flight"] for each in stretches]
    crewing = list(map(read_crewing(written.table), flown))
    differences: list[tuple[int | None, float | None]] = [(None, None)] * len(stretches)
    if any(map(written.stations.get, written.stations.codes)):
        differences = [
            written.stations.differences(outset, schedule.destinations[each.rows[-1]], each.release)
            for trip, outset in zip(trips, outsets, strict=True)
            for each in trip
        ]
    return from_columns(
        Duty,
        report=[each.report - zero for each in stretches],
        release=[each.release - zero for each in stretches],
        activity=[
            "flight" if rows else _most_demanding(activities, each.rows)
            for each, rows in zip(stretches, flown, strict=True)
        ],
        fdp_end=[schedule.ends[rows[-1]] - zero if rows else None for rows in flown],
        sectors=list(map(len, flown)),
        pilots=[pilots for pilots, _ in crewing],
        rest_class=[rest_class for _, rest_class in crewing],
        time_difference=[minutes for minutes, _ in differences],
        longitude_difference=[degrees for _, degrees in differences],
    )


def _most_demanding(activities: Sequence[str], rows: Sequence[int]) -> str:
    return min((activities[row] for row in rows), key=ACTIVITIES.index)


def _drop_outliers(written: Written, days: LegDays, longest_days: int) -> None:
    departures, arrivals = written.times["departure"], written.times["arrival"]
    known = {*days.dates, *[when.day for when in arrivals.whens if when]}
    if max(filter(None, known), default=0) - min(filter(None, known), default=0) <= longest_days:
        return
    leaves = [day and day * MINUTES_PER_DAY for day in days.dates]
    lands = [when and when.day and when.day * MINUTES_PER_DAY for when in arrivals.whens]
    columns = {
        departures.date_column or written.date_column or departures.column: leaves,
        arrivals.date_column or arrivals.column: lands,
    }
    for row in refuse_outliers(written.table, columns, longest_days):
        departures.whens[row] = None


def _outset(schedule: Schedule, duties: Sequence[Stretch]) -> Outset:
    row, bases = duties[0].rows[0], schedule.written.bases
    base = bases[row] or next((bases[row] for duty in duties for row in duty.rows if bases[row]), "")
    offset = schedule.timings["departure"].offsets.get(row)
    return Outset(row, base, schedule.origins[row], duties[0].report, schedule.begins[row], offset)
