"""Gives the crew the leave and duties that come in tables of their own."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from rosterx._model.instance import Instance, Member
from rosterx._model.moving import moved
from rosterx._reading.crew.duties import with_duties_table
from rosterx._reading.crew.leave_table import with_leave_table
from rosterx._reading.faults import some
from rosterx._reading.notation.headers import DUTIES, LEAVE, Role
from rosterx._reading.options import Reading
from rosterx._reading.tables.companions import sources_of
from rosterx._reading.tables.sources import Source, read_table


def with_commitments(
    instance: Instance | None, given: Mapping[str, Any], reading: Reading
) -> Instance | None:
    """All sources add up. `instance` is None if it could not be read; their faults are still looked for."""
    for role, add in ((LEAVE, with_leave_table), (DUTIES, with_duties_table)):
        with reading.faults.catching():
            for source in _sources(role, given.get(role.name), reading):
                instance = add(read_table(source, role, reading), instance)
    return instance


def _sources(role: Role, given: Source | None, reading: Reading) -> Iterator[Source]:
    if given is not None and not (isinstance(given, list | tuple) and not given):
        yield given
    # Sheets are looked for only now, so that one just read through the option is not read again.
    if given is None or role.name not in reading.sheets:
        yield from sources_of(role, None, reading)


def kept_from(stored: Sequence[Member], members: Sequence[Member], reading: Reading) -> tuple[Member, ...]:
    """A new crew for a saved result, with what its old crew had flown and had been given."""
    before = {member.id: member for member in stored}
    crew = tuple(
        replace(
            each,
            history=old.history,
            prior_satisfaction=(old if each.prior_satisfaction is None else each).prior_satisfaction,
            ground_duties=tuple(moved(duty, each.clock) for duty in old.ground_duties),
        )
        if (old := before.get(each.id))
        else each
        for each in members
    )
    if freed := [each.id for each in crew if each.id in before and before[each.id].leave and not each.leave]:
        reading.notes.append(
            f"The saved leave of {some(freed)} is not kept, as the crew are given anew. See --leave."
        )
    return crew
