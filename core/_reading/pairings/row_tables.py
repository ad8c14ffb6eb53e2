"""Day tables and timed tables: one row a pairing."""

import math
import re
from collections.abc import Iterator

from rosterx._model.clock import MINUTES_PER_DAY, hours_by_day
from rosterx._model.moving import refit
from rosterx._reading.faults import some
from rosterx._reading.limits import MAX_PAIRING_DAYS
from rosterx._reading.notation.cells import Cell
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.origin import Origin
from rosterx._reading.tables.table import Table
from rosterx._reading.values.numbers import numbers, whole_numbers
from rosterx._reading.values.times import read_dates, read_spans

# The thesis prints a day trip as 0 and a night away as 1. Larger values are lengths as they stand.
_LENGTH_OF_PRINTED = {0: 1, 1: 2}
# Hours that were rounded for print may pass what they must add up to by this much.
_ROUNDING_HOURS = 0.02


def day_column(table: Table) -> tuple[str, bool]:
    """The column that says when a day table's pairings start, and whether it holds dates."""
    present = [column for column in ("day", "date", "start_date") if column in table.places]
    # Beside a date, a column headed Day may hold the day of the week.
    with_digits = [
        column for column in present if any(re.search(r"\d", str(c)) for c in table.peek(column)[:20])
    ]
    column = (with_digits or present)[0]
    head = table.peek(column)[:20]
    dates = sum(bool(re.search(r"^\d{5}$|^\d{8}$|\d\D+\d+\D+\d|\d[^\d.,]{3,}\d", str(cell))) for cell in head)
    return column, dates > len(head) / 2


def from_days(table: Table, origin: Origin, longest_days: int) -> Iterator[Flying]:
    column, dated = day_column(table)
    if dated:
        midnights = read_dates(table, column, longest_days)
        zero = origin.zero_for_dates(table, min(filter(None, midnights))) if any(midnights) else 0
    else:
        days = whole_numbers(table, column, 1, longest_days)
        midnights, zero = [day and day * MINUTES_PER_DAY for day in days], MINUTES_PER_DAY
    origin.take_zone(table.reading.zone)
    clock = origin.clock(table)
    if "days" in table.places:
        lengths = whole_numbers(table, "days", 1, MAX_PAIRING_DAYS)
    else:
        printed = whole_numbers(table, "printed_days", 0, MAX_PAIRING_DAYS)
        lengths = [None if each is None else _LENGTH_OF_PRINTED.get(each, each) for each in printed]
    blocks, by_day = numbers(table, "block_hours", required=True), table.parsed("block_by_day", _hours_listed)
    overfull = []
    for row, (midnight, length, block) in enumerate(zip(midnights, lengths, blocks, strict=True)):
        if midnight is None or length is None or block is None:
            continue
        if block > 24 * length:
            overfull.append(str(table.row_numbers[row]))
        day = (midnight - zero) // MINUTES_PER_DAY
        spread = (
            _checked(table, row, "block_by_day", by_day[row], length, block) or (block / length,) * length
        )
        yield Flying([row], clock.minute(day), clock.minute(day + length), spread, clock=clock)
    if overfull:
        table.reading.notes.append(f"{table.name}, row {some(overfull)}: more than 24 block hours a day.")


def from_times(table: Table, origin: Origin, longest_days: int) -> Iterator[Flying]:
    spans = read_spans(table, "start", "end", longest_days)
    zero = origin.zero_for_times(table, spans, 0)
    clock = origin.clock(table)
    hours = {
        column: numbers(table, column, required=column == "block_hours")
        for column in ("block_hours", "duty_hours", "last_duty_hours")
    }
    listed = {column: table.parsed(column, _hours_listed) for column in ("block_by_day", "duty_by_day")}
    for row, (begin, finish) in enumerate(zip(spans.begins, spans.ends, strict=True)):
        block, duty, last_duty = (values[row] for values in hours.values())
        if begin is None or finish is None or block is None:
            continue
        start, end, away = begin - zero, finish - zero, (finish - begin) / 60
        if away > 24 * MAX_PAIRING_DAYS:
            problem = f"is {away / 24:,.0f} days after the start; the limit is {MAX_PAIRING_DAYS}"
            table.fault(row, spans.end_column, problem)
            continue
        for column, values in hours.items():
            if (values[row] or 0) > away + _ROUNDING_HOURS:
                table.fault(row, column, f"is more than the {away:g} hours from start to end")
        # Hours that are listed by day follow the days of the clock that the row was written on.
        ahead = (spans.offsets[row] or 0) - (origin.offset or 0)
        first_day = (start + ahead) // MINUTES_PER_DAY
        length = (
            (end + ahead + clock.shift(end - 1) - clock.shift(start) - 1) // MINUTES_PER_DAY - first_day + 1
        )
        block_by_day, duty_by_day = (
            refit(
                _checked(table, row, column, listed[column][row], length, total),
                first_day,
                clock.day(start),
                clock.day(end - 1),
            )
            or hours_by_day([(start, end)], start, end, 1 if total is None else total / away, clock)
            for column, total in (("block_by_day", block), ("duty_by_day", duty))
        )
        last_duty_minutes = end - start if last_duty is None else math.ceil(round(last_duty * 60, 4))
        yield Flying([row], start, end, block_by_day, duty_by_day, last_duty_minutes, clock=clock)


def _hours_listed(cell: Cell) -> tuple[float, ...]:
    try:
        hours = tuple(float(each) for each in str(cell).replace(",", ".").split())
    except ValueError:
        hours = (math.nan,)
    if not all(0 <= each < math.inf for each in hours):
        raise ValueError("is not a list of hours with spaces between")
    return hours


def _checked(
    table: Table, row: int, column: str, hours: tuple[float, ...] | None, days: int, total: float | None
) -> tuple[float, ...]:
    """The hours listed by day, provided that an edit to the row has not left them behind."""
    if not hours:
        return ()
    if len(hours) != days:
        problem = f"lists {len(hours)} days for a pairing that touches {days}"
    elif total is not None and abs(sum(hours) - total) > _ROUNDING_HOURS * days:
        problem = f"adds up to {sum(hours):g} hours, not {total:g}"
    else:
        return hours
    table.fault(row, column, f"{problem}. Mend it, or clear it to spread the hours evenly")
    return ()
