"""What the first release did not keep: duties, the zone's name, and a pairing's part beyond the period."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from rosterx._base.errors import InputError
from rosterx._model.clock import hours_by_day
from rosterx._model.instance import Duty, Instance, Leg, Pairing
from rosterx._reading.faults import some
from rosterx._storing.instance_json import FIRST_RELEASE

_SAME_HOURS = 1e-6


def is_first_release(instance: Instance) -> bool:
    return FIRST_RELEASE in instance.read_with


def with_duties(instance: Instance) -> Instance:
    if not is_first_release(instance):
        return instance
    crew = tuple(replace(member, history=tuple(map(_rebuilt, member.history))) for member in instance.crew)
    return replace(instance, pairings=tuple(map(_rebuilt, instance.pairings)), crew=crew)


def _rebuilt(pairing: Pairing) -> Pairing:
    """With the duties that its legs make, under the gap between duties that gives its stored duty hours.

    Those hours fall with each gap that becomes a rest, so only one set of rests can give them.
    """
    if pairing.duties or not pairing.legs or pairing.legs[-1].arrival > pairing.end:
        return pairing
    gaps = {after.departure - before.arrival for before, after in pairwise(pairing.legs)}
    for least_gap in (pairing.end - pairing.start, *sorted(gaps, reverse=True)):
        duties = _duties(pairing, least_gap)
        spans = [(duty.report, duty.release) for duty in duties]
        hours = hours_by_day(spans, pairing.start, pairing.end, clock=pairing.clock)
        if (
            pairing.end - duties[-1].report == pairing.last_duty_minutes
            and len(hours) == len(pairing.duty_by_day)
            and all(
                abs(one - other) < _SAME_HOURS for one, other in zip(hours, pairing.duty_by_day, strict=True)
            )
            and all(report < release for report, release in spans)
        ):
            activity = "flight" if any(duty.sectors for duty in duties) else "deadhead"
            return replace(pairing, duties=tuple(duties), activity=activity)
    return pairing


def _duties(pairing: Pairing, least_gap: int) -> list[Duty]:
    legs = pairing.legs
    before, after = legs[0].departure - pairing.start, pairing.end - legs[-1].arrival
    days: list[list[Leg]] = [[legs[0]]]
    for leg in legs[1:]:
        if leg.departure - days[-1][-1].arrival >= least_gap:
            days.append([])
        days[-1].append(leg)
    reports = [each[0].departure - before for each in days]
    duties = []
    for own, report, latest in zip(days, reports, [*reports[1:], pairing.end], strict=True):
        flown = [leg.arrival for leg in own if not leg.deadhead]
        duties.append(
            Duty(
                report=report,
                release=min(own[-1].arrival + after, latest),
                activity="flight" if flown else "deadhead",
                fdp_end=max(flown, default=None),
                sectors=len(flown),
            )
        )
    return duties


def perhaps_cut(instance: Instance) -> list[Pairing]:
    """Of an instance `with_duties`, those that end with the period and cannot be shown to be whole."""
    if not is_first_release(instance) or instance.start is None:
        return []
    return [
        pairing
        for pairing in instance.pairings
        if pairing.end == pairing.clock.minute(instance.days) and not is_shown_whole(pairing)
    ]


def is_shown_whole(pairing: Pairing) -> bool:
    return bool(pairing.duties) or (
        not pairing.legs and pairing.last_duty_minutes == pairing.end - pairing.start
    )


def cut_notes(instance: Instance, name: str) -> list[str]:
    """For a saved result that stands for its pairings."""
    ids = [each.id for each in perhaps_cut(instance) if each.last_duty_minutes is not None]
    return [cut_warning(name, ids, "Give the pairings' own file instead")] if ids else []


def cut_warning(name: str, ids: Sequence[str], remedy: str) -> str:
    return (
        f"{name} was saved when --days still cut pairings short, and pairing {some(ids, 10)} ends "
        f"just as its period does. If it went on, no rule sees the rest of it or the rest after it. {remedy}."
    )


def refuse_changed_clocks(name: str, notes: Sequence[str]) -> None:
    """For times without a zone that are to be read beside a result that has an offset and no zone's name."""
    if any(note.startswith("All times are converted to") for note in notes):
        raise InputError(
            f"The times of {name} had several offsets, as when the clocks change, and it kept only one. "
            "Give the zone by its name, such as --timezone Europe/Paris."
        )
