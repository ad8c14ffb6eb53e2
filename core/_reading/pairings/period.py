"""Reads a table of any shape as the period's pairings."""

import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import asdict, replace
from operator import attrgetter
from typing import Any

from rosterx._base.errors import InputError
from rosterx._base.records import from_columns
from rosterx._model.instance import Instance, Pairing
from rosterx._reading.faults import some
from rosterx._reading.limits import MAX_PERIOD_DAYS
from rosterx._reading.notation.activities import OFF
from rosterx._reading.options import Figures, Reading
from rosterx._reading.pairings.activities import ABOARD, read_activities
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.leg_tables import from_legs
from rosterx._reading.pairings.measures import read_credits, read_perdiems, read_workloads
from rosterx._reading.pairings.needs import CrewOutline, read_needs, read_required
from rosterx._reading.pairings.numbering import distinct_ids
from rosterx._reading.pairings.operating import operating_dates
from rosterx._reading.pairings.origin import Origin
from rosterx._reading.pairings.per_pairing import of_each
from rosterx._reading.pairings.row_tables import day_column, from_days
from rosterx._reading.pairings.timed_tables import from_times
from rosterx._reading.pairings.written import read_written
from rosterx._reading.tables.table import Table, extra_of
from rosterx._reading.values.durations import doubts_of
from rosterx._reading.values.zones import zone_name


def read_flying(table: Table, keys: Sequence[Hashable], origin: Origin, longest_days: int) -> list[Flying]:
    """One for each time that a pairing operates and has no fault.

    Legs belong together if their keys are equal, and they make one trip. So several may have one key, or
    even the same rows: `ids_of` tells them apart. Rows of days off are left out, with a note.
    """
    activities = read_activities(table)
    rows: Sequence[int] = range(len(table))
    if OFF in activities:
        rows = [row for row in rows if activities[row] != OFF]
        keys = [keys[row] for row in rows]
        off = some([str(table.row_numbers[row]) for row, each in enumerate(activities) if each == OFF])
        table.reading.notes.append(
            f"{table.name}, row {off}: rest, leave or a day off is no work to share out, and is left out. "
            "To keep a member free, give it as their leave."
        )
    part, dates = table.part(rows) if len(rows) < len(table) else table, None
    part.texts("pairing", required=True)
    if (operated := operating_dates(part, keys, longest_days)) is not None:
        table.places.update(part.places)
        rows, dates = [rows[row] for row, _ in operated], [day for _, day in operated]
        part, keys = part.part([row for row, _ in operated]), [keys[row] for row, _ in operated]
    if not rows:
        return []
    activities = activities if part is table else [activities[row] for row in rows]
    if table.shape == "day":
        flown = from_days(part, activities, dates, origin, longest_days)
    elif table.shape == "timed":
        flown = from_times(read_written(part, activities, dates, origin), longest_days)
    else:
        written = read_written(part, activities, dates, origin)
        flown = from_legs(written, keys, longest_days, operating=bool(dates))
    if part is table:
        return list(flown)
    return [each._replace(rows=[rows[index] for index in each.rows]) for each in flown]


def pairing_of(flying: Flying, id: str, workload: float, perdiem: float, **more: Any) -> Pairing:
    _, start, end, block_by_day, duty_by_day, last_duty_minutes, legs, duties, activity, clock, _ = flying
    return Pairing(
        id=id,
        start=start,
        end=end,
        workload=workload,
        perdiem=perdiem,
        block_by_day=block_by_day,
        duty_by_day=duty_by_day,
        last_duty_minutes=last_duty_minutes,
        legs=legs,
        duties=duties,
        activity=activity,
        clock=clock,
        **more,
    )


