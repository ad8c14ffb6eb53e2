"""The instance as it would be if hours that were taken as decimal are hours and minutes."""

from dataclasses import replace

from rosterx._base.hours import in_form
from rosterx._model.instance import HOURS_IN_DOUBT, Instance, Pairing


def read_otherwise(instance: Instance) -> Instance | None:
    if not instance.read_with.get(HOURS_IN_DOUBT):
        return None
    return replace(instance, pairings=tuple(map(_as_minutes, instance.pairings)), read_with={})


def _as_minutes(pairing: Pairing) -> Pairing:
    if not (hours := in_form(pairing.block_hours, "h.mm")):
        return pairing
    more = hours / pairing.block_hours
    return replace(pairing, block_by_day=tuple(each * more for each in pairing.block_by_day))
