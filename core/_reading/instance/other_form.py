"""Whether a roster's verdict hangs on hours that were taken as decimal, and could be hours and minutes."""

from collections.abc import Sequence
from dataclasses import replace

from rosterx._checking.checker import check
from rosterx._model.instance import Assignment, Instance, Pairing
from rosterx._reading.values.durations import IN_DOUBT, in_form


def doubts_of_hours(instance: Instance, assignments: Sequence[Assignment]) -> list[str]:
    if not instance.read_with.get(IN_DOUBT):
        return []
    other = replace(instance, pairings=tuple(map(_as_minutes, instance.pairings)))
    breaches = check(other, assignments).breaches
    if not breaches or check(instance, assignments).breaches:
        return []
    return [
        "The verdict is in doubt. The block hours were taken as decimal; if they are hours and minutes, the "
        f"line of {breaches[0].crew} breaks {breaches[0].rule}. Give --hours h.mm or --hours decimal."
    ]


def _as_minutes(pairing: Pairing) -> Pairing:
    if not (hours := in_form(pairing.block_hours, "h.mm")):
        return pairing
    more = hours / pairing.block_hours
    return replace(pairing, block_by_day=tuple(each * more for each in pairing.block_by_day))
