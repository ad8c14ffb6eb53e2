"""Day tables, and what timed tables share with them: one row a pairing."""

import math
import re
from collections.abc import Collection, Iterator, Sequence

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.faults import some
from rosterx._reading.limits import MAX_PAIRING_DAYS
from rosterx._reading.notation.cells import Cell
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.origin import Origin
from rosterx._reading.tables.table import Table
from rosterx._reading.values.durations import ROUNDING_HOURS, Hours, durations
from rosterx._reading.values.numbers import whole_numbers
from rosterx._reading.values.stamps import has_dates, read_dates

# The thesis prints a day trip as 0 and a night away as 1. Larger values are lengths as they stand.
_LENGTH_OF_PRINTED = {0: 1, 1: 2}


def day_column(table: Table) -> tuple[str, bool]:
    """The column that says when a day table's pairings start, and whether it holds dates."""
    present = [column for column in ("day", "date", "start_date") if column in table.places]
    if not any(map(table.has, present)) and (ranged := [c for c in ("dates", "valid_from") if table.has(c)]):
        return ranged[0], True
    # Beside a date, a column headed Day may hold the day of the week.
    with_digits = [
        column for column in present if any(re.search(r"\d", str(c)) for c in table.peek(column)[:20])
    ]
    column = (*with_digits, *present, "date")[0]
    head = table.peek(column)[:20]
    dates = sum(bool(re.search(r"^\d{5}$|^\d{8}$|\d\D+\d+\D+\d|\d[^\d.,]{3,}\d", str(cell))) for cell in head)
    return column, dates > len(head) / 2


def from_days(
    table: Table,
    activities: Sequence[str],
    operating: Sequence[int] | None,
    origin: Origin,
    longest_days: int,
) -> Iterator[Flying]:
    column, dated = day_column(table)
    midnights: Sequence[int | None]
    if dated:
        midnights = (
            [day * MINUTES_PER_DAY for day in operating]
            if operating
            else read_dates(table, column, longest_days)
        )
        zero = origin.zero_for_dates(table, min(filter(None, midnights))) if any(midnights) else 0
    else:
        days = whole_numbers(table, column, 1, longest_days)
        midnights, zero = [day and day * MINUTES_PER_DAY for day in days], MINUTES_PER_DAY
    origin.take_zone(table.reading.zone)
    if "days" in table.places:
        lengths = whole_numbers(table, "days", 1, MAX_PAIRING_DAYS)
    else:
        printed = whole_numbers(table, "printed_days", 0, MAX_PAIRING_DAYS)
        lengths = [None if each is None else _LENGTH_OF_PRINTED.get(each, each) for each in printed]
    if dated and has_dates(table, "end_date"):
        _refuse_other_ends(table, midnights, lengths, longest_days)
    hours, form = row_hours(table, activities, ["block_hours"], [each and 24 * each for each in lengths])
    by_day, bases = table.parsed("block_by_day", hours_listed), table.labels("base")
    overfull = []
    for row, (midnight, length, block) in enumerate(
        zip(midnights, lengths, hours["block_hours"], strict=True)
    ):
        if midnight is None or length is None or block is None:
            continue
        if block > 24 * length:
            overfull.append(str(table.row_numbers[row]))
        day, clock = (midnight - zero) // MINUTES_PER_DAY, origin.clock(table, bases[row])
        spread = (
            checked(table, row, "block_by_day", by_day[row], [length], block) or (block / length,) * length
        )
        start, end = clock.minute(day), clock.minute(day + length)
        yield Flying([row], start, end, spread, activity=activities[row], clock=clock, hour_form=form)
    if overfull:
        table.reading.notes.append(
            f"{table.name}, row {some(overfull)}: more than 24 block hours a day; see --hours."
        )


def _refuse_other_ends(
    table: Table, midnights: Sequence[int | None], lengths: Sequence[int | None], longest_days: int
) -> None:
    ends = read_dates(table, "end_date", longest_days, required=False)
    for row, (first, last, length) in enumerate(zip(midnights, ends, lengths, strict=True)):
        if first and last and length and (days := (last - first) // MINUTES_PER_DAY + 1) != length:
            problem = f"makes a pairing of {days} days, not {length}. Mend one, or give --columns end_date="
            table.fault(row, "end_date", problem)


def row_hours(
    table: Table, activities: Sequence[str], columns: Sequence[str], room: Sequence[float | None]
) -> tuple[dict[str, Hours], str | None]:
    """The columns of hours, and their form. A row that is no flight has no block hours, and needs none."""
    hours, form = durations(table, columns, room)
    for row, (activity, cell) in enumerate(zip(activities, table.peek("block_hours"), strict=True)):
        if activity != "flight":
            hours["block_hours"][row] = 0.0
        elif "block_hours" not in table.places:
            problem = (
                "is a flight, and there is no column of block hours. Add one; or if each row is one leg, "
                "name its times with --columns departure=HEADER and --columns arrival=HEADER"
            )
            table.fault(row, "pairing", problem)
        elif cell == "":
            table.fault(row, "block_hours", "is empty")
    return hours, form


def hours_listed(cell: Cell) -> tuple[float, ...]:
    try:
        hours = tuple(float(each) for each in str(cell).replace(",", ".").split())
    except ValueError:
        hours = (math.nan,)
    if not all(0 <= each < math.inf for each in hours):
        raise ValueError("is not a list of hours with spaces between")
    return hours


def checked(
    table: Table,
    row: int,
    column: str,
    hours: tuple[float, ...] | None,
    lengths: Collection[int],
    total: float | None,
) -> tuple[float, ...]:
    """The hours listed by day, provided that an edit to the row has not left them behind."""
    if not hours:
        return ()
    if len(hours) not in lengths:
        problem = f"lists {len(hours)} days for a pairing that touches {max(lengths)}"
    elif total is not None and abs(sum(hours) - total) > ROUNDING_HOURS * len(hours):
        problem = f"adds up to {sum(hours):g} hours, not {total:g}"
    else:
        return hours
    table.fault(row, column, f"{problem}. Mend it, or clear it to spread the hours evenly")
    return ()
