"""Carries over to a replanning what the published result knew, so that nothing lapses unsaid."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import timedelta, timezone
from typing import Any

from rosterx._base.errors import InputError
from rosterx._model.instance import Instance
from rosterx._model.result import Result
from rosterx._reading.faults import some
from rosterx._reading.instance.from_result import holds_instance, stored_instance
from rosterx._reading.instance.history import moved_between
from rosterx._reading.tables.sources import Source


def earlier_instance(published: Source) -> Instance | None:
    """None for a roster that holds nothing but assignments."""
    if isinstance(published, Result):
        return published.instance
    return stored_instance(published, {}, None, None) if holds_instance(published) else None


def read_like(
    earlier: Instance, given: Mapping[str, Any], read: Callable[[Mapping[str, Any]], Instance]
) -> Instance:
    inherited: dict[str, Any] = {
        "rules": (*earlier.rules, *earlier.waived_rules),
        "trust_pairings": bool(earlier.waived_rules),
    }
    if earlier.utc_offset_minutes is not None:
        inherited["timezone"] = timezone(timedelta(minutes=earlier.utc_offset_minutes))
    try:
        instance = read({**inherited, **({"start": earlier.start} if earlier.start else {}), **given})
    except InputError as error:
        # A pairing may have been added before the earlier day 1.
        try:
            instance = read({**inherited, **given})
        except InputError:
            raise error from None
    notes = []
    if "rules" not in given:
        instance = replace(instance, rules_name=earlier.rules_name)
    elif instance.rules != earlier.rules:
        notes.append(f"The rules differ from those of the published result, {earlier.rules_name}.")
    if earlier.start and instance.start and instance.start != earlier.start:
        notes.append(
            f"Day 1 is now {instance.start}, not {earlier.start}. Leave given as day numbers counts from it."
        )
    if "history" not in given:
        pasts = {member.id: member.history for member in earlier.crew}
        crew = [
            replace(
                each, history=tuple(moved_between(past, earlier, instance) for past in pasts.get(each.id, ()))
            )
            for each in instance.crew
        ]
        instance = replace(instance, crew=tuple(crew))
    if retimed := _retimed(earlier, instance):
        notes.append(
            f"Retimed since the published result: pairing {some(retimed, 10)}. Tell those who keep them too."
        )
    return replace(instance, notes=(*instance.notes, *notes))


def _retimed(earlier: Instance, instance: Instance) -> list[str]:
    then = (moved_between(each, earlier, instance) for each in earlier.pairings)
    now = instance.pairing_by_id
    return [
        each.id
        for each in then
        if each.id in now and (now[each.id].start, now[each.id].end) != (each.start, each.end)
    ]
