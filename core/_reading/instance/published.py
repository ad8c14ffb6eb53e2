"""Carries over to a replanning what the published result knew, so that nothing lapses unsaid."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter
from typing import Any

from rosterx._base.errors import InputError
from rosterx._checking.entries import with_dates
from rosterx._checking.resolving import resolved
from rosterx._model.instance import Assignment, Instance, Member, Pairing
from rosterx._model.result import Result
from rosterx._reading.faults import some
from rosterx._reading.instance.first_release import (
    is_first_release,
    perhaps_cut,
    refuse_changed_clocks,
    with_duties,
)
from rosterx._reading.instance.from_result import instance_if_stored
from rosterx._reading.instance.past import moved_between, placing_between
from rosterx._reading.instance.placing import Read
from rosterx._reading.instance.standing import with_standing
from rosterx._reading.notation.dates import offset_label
from rosterx._reading.requests.carried import LENDER
from rosterx._reading.tables.sources import Source

_PUBLISHED = "the published result"


def earlier_instance(published: Source) -> Instance | None:
    """None for a roster that holds nothing but assignments."""
    if isinstance(published, Result):
        return with_duties(published.instance)
    return instance_if_stored(published)


def read_like(earlier: Instance, given: Mapping[str, Any], read: Read) -> Instance:
    inherited: dict[str, Any] = {
        "rules": (*earlier.rules, *earlier.waived_rules),
        "trust_pairings": bool(earlier.waived_rules),
        LENDER: earlier,
    }
    instance, notes = _on_its_clock(earlier, {**inherited, **given}, read)
    if "rules" not in given:
        instance = replace(instance, rules_name=earlier.rules_name)
    elif instance.rules != earlier.rules:
        notes.append(f"The rules differ from those of {_PUBLISHED}, {earlier.rules_name}.")
    if earlier.start and instance.start and instance.start != earlier.start:
        notes.append(
            f"Day 1 is now {instance.start}, not {earlier.start}. Leave given as day numbers counts from it."
        )
    if "history" not in given:
        place = placing_between(earlier, instance)
        instance = replace(instance, crew=tuple(_with_past(each, earlier, place) for each in instance.crew))
    instance = with_standing(earlier, instance, given)
    if retimed := _retimed(earlier, instance):
        notes.append(
            f"Retimed since {_PUBLISHED}: pairing {some(retimed, 10)}. Tell those who keep them too."
        )
    return replace(instance, notes=(*instance.notes, *notes))


def _on_its_clock(earlier: Instance, given: Mapping[str, Any], read: Read) -> tuple[Instance, list[str]]:
    """A result that has an offset and no zone lends that offset, to times that need one."""
    offset = earlier.utc_offset_minutes
    if offset is None or any(
        each.get(name) for each in (given, earlier.read_with) for name in ("timezone", "local_times")
    ):
        return _from_its_day(earlier, given, read), []
    by_itself = None
    with suppress(InputError):
        by_itself = _from_its_day(earlier, given, read)
    if (
        by_itself
        and by_itself.utc_offset_minutes is not None
        and (by_itself.utc_offset_minutes == offset or not is_first_release(earlier))
    ):
        return by_itself, []
    instance = _from_its_day(earlier, {**given, "timezone": offset_label(offset)}, read)
    # The user never chose this zone, so the next version must not take it as settled.
    instance = replace(instance, read_with={k: v for k, v in instance.read_with.items() if k != "timezone"})
    timed = any(each.last_duty_minutes is not None for each in instance.pairings)
    if not timed or (by_itself and by_itself.utc_offset_minutes is not None):
        return instance, []
    refuse_changed_clocks(_PUBLISHED, earlier.notes)
    return instance, [
        f"Times are read at {offset_label(offset)}, as {_PUBLISHED} names no zone. "
        "If the clocks change during the period, give --timezone."
    ]


def _from_its_day(earlier: Instance, given: Mapping[str, Any], read: Read) -> Instance:
    start = {"start": earlier.start} if earlier.start else {}
    was_given_days = earlier.days != max((each.last_day for each in earlier.pairings), default=0) + 1
    if (
        was_given_days
        and "days" not in given
        and str(given.get("start", earlier.start)) == str(earlier.start)
    ):
        # A pairing may have been added after the earlier period's end.
        with suppress(InputError):
            return read({**start, "days": earlier.days, **given})
    try:
        return read({**start, **given})
    except InputError as error:
        # A pairing may have been added before the earlier day 1.
        try:
            return read(given)
        except InputError:
            raise error from None


def _with_past(member: Member, earlier: Instance, place: Callable[..., Pairing]) -> Member:
    """A History sheet, which is read unasked, takes the place only of what it overlaps."""
    then = earlier.member_by_id.get(member.id)
    past = [place(each, clock=member.clock) for each in (then.history if then else ())]
    for own in member.history:
        past = [each for each in past if not (own.start < each.end and each.start < own.end)]
    history = tuple(sorted([*member.history, *past], key=attrgetter("start")))
    fared = (then or member if member.prior_satisfaction is None else member).prior_satisfaction
    return replace(member, history=history, prior_satisfaction=fared)


def _retimed(earlier: Instance, instance: Instance) -> list[str]:
    listed = with_dates((Assignment(each.id, each.id) for each in earlier.pairings), earlier)
    cut, retimed = {each.id for each in perhaps_cut(earlier)}, []
    for now, then in resolved(replace(instance, crew=()), listed, earlier=True):
        if pairing := instance.pairing_by_id.get(now):
            was = moved_between(earlier.pairing_by_id[then], earlier, instance, pairing.clock)
            same_end = was.end == pairing.end or (then in cut and was.end < pairing.end)
            retimed += [now] * (was.start != pairing.start or not same_end)
    return retimed
