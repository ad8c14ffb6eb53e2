"""Leg tables: one row a flight, or other work."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from rosterx._model.clock import MINUTES_PER_DAY, hours_by_day
from rosterx._model.instance import ACTIVITIES, Duty, Leg
from rosterx._reading.pairings.activities import ABOARD
from rosterx._reading.pairings.crewing import read_crewing
from rosterx._reading.pairings.duties import Stretch
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.interpretation import interpret
from rosterx._reading.pairings.leg_days import LegDays, read_leg_days
from rosterx._reading.pairings.origin import Origin
from rosterx._reading.pairings.schedule import Schedule
from rosterx._reading.pairings.stations import Outset
from rosterx._reading.pairings.written import Written
from rosterx._reading.values.stamps import refuse_outliers


def from_legs(
    written: Written, keys: Sequence[Hashable], origin: Origin, longest_days: int, *, operating: bool
) -> Iterator[Flying]:
    """Rows with the same key make one pairing for each time that it operates, in the order of the table."""
    table, activities = written.table, written.activities
    grouped: defaultdict[Hashable, list[int]] = defaultdict(list)
    for row, key in enumerate(keys):
        if key:
            grouped[key].append(row)
    groups = list(grouped.values())
    days = read_leg_days(written, groups, operating=operating)
    _drop_outliers(written, days, longest_days)
    found = interpret(written, days, groups, local=written.asks_for_local(origin))
    schedule = found.schedule
    begins, ends, origins, destinations = (
        schedule.begins,
        schedule.ends,
        schedule.origins,
        schedule.destinations,
    )
    trips = found.trips
    outsets = [_outset(schedule, duties) for duties in trips]
    zero = written.zero(origin, outsets, found.routes(), local=schedule.local)
    flights, crewing = table.texts("flight"), read_crewing(table)
    for stretches, outset in zip(trips, outsets, strict=True):
        rows = [row for each in stretches for row in each.rows]
        legs = [
            Leg(
                departure=begins[row] - zero,
                arrival=ends[row] - zero,
                flight=flights[row],
                origin=origins[row],
                destination=destinations[row],
                deadhead=activities[row] == "deadhead",
            )
            for row in rows
            if activities[row] in ABOARD
        ]
        duties = []
        for part, report, release in stretches:
            flown = [row for row in part if activities[row] == "flight"]
            pilots, rest_class = crewing(flown)
            ahead, east = written.stations.differences(outset, destinations[part[-1]], release)
            duties.append(
                Duty(
                    report=report - zero,
                    release=release - zero,
                    activity="flight"
                    if flown
                    else min((activities[row] for row in part), key=ACTIVITIES.index),
                    fdp_end=ends[flown[-1]] - zero if flown else None,
                    sectors=len(flown),
                    pilots=pilots,
                    rest_class=rest_class,
                    time_difference=ahead,
                    longitude_difference=east,
                )
            )
        start, end, clock = duties[0].report, duties[-1].release, origin.clock(table, outset.base)
        yield Flying(
            rows,
            start,
            end,
            hours_by_day(
                [(leg.departure, leg.arrival) for leg in legs if not leg.deadhead], start, end, clock=clock
            ),
            hours_by_day([(duty.report, duty.release) for duty in duties], start, end, clock=clock),
            end - duties[-1].report,
            tuple(legs),
            tuple(duties),
            min({duty.activity for duty in duties}, key=ACTIVITIES.index),
            clock,
            found.form,
        )


def _drop_outliers(written: Written, days: LegDays, longest_days: int) -> None:
    departures, arrivals = written.times["departure"], written.times["arrival"]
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
