"""Reads a table of any shape as the period's pairings."""

import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

from rosterx._base.errors import InputError
from rosterx._model.instance import Instance, Pairing
from rosterx._reading.faults import some
from rosterx._reading.limits import MAX_PERIOD_DAYS
from rosterx._reading.notation.dates import offset_label
from rosterx._reading.options import Reading
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.leg_tables import from_legs
from rosterx._reading.pairings.needs import CrewOutline, read_needs, read_required
from rosterx._reading.pairings.origin import Origin
from rosterx._reading.pairings.per_pairing import of_each
from rosterx._reading.pairings.row_tables import day_column, from_days, from_times
from rosterx._reading.tables.table import Table, extra_of
from rosterx._reading.values.numbers import numbers


def read_flying(table: Table, keys: Sequence[Hashable], origin: Origin, longest_days: int) -> list[Flying]:
    """One for each pairing that has no fault. Legs belong together if their keys are equal."""
    if table.shape == "leg":
        return list(from_legs(table, keys, origin, longest_days))
    return list((from_times if table.shape == "timed" else from_days)(table, origin, longest_days))


def pairing_of(flying: Flying, id: str, workload: float, perdiem: float, **more: Any) -> Pairing:
    _, start, end, block_by_day, duty_by_day, last_duty_minutes, legs, duties, activity, clock = flying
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
    ids = table.texts("pairing", required=True)
    if table.shape != "leg":
        table.refuse_repeats("pairing", ids)
    _note_lookalikes(table, ids)
    flown = read_flying(table, ids, origin, MAX_PERIOD_DAYS)
    _refuse_outside_period(table, flown, origin, days)
    rate = table.reading.figures.perdiem_rate
    workloads = _measure(table, "workload", flown, [sum(each.block_by_day) for each in flown])
    perdiems = _measure(table, "perdiem", flown, [(each.end - each.start) / 60 * rate for each in flown])
    bases = of_each(table, "base", [base or None for base in table.labels("base")], flown)
    needs = read_needs(table, flown, crew)
    required = read_required(table, flown, crew)
    unread = table.unread()
    pairings = [
        pairing_of(
            flying,
            ids[flying.rows[0]],
            workloads[index],
            perdiems[index],
            base=bases[index] or "",
            needs=needs[index],
            qualifications=required[index],
            extra=extra_of(unread, flying.rows) if unread else {},
        )
        for index, flying in enumerate(flown)
    ]
    by_block = not table.has("workload")
    return Instance(
        name=name,
        pairings=tuple(_cut(each, days, by_block=by_block) for each in pairings),
        crew=(),
        days=days or max((each.last_day for each in pairings), default=0) + 1,
        largest_workload=max(workloads, default=0.0),
        largest_perdiem=max(perdiems, default=0.0),
        start=origin.start,
        utc_offset_minutes=origin.offset,
        clock=origin.clock(table),
        read_with=_read_with(table.reading),
    )


def _read_with(reading: Reading) -> dict[str, Any]:
    """A zone that has no name is kept as its offset, if it has only one."""
    zone = reading.zone
    offset = zone.utcoffset(None) if zone else None
    name = getattr(zone, "key", None) or (offset is not None and offset_label(offset // timedelta(minutes=1)))
    return {"timezone": name} if name else {}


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
    return next(column for column in (name, f"{name}_date", "date", f"{name}_time") if column in table.places)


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


def _measure(table: Table, column: str, flown: Sequence[Flying], defaults: Sequence[float]) -> list[float]:
    """Workload or per diem as given, and otherwise by default."""
    is_given = table.has(column)
    values = of_each(table, column, numbers(table, column, required=is_given and table.shape == "day"), flown)
    default = "its block hours" if column == "workload" else "its hours away times --perdiem-rate"
    blank = [
        str(table.row_numbers[each.rows[0]])
        for each, value in zip(flown, values, strict=True)
        if value is None
    ]
    if blank and (is_given or table.shape == "day"):
        where = f", row {some(blank)}" if is_given else ""
        table.reading.notes.append(f"{table.name}{where}: with no {column} given, a pairing's is {default}.")
    return [default if value is None else value for value, default in zip(values, defaults, strict=True)]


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
