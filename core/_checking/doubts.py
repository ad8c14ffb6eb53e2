"""The instance as it would be if hours that were taken as decimal are hours and minutes."""

import math
from collections.abc import Sequence
from dataclasses import replace

from rosterx._model.instance import Instance, Pairing


def read_otherwise(instance: Instance) -> Instance | None:
    """None if no hours are in doubt."""
    fixed = (each for member in instance.crew for each in (*member.history, *member.ground_duties))
    if instance.read_with.get("hours") == "decimal" or not (
        any(each.doubtful_hours for each in instance.pairings) or any(each.doubtful_hours for each in fixed)
    ):
        return None
    crew = tuple(
        replace(each, history=_all(each.history), ground_duties=_all(each.ground_duties))
        for each in instance.crew
    )
    return replace(instance, pairings=_all(instance.pairings), crew=crew)


def _all(pairings: Sequence[Pairing]) -> tuple[Pairing, ...]:
    return tuple(_as_minutes(each) if each.doubtful_hours else each for each in pairings)


def _as_minutes(pairing: Pairing) -> Pairing:
    more, last_duty = dict(pairing.doubtful_hours), pairing.last_duty_minutes
    return replace(
        pairing,
        block_by_day=tuple(each * more.get("block_hours", 1) for each in pairing.block_by_day),
        duty_by_day=tuple(each * more.get("duty_hours", 1) for each in pairing.duty_by_day),
        last_duty_minutes=last_duty and math.ceil(round(last_duty * more.get("last_duty_hours", 1), 4)),
        credit=pairing.credit and pairing.credit * more.get("credit", 1),
        doubtful_hours=(),
    )
