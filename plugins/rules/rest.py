"""Rest between pairings, by the length of the last duty."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any, Self

from rosterx import InputError, Instance, Pairing, Rule, parameter


@cache
def _whole_minutes(hours: float) -> int:
    return math.ceil(round(hours * 60, 6))


class RestRow(Rule):
    """One `[[rest]]` table. It is a plugin class only so that its keys are validated as any rule's are."""

    name = "rest"
    duty_up_to: float = parameter(low=0)
    hours: float = parameter(low=0, high=24 * 366)


class Rest(Rule):
    """The least rest from release to the next report, by the length of the last duty."""

    name = "rest"
    table: Sequence[tuple[float, float]] = parameter(help="rows of duty_up_to and hours")

    def __post_init__(self) -> None:
        self.table = tuple(sorted((duty, hours) for duty, hours in self.table))
        if not self.table or len(dict(self.table)) < len(self.table):
            raise InputError("rest: give at least one row, and each duty_up_to only once.")

    @classmethod
    def from_rows(cls, rows: Sequence[Mapping[str, Any]]) -> Sequence[Self]:
        return [cls(table=[(row.duty_up_to, row.hours) for row in RestRow.from_rows(rows)])]

    def to_rows(self) -> Sequence[Mapping[str, Any]]:
        return [{"duty_up_to": duty, "hours": hours} for duty, hours in self.table]

    @property
    def label(self) -> str:
        return "rest"

    def rest_minutes(self, pairing: Pairing) -> int:
        if pairing.last_duty_minutes is None:
            return 0
        duty = pairing.last_duty_minutes / 60
        for up_to, hours in self.table:
            if duty <= up_to:
                return _whole_minutes(hours)
        return _whole_minutes(self.table[-1][1])

    def notes(self, instance: Instance) -> Iterable[str]:
        longest, hours = self.table[-1]
        over = [
            pairing.id for pairing in instance.pairings if (pairing.last_duty_minutes or 0) > longest * 60
        ]
        if over:
            named = ", ".join(over[:5]) + (f" and {len(over) - 5} more" if len(over) > 5 else "")
            yield (
                f"The last duty of pairing {named} is longer than the rest table's {longest:g} hours. "
                f"It gets the last row's {hours:g} hours of rest."
            )
