"""What each row is: a flight, a deadhead, other work, or none."""

import re
from collections import Counter
from collections.abc import Container, Sequence

from rosterx._model.instance import ACTIVITIES
from rosterx._reading.faults import quoted, some
from rosterx._reading.notation.activities import (
    OFF,
    activity_in,
    activity_of_flight,
    parse_activity,
    parse_deadhead,
)
from rosterx._reading.notation.cells import ERRORS, Cell
from rosterx._reading.notation.headers import header_key
from rosterx._reading.tables.table import Table

ABOARD = ("flight", "deadhead")
_PASSENGERS = ("pax", "passenger")


def read_activities(table: Table) -> list[str]:
    """Three columns may each say it. Any other activity prevails over a flight, and two others conflict."""
    if "activity" not in table.reading.columns:
        (_drop_namesake if "activity" in table.places else _find_column)(table)
    said = {"activity": table.parsed("activity", parse_activity)}
    if table.shape == "leg":
        said["deadhead"] = table.parsed("deadhead", parse_deadhead)
    # Elsewhere a flight number is carried along, and so is only looked at.
    of_number = {cell: activity_of_flight(str(cell)) for cell in table.distinct("flight")}
    if set(of_number.values()) != {"flight"}:
        said["flight"] = list(map(of_number.__getitem__, table.peek("flight")))
    activities = ["flight"] * len(table)
    for column, values in said.items():
        for row, activity in enumerate(values if set(values) - {None, "flight"} else ()):
            if activity and activity != "flight":
                if activities[row] not in ("flight", activity) and column != "flight":
                    table.fault(row, column, f"means {activity}, but the row's activity is {activities[row]}")
                elif activities[row] == "flight":
                    activities[row] = activity
    for row, flag in enumerate(said.get("deadhead", ()) if "activity" in table.places else ()):
        if flag == "flight" and said["activity"][row] == "deadhead":
            table.fault(row, "deadhead", "says that the row is no deadhead, and its activity says that it is")
    _note_doubtful_numbers(table, activities)
    _hold_against_flying(table, activities)
    return activities


def _find_column(table: Table) -> None:
    """A header such as Type or Duty says little, but a column of nothing but such codes does."""
    for place, header in table.spare().items():
        cells = set(table.peek_at(place)) - {""}
        found = {activity_in(cell) for cell in cells} if len(cells) < 100 else {None}
        if (
            None not in found
            and found - {"flight"}
            and re.search("type|duty|code|kind|work|status", header.lower())
            and not _means_otherwise(table, table.peek_at(place), ABOARD)
        ):
            table.rename(table.adopt(place), "activity")
            table.reading.notes.append(
                f"{table.name}: column {quoted(header)} is read as the activity. --columns activity= "
                "leaves it unread."
            )
            return


def _drop_namesake(table: Table) -> None:
    """Duty type may tell a turnaround from a layover, and Leg type a domestic flight from others."""
    if header_key(table.heading("activity")) == "activity":
        return
    cells = table.peek("activity")
    distinct = set(cells) - {""}
    no_codes = distinct and ERRORS.isdisjoint(distinct) and not any(map(activity_in, distinct))
    if (no_codes and (table.shape == "leg" or table.has("block_hours"))) or _means_otherwise(
        table, cells, ACTIVITIES
    ):
        del table.places["activity"]


def _means_otherwise(table: Table, cells: Sequence[Cell], may_fly: Container[str]) -> bool:
    """Whether most rows say PAX, which is then the service, or a code denies a flight that its row shows."""
    counts = Counter(cells)
    if 2 * sum(count for cell, count in counts.items() if str(cell).lower() in _PASSENGERS) > len(cells):
        return True
    denying = {cell for cell in counts if (activity_in(cell) or "flight") not in may_fly}
    return any(
        _moves(table, row) or _has_block(table, row) for row, cell in enumerate(cells) if cell in denying
    )


def _moves(table: Table, row: int) -> bool:
    origin, destination = (
        str(table.peek(column)[row]).upper() if column in table.places else "" for column in ("from", "to")
    )
    return table.shape == "leg" and bool(origin and destination) and origin != destination


def _has_block(table: Table, row: int) -> bool:
    # In a leg table it may be the whole pairing's, on each of its rows.
    is_own = table.shape != "leg" and "block_hours" in table.places
    return is_own and bool(re.search("[1-9]", str(table.peek("block_hours")[row])))


def _hold_against_flying(table: Table, activities: Sequence[str]) -> None:
    """A flight that is coded as training, or as the reserve who was called for it, would lose its hours."""
    numbers, with_block = table.peek("flight"), []
    grounded = set(activities).difference(ABOARD)
    for row in [row for row, each in enumerate(activities) if each in grounded] if grounded else ():
        if _moves(table, row) and re.search(r"\d", str(numbers[row])) and not activity_in(numbers[row]):
            problem = (
                f"is a flight between two airports, but the row's activity is {activities[row]}. If it is "
                "flown, write flight there; if it is only ridden, deadhead"
            )
            table.fault(row, "flight", problem)
        elif _has_block(table, row) and activities[row] == OFF:
            problem = "is flying, but the row's activity is rest or a day off, which is left out. Mend one"
            table.fault(row, "block_hours", problem)
        elif _has_block(table, row):
            with_block.append(str(table.row_numbers[row]))
    if with_block:
        table.reading.notes.append(
            f"{table.name}, row {some(with_block)}: the activity is no flight, so the block hours count "
            "toward no limit. If they are flown, write flight there."
        )


def _note_doubtful_numbers(table: Table, activities: list[str]) -> None:
    numbers = table.peek("flight")
    if not table.has("activity") and not table.has("deadhead"):
        doubtful = {cell for cell in set(numbers) if re.match(r"(?i)(?:dh|pos)\W*\d", str(cell))}
        flown = dict.fromkeys(
            str(n) for n, each in zip(numbers, activities, strict=True) if n in doubtful and each == "flight"
        )
        if flown:
            table.reading.notes.append(
                f"{table.name}: flight {some(list(flown))} counts as flown. If it is a deadhead, say so in a "
                "column headed deadhead."
            )
