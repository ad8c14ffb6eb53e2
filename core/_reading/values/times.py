"""When each row of a table begins and ends, as minutes on one clock."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo

from rosterx._reading.tables.table import Table
from rosterx._reading.values.placing import Conflict, Timing, clocks_named, on_one_footing, refuse
from rosterx._reading.values.stamps import has_dates, read_times, refuse_outliers, time_columns


@dataclass(frozen=True)
class Spans:
    """None where a row has a fault. In UTC, if the rows have offsets."""

    begins: list[int | None]
    ends: list[int | None]
    offsets: list[int | None]
    """Of each beginning."""


def read_spans(table: Table, begin: str, end: str, longest_days: int) -> Spans:
    """`begin` and `end` are each one column, or a date and a time, or times that share a `date`."""
    time, day = time_columns(table, begin)
    shared = "date" if table.has("date") and not day and not has_dates(table, time) else None
    times, dates = read_times(table, (begin, end), shared_date=shared)
    conflicts: list[Conflict] = []
    first, last = (
        Timing(
            table,
            name,
            times[name],
            [named if isinstance(named, tzinfo) else table.zone] * len(table),
            conflicts,
        )
        for name, named in clocks_named(table, times, shared).items()
    )
    return spans_of(first, last, shared, dates, [None] * len(table), [False] * len(table), longest_days)


def spans_of(
    starts: Timing,
    ends: Timing,
    date_column: str | None,
    dates: Sequence[int | None],
    lengths: Sequence[int | None],
    flies: Sequence[bool],
    longest_days: int,
) -> Spans:
    """`lengths` are in days, and date an end that has no date."""
    table, dating = starts.table, starts.times.date_column or date_column
    begins: list[int | None] = [None] * len(table)
    finishes = begins.copy()
    sound = not starts.conflicts and on_one_footing([starts, ends])
    for row, (first, last) in enumerate(
        zip(starts.times.whens, ends.times.whens, strict=True) if sound else ()
    ):
        if not first or not last:
            continue
        if not (day := first.day or dates[row]):
            if not dating or table.peek(dating)[row] == "":
                table.fault(row, dating or starts.times.column, "is empty" if dating else "has no date")
            continue
        begin = begins[row] = starts.fix(row, day)
        if (length := lengths[row] or 1) > 1 and last.day is None and not last.later:
            finishes[row] = ends.fix(row, day + length - 1)
        else:
            finishes[row] = ends.end(row, starts, begin, day + first.later, day, flies[row])
    refuse(table, starts.conflicts)
    columns = {ends.times.date_column or ends.times.column: finishes, dating or starts.times.column: begins}
    refuse_outliers(table, columns, longest_days)
    return Spans(begins, finishes, list(map(starts.offsets.get, range(len(table)))))
