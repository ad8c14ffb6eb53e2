"""What each row is: a flight, a deadhead, other work, or none."""

import re

from rosterx._reading.faults import quoted, some
from rosterx._reading.notation.activities import (
    activity_in,
    activity_of_flight,
    parse_activity,
    parse_deadhead,
)
from rosterx._reading.tables.table import Table

ABOARD = ("flight", "deadhead")


def read_activities(table: Table) -> list[str]:
    """Three columns may each say it. Any other activity prevails over a flight, and two others conflict."""
    if "activity" not in table.places and "activity" not in table.reading.columns:
        _find_column(table)
    said = {"activity": table.parsed("activity", parse_activity)}
    if table.shape == "leg":
        said["deadhead"] = table.parsed("deadhead", parse_deadhead)
    # Elsewhere a flight number is carried along, and so is only looked at.
    of_number = {cell: activity_of_flight(str(cell)) for cell in set(table.peek("flight"))}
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
        ):
            table.rename(table.adopt(place), "activity")
            table.reading.notes.append(
                f"{table.name}: column {quoted(header)} is read as the activity. --columns activity= "
                "leaves it unread."
            )
            return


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
