"""Days off in any run of days."""

from collections.abc import Sequence

from rosterx import InputError, Pairing, compiled, parameter
from rosterx.plugins.rules.windows import WindowRule


@compiled
class DaysOff(WindowRule):
    """At least so many calendar days that no work touches, in any run of so many."""

    name = "days_off"
    days: int = parameter(help="the length of the window", low=1, high=3660)
    off: int = parameter(help="the least number of free days in any window", low=0)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.off >= self.days:
            raise InputError(f"days_off: {self.off} days off in {self.days} leaves no day to fly.")

    @property
    def limit(self) -> float:
        return self.days - self.off

    @property
    def length(self) -> int:
        return self.days

    @property
    def unit(self) -> str:
        return "days"

    @property
    def counts_a_day_once(self) -> bool:
        return True

    @property
    def summary(self) -> str:
        return f"days_off {self.off} in {self.days} days"

    def amounts(self, pairing: Pairing) -> Sequence[float]:
        return (1.0,) * (pairing.last_day - pairing.first_day + 1)

    def excess_message(self, amount: float) -> str:
        return f"only {self.days - round(amount)} of {self.days} days are off"
