"""Remembers which leave came from a table of its own, so that it outlives a change to the crew table."""

from collections.abc import Mapping
from dataclasses import replace

from rosterx._base.json_columns import typed
from rosterx._model.instance import Instance
from rosterx._reading.crew.days import Run

TABLES = ("leave", "duties")
"""Each is a key of `read_with` once such a table was read. A row of duties may be a day off."""


def tabled_leave(instance: Instance, table: str) -> Mapping[str, list[Run]]:
    """By member."""
    if table not in instance.read_with:
        return {}
    runs: dict[str, list[Run]] = typed(instance.read_with, table, dict[str, list[tuple[int, int]]])
    return runs


def remembered(table: str, before: Instance | None, after: Instance | None) -> Instance | None:
    """`after`, knowing what leave this table has added."""
    if before is None or after is None:
        return after
    runs = {crew: [list(run) for run in each] for crew, each in tabled_leave(before, table).items()}
    for then, now in zip(before.crew, after.crew, strict=True):
        if added := [list(run) for run in now.leave if run not in then.leave]:
            runs[now.id] = [*runs.get(now.id, ()), *added]
    return replace(after, read_with={**after.read_with, table: runs})
