"""Remembers which leave came from a table of its own, so that it outlives a change to the crew table."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from rosterx._base.json_columns import typed
from rosterx._model.instance import Instance
from rosterx._reading.crew.days import Run, clipped, last_touched, recounted

TABLES = ("leave", "duties")
"""Each is a key of `read_with` once such a table was read. A row of duties may be a day off."""

Absences = Iterable[tuple[str, Iterable[Run]]]
"""Runs of days, each beside its member's id."""


def tabled_leave(instance: Instance, table: str) -> Mapping[str, list[Run]]:
    """By member, with the days outside the period, which a replanning may come to have."""
    if table not in instance.read_with:
        return {}
    runs: dict[str, list[Run]] = typed(instance.read_with, table, dict[str, list[tuple[int, int]]])
    return runs


def tabled_for(earlier: Instance, instance: Instance, table: str) -> list[tuple[str, list[Run]]]:
    """That of an earlier instance, for those who are still crew, and counted from the new day 1."""
    return [
        (crew, recounted(runs, earlier, instance))
        for crew, runs in tabled_leave(earlier, table).items()
        if crew in instance.member_by_id
    ]


def with_tabled_leave(instance: Instance, table: str, more: Absences) -> Instance:
    runs: defaultdict[str, set[Run]] = defaultdict(set)
    for crew, each in (*tabled_leave(instance, table).items(), *more):
        runs[crew].update(each)
    last_day = last_touched(instance)
    members = (
        replace(each, leave=clipped([*each.leave, *runs[each.id]], last_day)) if each.id in runs else each
        for each in instance.crew
    )
    kept = {crew: [list(run) for run in sorted(each)] for crew, each in runs.items() if each}
    return replace(instance, crew=tuple(members), read_with={**instance.read_with, table: kept})