def read_pairings(table: Table, name: str, origin: Origin, days: int | None, crew: CrewOutline) -> Instance:
    """An instance that has no crew or rules yet."""
    if not len(table):
        raise InputError(f"{table.name} has no pairings, only a header.")
    numbers, faults = table.texts("pairing"), table.reading.faults.count
    _note_lookalikes(table, numbers)
    origin.one_clock = not crew.has_bases
    flown = read_flying(table, numbers, origin, MAX_PERIOD_DAYS)
    if not flown and table.reading.faults.count == faults:
        raise InputError(f"{table.name} has no pairings, only days off.")
    ids = distinct_ids(table, numbers, flown)
    _refuse_outside_period(table, flown, origin, days)
    credits = read_credits(table, flown)
    workloads, perdiems = read_workloads(table, flown, credits), read_perdiems(table, flown)
    bases = of_each(table, "base", [base or None for base in table.labels("base")], flown)
    needs = read_needs(table, flown, crew)
    required = read_required(table, flown, crew)
    unread = table.unread()
    shared = Flying.__annotations__.keys() & Pairing.__annotations__.keys()
    times = {name: list(map(attrgetter(name), flown)) for name in shared}
    pairings = from_columns(
        Pairing,
        **times,
        id=ids,
        workload=workloads,
        perdiem=perdiems,
        base=[base or "" for base in bases],
        credit=credits,
        needs=needs,
        qualifications=required,
        extra=[extra_of(unread, flying.rows) if unread else {} for flying in flown],
        doubtful_hours=[doubts_of(table, flying.rows) if table.in_doubt else () for flying in flown],
    )
    if table.has("pilots"):
        _note_unseated_pilots(table, pairings)
    by_block = not table.has("workload")
    return Instance(
        name=name,
        pairings=tuple(_cut(each, days, by_block=by_block and each.activity in ABOARD) for each in pairings),
        crew=(),
        days=days or max((each.last_day for each in pairings), default=0) + 1,
        largest_workload=max(workloads, default=0.0),
        largest_perdiem=max(perdiems, default=0.0),
        start=origin.start,
        utc_offset_minutes=origin.offset,
        clock=origin.clock(table),
        read_with=_read_with(table.reading, origin),
    )


def _note_unseated_pilots(table: Table, pairings: Sequence[Pairing]) -> None:
    """One seat is a roster of one rank. Several are likely the whole crew."""
    short = [
        each.id
        for each in pairings
        if 1 < sum(seats for _, seats in each.needs) < max((duty.pilots for duty in each.duties), default=0)
    ]
    if short:
        table.reading.notes.append(
            f"{table.name}: pairing {some(short)} has more pilots than seats. Its limits count on the "
            "others, whom this roster does not provide."
        )


def _read_with(reading: Reading, origin: Origin) -> dict[str, Any]:
    airports = [
        {"airport": code, "zone": zone_name(each.zone), "longitude": each.longitude}
        for code, each in reading.airports.items()
    ]
    found = {
        "timezone": reading.zone and zone_name(reading.zone),
        "airports": airports,
        "local_times": origin.local,
        "hours": reading.hours,
    }
    figures = {
        name: value for name, value in asdict(reading.figures).items() if value != getattr(Figures, name)
    }
    return (
        {name: value for name, value in found.items() if value}
        | figures
        | ({"local_times": False} if reading.local_times is False else {})
    )


def _cut(pairing: Pairing, days: int | None, *, by_block: bool) -> Pairing:
    """With the measures of its part inside the period: pro rata, but for a workload that is block hours."""
    if days is None or not pairing.first_day < days <= pairing.last_day:
        return pairing
    part = (pairing.clock.minute(days) - pairing.start) / (pairing.end - pairing.start)
    flown = sum(pairing.block_by_day[: days - pairing.first_day])
    return replace(
        pairing, workload=flown if by_block else pairing.workload * part, perdiem=pairing.perdiem * part
    )


def start_column(table: Table) -> str:
    if table.shape == "day":
        return day_column(table)[0]
    name = "departure" if table.shape == "leg" else "start"
    columns = (name, f"{name}_date", "date", "dates", "valid_from", f"{name}_time")
    return next(column for column in columns if column in table.places)


def _refuse_outside_period(table: Table, flown: Sequence[Flying], origin: Origin, days: int | None) -> None:
    column = start_column(table)
    for flying in flown:
        day = flying.clock.day(flying.start) + 1
        if day < 1:
            problem = f"makes the pairing report before --start {origin.start}. Give an earlier --start"
        elif days and day > days:
            problem = f"is after the period's {days} days. Raise --days, or remove the pairing"
        elif day > MAX_PERIOD_DAYS:
            problem = (
                f"is day {day:,} from --start {origin.start}; a period may have {MAX_PERIOD_DAYS:,} days"
            )
        else:
            continue
        table.fault(flying.rows[0], column, problem)


def _note_lookalikes(table: Table, ids: Sequence[str]) -> None:
    """One leg with its id typed another way would quietly become a pairing of its own."""
    first: dict[str, str] = {}
    for each in dict.fromkeys(ids):
        key = unicodedata.normalize("NFKC", each).casefold().lstrip("0")
        if first.setdefault(key, each) != each:
            table.reading.notes.append(
                f"{table.name}: '{first[key]}' and '{each}' are taken as two pairings."
            )
            return
