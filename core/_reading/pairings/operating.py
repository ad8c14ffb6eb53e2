"""Rows that stand for several dates: by a list, or by weekdays in a range."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from contextlib import suppress
from datetime import date

from rosterx._reading.notation.weekdays import parse_weekdays
from rosterx._reading.tables.table import Table
from rosterx._reading.values.date_lists import lists_dates, read_date_lists
from rosterx._reading.values.stamps import has_dates, time_columns

_DATED = ("dates", "valid_from", "valid_to", "except_dates")


def operating_dates(
    table: Table, keys: Sequence[Hashable], longest_days: int
) -> list[tuple[int, int]] | None:
    """(row, ordinal) for each time that a row operates. None if the rows have dates of their own."""
    _find_columns(table)
    if not (table.has("dates") or table.has("valid_from")) or _has_own_dates(table):
        return None
    runs = read_date_lists(table, _DATED, longest_days)
    weekdays = table.parsed("weekdays", parse_weekdays)
    cells = list(zip(*(table.peek(column) for column in (*_DATED, "weekdays")), strict=True))
    # What a trip's first row says holds for the rows under it, until one says something else.
    under: defaultdict[int, list[int]] = defaultdict(list)
    heads: dict[Hashable, int] = {}
    for row, key in enumerate(keys):
        if table.shape != "leg" or key not in heads or (any(cells[row]) and cells[row] != cells[heads[key]]):
            heads[key] = row
        under[heads[key]].append(row)
    operated = []
    for head, rows in under.items():
        listed, first, last, excepted = (runs[column][head] for column in _DATED)
        if any(
            cell and value is None
            for cell, value in zip(cells[head], (listed, first, last, excepted, weekdays[head]), strict=True)
        ):
            continue
        if not listed and not (
            first and (last or len(first) > 1 or (not table.has("valid_to") and not weekdays[head]))
        ):
            column = "valid_to" if first else "dates" if table.has("dates") else "valid_from"
            table.fault(head, column, "is empty, so the dates on which the pairing operates are not known")
            continue
        days = _days(listed, first, last, weekdays[head], longest_days) - set(excepted or ())
        if not days:
            column = "weekdays" if weekdays[head] is not None else "dates" if listed else "valid_from"
            table.fault(head, column, "leaves no date on which the pairing operates")
        operated += [(row, day) for day in sorted(days) for row in rows]
    if table.has("valid_to") and not table.has("weekdays"):
        table.reading.notes.append(
            f"{table.name} gives no weekdays, so a pairing operates on every day of its range."
        )
    return operated


def _days(
    listed: list[int] | None,
    first: list[int] | None,
    last: list[int] | None,
    weekdays: frozenset[int] | None,
    most: int,
) -> set[int]:
    days = set(listed or ())
    if first:
        # Whatever is longer than a period is refused further on.
        between = set(range(first[0], min(last[-1], first[0] + most + 1) + 1)) if last else set(first)
        days = days & between if listed and last else days or between
    return {day for day in days if weekdays is None or date.fromordinal(day).weekday() in weekdays}


def _find_columns(table: Table) -> None:
    """Headers such as Date, Days, From and To have other meanings, which their cells rule out."""
    if any(map(lists_dates, set(table.peek("date")))):
        table.rename("date", "dates")
    if has_dates(table, "from") and has_dates(table, "to"):
        table.rename("from", "valid_from")
        table.rename("to", "valid_to")
    ranged = (
        table.has("dates") or table.has("valid_from") or (table.has("start_date") and table.has("end_date"))
    )
    for column in (
        ("days", "day") if ranged and "weekdays" not in table.places and table.shape != "day" else ()
    ):
        cells = set(map(str, table.peek(column))) - {""}
        with suppress(ValueError):
            if all(map(parse_weekdays, cells)) and any(
                len(cell) > (3 if column == "day" else 1) for cell in cells
            ):
                table.rename(column, "weekdays")
                break
    if table.has("weekdays") and not table.has("valid_from") and not table.has("dates"):
        first = "start_date" if table.has("start_date") else "date"
        last = "valid_to" if table.has("valid_to") else "end_date"
        # Where a trip is listed once for each of its dates, they are its own first and last.
        trips = set(zip(table.peek("pairing"), table.peek("weekdays"), table.peek(first), strict=True))
        once = len({(number, days) for number, days, _ in trips if days}) == sum(
            bool(days) for _, days, _ in trips
        )
        if table.has(first) and table.has(last) and (last == "valid_to" or once):
            table.rename(first, "valid_from")
            table.rename(last, "valid_to")


def _has_own_dates(table: Table) -> bool:
    if table.shape == "day":
        return any(map(table.has, ("day", "date", "start_date")))
    time, day = time_columns(table, "departure" if table.shape == "leg" else "start")
    return bool(day) or any(has_dates(table, column) for column in (time, "date", "start_date"))
