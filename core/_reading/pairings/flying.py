"""When a pairing is away and how much it flies: the part that its table's shape decides."""

from collections.abc import Sequence
from typing import NamedTuple

from rosterx._model.clock import PLAIN_CLOCK, Clock
from rosterx._model.instance import Duty, Leg


class Flying(NamedTuple):
    rows: Sequence[int]
    """The indexes of the table's rows that it was read from."""
    start: int
    end: int
    block_by_day: tuple[float, ...]
    duty_by_day: tuple[float, ...] = ()
    last_duty_minutes: int | None = None
    legs: tuple[Leg, ...] = ()
    duties: tuple[Duty, ...] = ()
    activity: str = "flight"
    clock: Clock = PLAIN_CLOCK
    hour_form: str | None = None
    """How its table writes durations, if the times beside them have shown that."""
