"""The date under which each row of a leg table stands, from a date and from a day number."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.notation.headers import header_key
from rosterx._reading.pairings.written import Written
from rosterx._reading.tables.table import Table

_LONGEST_LEAD_MINUTES = 4 * 60

Groups = Sequence[Sequence[int]]


@dataclass(frozen=True)
class LegDays:
    dates: list[int | None]
    """A leg departs on that day, or on a later one if the order of the rows shows it."""
    undated: set[int]
    """The rows that have taken their date from the one above."""
    numbers: list[int]
    """Each row's day of its pairing, from 1. Empty if the table has none."""
    lengths: list[int | None]
    """The days that a row gives its pairing."""
    are_own: bool
    """Whether each departure has its own date."""
    are_the_pairings: bool
    """Whether a layover may pass under one date."""


def read_leg_days(written: Written, groups: Groups, *, operating: bool) -> LegDays:
    table, departures = written.table, written.times["departure"]
    lengths = lengths_in_days(table)
    own = departures.days
    are_own = any(own)
    dates = own if are_own else list(written.dates)
    of_report = operating or written.date_column == "start_date"
    if not are_own and not operating and not written.date_column and "start" in written.times:
        dates, of_report = written.times["start"].days, True
    numbers = _day_numbers(table, groups) if written.date_column != "day" else []
    undated = _fill_down(written, groups, dates, numbers)
    steps = {
        dates[a] == dates[b]
        for rows in (groups if numbers else ())
        for a, b in pairwise(rows)
        if numbers[b] > numbers[a]
    }
    counts_on = bool(numbers) and not are_own and (operating or steps == {True})
    if counts_on:
        dates = [day and day + number - 1 for day, number in zip(dates, numbers, strict=True)]
    elif numbers and any(min(numbers[row] for row in rows) != 1 for rows in groups):
        numbers = []  # They are days of the month or of the week, which the dates give too.
    if numbers:
        table.cells("day")
    if not are_own and "start" in written.times and written.named["start"] == written.named["departure"]:
        _pass_midnight(written, groups, dates, of_report)
    are_the_pairings = not numbers and (of_report or any((each or 0) > 1 for each in lengths))
    return LegDays(dates, undated, numbers, lengths, are_own, are_the_pairings)


def lengths_in_days(table: Table) -> list[int | None]:
    """Beside times, a column headed Duration or Length may hold anything, and is left unread."""
    cells = set(table.peek("days")) - {""}
    if (
        not cells
        or "day" not in table.heading("days").lower()
        or not all(re.fullmatch(r"\d{1,3}", str(c)) for c in cells)
    ):
        return [None] * len(table)
    return table.parsed("days", int)


def _day_numbers(table: Table, groups: Groups) -> list[int]:
    found = {
        cell: re.fullmatch(r"(?i)(?:d|day)? ?(\d\d?)", str(cell)) for cell in set(table.peek("day")) - {""}
    }
    given = {cell: int(match[1]) for cell, match in found.items() if match}
    if not given or len(given) < len(found):
        return []
    first = min(1, *given.values())
    numbers, cells = [1] * len(table), table.peek("day")
    for rows in groups:
        number = 1
        for row in rows:
            numbers[row] = number = given[cells[row]] - first + 1 if cells[row] in given else number
    return numbers


def _fill_down(written: Written, groups: Groups, dates: list[int | None], numbers: Sequence[int]) -> set[int]:
    """A report prints a date only where it changes."""
    undated: set[int] = set()
    table, departures = written.table, written.times["departure"]
    column = departures.date_column or written.date_column
    for rows in groups if None in dates else ():
        for above, row in zip([None, *rows], rows, strict=False):
            if dates[row] or not departures.whens[row] or (column and table.peek(column)[row] != ""):
                continue
            if above is None:
                table.fault(row, column or departures.column, "is empty" if column else "has no date")
                continue
            dates[row] = dates[above]
            if not numbers or numbers[row] == numbers[above]:
                undated.add(row)
    return undated


def _pass_midnight(written: Written, groups: Groups, dates: list[int | None], of_report: bool) -> None:
    """Where a duty reports before midnight and departs after it, its date may be that of either."""
    table, departures = written.table, written.times["departure"].whens
    crossing = [each for rows in groups for each in _after_midnight(written, rows, dates)]
    if not crossing:
        return
    kept = {
        dates[a] == dates[b]
        for rows in groups
        for a, b in pairwise(rows)
        if _connects(written, a, b)
        and departures[b] != departures[rows[0]]
        and (one := departures[a])
        and (two := departures[b])
        and two.minute < one.minute
    }
    column = written.date_column or "date"
    of_legs = column in table.places and header_key(table.heading(column)).startswith(("fl", "leg"))
    for rows in crossing:
        report = written.times["start"].whens[rows[0]]
        if of_report or (report and report.day) or (kept == {True} and not of_legs):
            for row in rows:
                dates[row] = (dates[row] or 0) + 1
        elif kept != {False} and not of_legs:
            header = table.headers[table.places[column]] if column in table.places else column
            table.fault(
                rows[0],
                column,
                "could be the date of the report, before midnight, or of the departure, after it. Give "
                f"--columns start_date='{header}' or --columns departure_date='{header}'",
            )


def _after_midnight(
    written: Written, rows: Sequence[int], dates: Sequence[int | None]
) -> Iterator[list[int]]:
    """For each report on the eve of its departure, the rows of that trip which follow under the same date."""
    reports, departures = written.times["start"].whens, written.times["departure"].whens
    flights, origins = written.table.peek("flight"), written.airports["from"]
    legs = [(flights[row] or departures[row], origins[row]) for row in rows]
    at = 0
    while at < len(rows):
        row, last = rows[at], at + 1
        report, departure = reports[row], departures[row]
        restated = at > 0 and reports[rows[at - 1]] == report and _connects(written, rows[at - 1], row)
        lead = departure.minute + MINUTES_PER_DAY - report.minute if report and departure else 0
        if (
            report
            and dates[row]
            and report.day in (None, dates[row])
            and not restated
            and 0 < lead <= _LONGEST_LEAD_MINUTES
        ):
            while last < len(rows) and dates[rows[last]] == dates[row] and legs[last] != legs[0]:
                last += 1
            yield list(rows[at:last])
        at = last


def _connects(written: Written, above: int, row: int) -> bool:
    """Whether by their times of day two rows are of one duty."""
    arrival, departure = written.times["arrival"].whens[above], written.times["departure"].whens[row]
    gap = (departure.minute - arrival.minute) % MINUTES_PER_DAY if arrival and departure else MINUTES_PER_DAY
    return gap < written.table.reading.figures.duty_gap_hours * 60
