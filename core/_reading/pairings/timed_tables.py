"""Timed tables: one row a pairing, from report to release."""

import math
from collections.abc import Iterator

from rosterx._model.clock import MINUTES_PER_DAY, hours_by_day
from rosterx._model.instance import Duty
from rosterx._model.moving import refit
from rosterx._reading.limits import MAX_PAIRING_DAYS
from rosterx._reading.pairings.agreement import days_conflicts
from rosterx._reading.pairings.crewing import read_crewing
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.leg_days import lengths_in_days
from rosterx._reading.pairings.pieces import Pieces
from rosterx._reading.pairings.row_tables import checked, hours_listed, row_hours
from rosterx._reading.pairings.stations import Outset
from rosterx._reading.pairings.written import Written
from rosterx._reading.values.durations import ROUNDING_HOURS
from rosterx._reading.values.numbers import whole_numbers
from rosterx._reading.values.placing import refuse
from rosterx._reading.values.times import spans_of

_MOST_SECTORS = 500


def _spans(written: Written, longest_days: int) -> tuple[dict[int, tuple[int, int]], list[int | None]]:
    """When each row that has no fault begins and ends, in the instance's minutes, and each start's offset."""
    table, local, lengths = written.table, written.asks_for_local, lengths_in_days(written.table)
    starts, ends = written.timings([], local=local).values()
    flies = [each == "flight" for each in written.activities]
    read = spans_of(starts, ends, written.date_column, written.dates, lengths, flies, longest_days)
    spans, outsets = {}, []
    for row, (begin, end, offset) in enumerate(zip(read.begins, read.ends, read.offsets, strict=True)):
        if begin is None or end is None:
            continue
        if (days := (end - begin) / MINUTES_PER_DAY) > MAX_PAIRING_DAYS:
            table.fault(
                row,
                ends.times.column,
                f"is {days:,.0f} days after the start; the limit is {MAX_PAIRING_DAYS}",
            )
            continue
        refuse(table, list(days_conflicts(row, lengths[row], [(begin, end)], offset, ends.offsets.get(row))))
        spans[row] = begin, end
        outsets.append(Outset(row, written.bases[row], written.airports["from"][row], begin, begin, offset))
    for column in ("from", "to") if local else ():
        table.cells(column)
        table.carry(column)
    if local and any(one is not other for one, other in zip(starts.zones, ends.zones, strict=True)):
        table.reading.notes.append(
            f"{table.name}: a pairing's end is read as local to the airport that it goes to. If that is "
            "only where it turns, give --columns to=."
        )
    zero = written.zero(outsets, {}, local=local)
    return {row: (begin - zero, end - zero) for row, (begin, end) in spans.items()}, read.offsets


def from_times(written: Written, longest_days: int) -> Iterator[Flying]:
    table = written.table
    spans, offsets = _spans(written, longest_days)
    room = [(spans[row][1] - spans[row][0]) / 60 if row in spans else None for row in range(len(table))]
    hours, form = row_hours(table, written.activities, ("block_hours", "duty_hours", "last_duty_hours"), room)
    listed = {column: table.parsed(column, hours_listed) for column in ("block_by_day", "duty_by_day")}
    sectors = whole_numbers(table, "sectors", 0, _MOST_SECTORS, required=False)
    crewing = None
    if table.has("sectors"):
        crewing = read_crewing(table, Pieces.of([[row] for row in range(len(table))]), written.activities)
    for row, (start, end) in spans.items():
        block, duty, last_duty = (values[row] for values in hours.values())
        activity, away, clock = (
            written.activities[row],
            (end - start) / 60,
            written.origin.clock(table, written.bases[row]),
        )
        if block is None:
            continue
        for column, values in hours.items():
            if (values[row] or 0) > away + ROUNDING_HOURS:
                table.fault(row, column, f"is more than the {away:g} hours from start to end; see --hours")
        # Hours that are listed by day follow the days of the clock that the row was written on.
        ahead = (offsets[row] or 0) - (written.origin.offset or 0)
        changed = clock.shift(end - 1) - clock.shift(start)
        first_day = (start + ahead) // MINUTES_PER_DAY
        lengths = {(end + ahead + each - 1) // MINUTES_PER_DAY - first_day + 1 for each in (0, changed)}
        block_by_day, duty_by_day = (
            refit(
                checked(table, row, column, listed[column][row], lengths, total),
                first_day,
                clock.day(start),
                clock.day(end - 1),
            )
            or hours_by_day([(start, end)], start, end, 1 if total is None else total / away, clock)
            for column, total in (("block_by_day", block), ("duty_by_day", duty))
        )
        last_duty_minutes = end - start if last_duty is None else math.ceil(round(last_duty * 60, 4))
        duties: tuple[Duty, ...] = ()
        if activity != "flight":
            duties = (Duty(report=start, release=end, activity=activity),)
        elif (
            crewing
            and (count := sectors[row])
            and away <= 24
            and min(duty or away, last_duty or away) > away - ROUNDING_HOURS
        ):
            pilots, rest_class = (each[row] for each in crewing)
            duties = (
                Duty(
                    report=start,
                    release=end,
                    fdp_end=end,
                    sectors=count,
                    pilots=pilots,
                    rest_class=rest_class,
                ),
            )
        yield Flying(
            [row], start, end, block_by_day, duty_by_day, last_duty_minutes, (), duties, activity, clock, form
        )
