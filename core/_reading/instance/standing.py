"""The tables of leave and of duties that a result was made with stand until others are given."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

from rosterx._model.instance import Instance, Member
from rosterx._reading.crew.days import Run, clipped, last_touched
from rosterx._reading.crew.leave_table import with_leave
from rosterx._reading.crew.tabled import TABLES, remembered, tabled_leave
from rosterx._reading.faults import some
from rosterx._reading.instance.past import moved_between


def with_standing(earlier: Instance, instance: Instance, given: Container[str]) -> Instance:
    """A sheet is read unasked, so what it drops is named. An option replaces the table in so many words."""
    notes = []
    for table in (each for each in TABLES if each not in given):
        kept = with_leave(instance, _leave(earlier, instance, table))
        kept = _with_ground_duties(earlier, kept) if table == "duties" else kept
        whose = [now.id for now, more in zip(instance.crew, kept.crew, strict=True) if not _covers(now, more)]
        if table not in instance.read_with and whose:
            instance = remembered(table, instance, kept) or kept
            notes.append(
                f"The published result's table of {table} still holds, for {some(whose)}. "
                f"--{table} replaces it."
            )
        elif whose:
            notes.append(
                f"The published result had {table} of {some(whose)} that the sheet does not give. "
                "Only the sheet holds now."
            )
    return replace(instance, notes=(*instance.notes, *notes))


def with_stored_leave(stored: Instance, members: Sequence[Member]) -> tuple[Member, ...]:
    """For a saved result that is given a new crew table."""
    instance = replace(stored, crew=tuple(members))
    for table in TABLES:
        instance = with_leave(instance, _leave(stored, instance, table))
    return instance.crew


def _leave(earlier: Instance, instance: Instance, table: str) -> Iterator[tuple[Member, Sequence[Run]]]:
    days = (earlier.start - instance.start).days if earlier.start and instance.start else 0
    last_day = last_touched(instance)
    for crew, runs in tabled_leave(earlier, table).items():
        if member := instance.member_by_id.get(crew):
            yield member, clipped([(first + days, last + days) for first, last in runs], last_day)


def _with_ground_duties(earlier: Instance, instance: Instance) -> Instance:
    def given(member: Member) -> Member:
        then = earlier.member_by_id.get(member.id)
        if not then or not then.ground_duties:
            return member
        duties = (moved_between(each, earlier, instance, member.clock) for each in then.ground_duties)
        return replace(member, ground_duties=tuple(duties))

    return replace(instance, crew=tuple(map(given, instance.crew)))


def _covers(member: Member, other: Member) -> bool:
    def days(one: Member) -> set[int]:
        return {day for first, last in one.leave for day in range(first, last + 1)}

    spans = {(each.start, each.end) for each in member.ground_duties}
    return member is other or (
        days(member) >= days(other) and all((each.start, each.end) in spans for each in other.ground_duties)
    )
