"""What a leg table says twice must agree. Each check yields the conflicts of one way to read it."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.limits import MAX_PAIRING_DAYS
from rosterx._reading.pairings.activities import ABOARD
from rosterx._reading.pairings.duties import Stretch
from rosterx._reading.pairings.schedule import Rows, Schedule
from rosterx._reading.values.durations import Hours
from rosterx._reading.values.placing import Conflict

# Hours that are printed with one decimal are this far out.
_ROUNDING_MINUTES = 3.01


class BlockFit(NamedTuple):
    """How well a Block column fits the times, if it is written in one form."""

    misses: int
    error: float
    conflicts: list[Conflict]


def sequence_conflicts(schedule: Schedule, rows: Rows) -> Iterator[Conflict]:
    """Each row of a trip against the one before: its time, its airport and its day number."""
    table, begins, ends = schedule.written.table, schedule.begins, schedule.ends
    departs, arrives = schedule.timings["departure"].times.column, schedule.timings["arrival"].times.column
    origins, destinations, numbers = schedule.origins, schedule.destinations, schedule.days.numbers
    for before, row in pairwise(rows):
        if begins[row] < ends[before]:
            other = f"row {table.row_numbers[before]}, which arrives '{table.peek(arrives)[before]}'"
            advice = "" if schedule.days.are_own or numbers else ". If it is a later day's, add a column Day"
            yield Conflict(row, departs, f"overlaps the same pairing's leg of {other}{advice}")
        elif origins[row] != destinations[before] and not schedule.joins(before, row):
            yield Conflict(
                row,
                "from",
                f"is not where the pairing's leg before it ends, {destinations[before]} in row "
                f"{table.row_numbers[before]}. A leg or a deadhead is missing, or a date is wrong; "
                "--columns from= leaves this unchecked",
            )
        elif numbers:
            days = schedule.begin_days[row] - schedule.begin_days[before]
            step = numbers[row] - numbers[before]
            # A day may be counted from the report, or by duties, so it need not keep step with the dates.
            if not 0 <= step <= days + 1 or (step == 0 and days > 1):
                yield Conflict(
                    row,
                    "day",
                    f"does not fit the dates and times, by which the row comes {days} days after row "
                    f"{table.row_numbers[before]}, of day {numbers[before]}. Mend it, or give --columns day=",
                )
    if (length := (ends[rows[-1]] - begins[rows[0]]) / MINUTES_PER_DAY) > MAX_PAIRING_DAYS:
        since = f"the pairing's first departure, in row {table.row_numbers[rows[0]]}"
        yield Conflict(
            rows[-1], arrives, f"is {length:,.0f} days after {since}; the limit is {MAX_PAIRING_DAYS}"
        )


def length_conflicts(schedule: Schedule, duties: Sequence[Stretch]) -> Iterator[Conflict]:
    rows, lengths = [row for duty in duties for row in duty.rows], schedule.days.lengths
    offsets = (
        schedule.timings["departure"].offsets.get(rows[0]),
        schedule.timings["arrival"].offsets.get(rows[-1]),
    )
    spans = (duties[0].report, duties[-1].release), (schedule.begins[rows[0]], schedule.ends[rows[-1]])
    for row in rows:
        yield from days_conflicts(row, lengths[row], spans, *offsets)


def days_conflicts(
    row: int,
    said: int | None,
    spans: Sequence[tuple[int, int]],
    first_offset: int | None,
    last_offset: int | None,
) -> Iterator[Conflict]:
    """Days against the dates. Airlines count the dates touched, or each 24 hours begun."""
    walls = [(begin + (first_offset or 0), end + (last_offset or 0)) for begin, end in spans]
    touched = max(end // MINUTES_PER_DAY - begin // MINUTES_PER_DAY + 1 for begin, end in walls)
    begun = [math.ceil((end - begin) / MINUTES_PER_DAY) for begin, end in (*spans, *walls)]
    # Beside times in UTC, the days may be those of the base.
    most = max(begun) + 1 if first_offset == 0 else touched
    if said is not None and not min(begun) <= said <= most:
        problem = f"is not the {touched} days that the pairing's dates and times give it"
        yield Conflict(row, "days", f"{problem}. Mend one of them, or give --columns days=")


def block_fit(schedule: Schedule, trips: Sequence[Sequence[Stretch]], hours: Hours) -> BlockFit:
    """Block may be each leg's, or its duty's or its pairing's total."""
    error, conflicts = 0.0, []
    for duties in trips:
        rows = [row for duty in duties for row in duty.rows]
        levels: list[list[Rows]] = [[[row] for row in rows], [duty.rows for duty in duties], [rows]]
        gaps: list[tuple[int, float, int]] = []
        for level, parts in enumerate(levels):
            found = [gap for part in parts for gap in _gaps(schedule, part, hours)]
            if level == 0 or _misses(found) < _misses(gaps):
                gaps = found
            if not _misses(gaps):
                break
        error += sum(gap for _, gap, _ in gaps)
        conflicts += [
            Conflict(row, "block_hours", f"is not the {minutes // 60}:{minutes % 60:02} that the times give")
            for row, gap, minutes in gaps
            if gap > _ROUNDING_MINUTES
        ]
    return BlockFit(len(conflicts), error, conflicts)


def _misses(gaps: Sequence[tuple[int, float, int]]) -> int:
    return sum(gap > _ROUNDING_MINUTES for _, gap, _ in gaps)


def _gaps(schedule: Schedule, rows: Rows, hours: Hours) -> Iterator[tuple[int, float, int]]:
    """For each row that states them: how far its hours are from those of these rows, and what those are."""
    activities = schedule.written.activities
    flown, aboard = (
        sum(schedule.ends[row] - schedule.begins[row] for row in rows if activities[row] in counted)
        for counted in (("flight",), ABOARD)
    )
    for row in rows:
        said = hours[row]
        if said is not None and (activities[row] == "flight" or (said and aboard)):
            yield row, min(abs(said * 60 - flown), abs(said * 60 - aboard)), flown or aboard
