"""The tables of leave and of duties that a result was made with stand until others are given."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

from rosterx._model.instance import Instance, Member
from rosterx._reading.crew.days import Run, clipped, last_touched, recounted
from rosterx._reading.crew.tabled import TABLES, tabled_for, with_tabled_leave
from rosterx._reading.faults import some
from rosterx._reading.instance.past import placing_between


def with_standing(earlier: Instance, instance: Instance, given: Container[str]) -> Instance:
    """An option or a sheet replaces its table. Whatever is lost by that, or by a new crew table, is named."""
    notes = []
    for table in TABLES:
        stood = table in earlier.read_with or (
            table == "duties" and any(m.ground_duties for m in earlier.crew)
        )
        if table in given or table in instance.read_with or not stood:
            continue
        runs = tabled_for(earlier, instance, table)
        instance, whose = with_tabled_leave(instance, table, runs), {crew for crew, _ in runs}
        if table == "duties":
            instance = _with_ground_duties(earlier, instance)
            whose.update(each.id for each in instance.crew if each.ground_duties)
        if whose:
            notes.append(
                f"The published result's table of {table} still holds, for {some(sorted(whose))}. "
                f"--{table} replaces it."
            )
    for what, lost in (("leave", _lost_leave), ("ground duties", _lost_duties)):
        if found := list(lost(earlier, instance)):
            notes.append(
                f"The published result had {what} that the input no longer gives: {some(found, 10)}. "
                "That time is now free for work."
            )
    return replace(instance, notes=(*instance.notes, *notes))


def with_stored_leave(stored: Instance, members: Sequence[Member]) -> tuple[Member, ...]:
    """For a saved result that is given a new crew table."""
    instance = replace(stored, crew=tuple(members))
    for table in TABLES:
        instance = with_tabled_leave(instance, table, ())
    return instance.crew


def leave_to_come(earlier: Instance, instance: Instance) -> list[str]:
    """What an earlier period's tables gave for days of this one, and this one's input does not."""
    return list(_now_free(earlier, instance, ())) if earlier.start and instance.start else []


def _with_ground_duties(earlier: Instance, instance: Instance) -> Instance:
    place = placing_between(earlier, instance)

    def given(member: Member) -> Member:
        then = earlier.member_by_id.get(member.id)
        if not then or not then.ground_duties:
            return member
        duties = (place(each, clock=member.clock) for each in then.ground_duties)
        return replace(member, ground_duties=tuple(duties))

    return replace(instance, crew=tuple(map(given, instance.crew)))


def _stayers(earlier: Instance, instance: Instance) -> Iterator[tuple[Member, Member]]:
    return ((then, now) for then in earlier.crew if (now := instance.member_by_id.get(then.id)))


def _lost_leave(earlier: Instance, instance: Instance) -> Iterator[str]:
    own = [(now.id, recounted(then.leave, earlier, instance)) for then, now in _stayers(earlier, instance)]
    return _now_free(earlier, instance, own)


def _now_free(earlier: Instance, instance: Instance, own: Sequence[tuple[str, list[Run]]]) -> Iterator[str]:
    """For each member, the days of these runs and of the earlier tables on which they now have no leave."""
    last_day, away = last_touched(instance), defaultdict[str, set[int]](set)
    for crew, runs in (*own, *(each for table in TABLES for each in tabled_for(earlier, instance, table))):
        away[crew] |= _days(clipped(runs, last_day))
    for crew, days in away.items():
        if free := days - _days(instance.member_by_id[crew].leave):
            yield f"{crew} on {len(free)} day{'s' * (len(free) > 1)} from {instance.day_label(min(free))}"


def _days(runs: Sequence[Run]) -> set[int]:
    return {day for first, last in runs for day in range(first, last + 1)}


def _lost_duties(earlier: Instance, instance: Instance) -> Iterator[str]:
    place = placing_between(earlier, instance)
    for then, now in _stayers(earlier, instance):
        for duty in (place(each, clock=now.clock) for each in then.ground_duties):
            if not any(each.start <= duty.start and duty.end <= each.end for each in now.ground_duties):
                yield f"{duty.id} of {now.id} on {instance.day_label(duty.first_day)}"
