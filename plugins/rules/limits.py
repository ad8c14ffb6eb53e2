"""Rolling limits on block and duty hours."""

from collections.abc import Iterable, Sequence

from rosterx import InputError, Instance, Member, Pairing, compiled, parameter
from rosterx.plugins.rules.windows import WindowRule


class HoursLimit(WindowRule):
    hours: float = parameter(help="the most in any window", low=0)

    @property
    def limit(self) -> float:
        return self.hours

    @property
    def label(self) -> str:
        return f"{self.name} {self.hours:g} h in {self.days} days"

    def excess_message(self, amount: float) -> str:
        return f"{amount:.2f} {self.name.removesuffix('_limit')} hours in {self.days} days"

    def hours_left(self, member: Member, line: Sequence[Pairing]) -> float:
        carried = sum(hours for day, hours in self.by_day(member.history).items() if day > -self.days)
        return self.hours - max([carried, *(amount for _, amount in self.windows(member, line))])

    def notes(self, instance: Instance) -> Iterable[str]:
        if not any(member.history for member in instance.crew) and (
            instance.start or self.days > instance.days
        ):
            yield "No history was given, so the rolling limits see only this period's flying."


@compiled
class BlockLimit(HoursLimit):
    """At most so many block hours in any run of so many calendar days."""

    name = "block_limit"

    def amounts(self, pairing: Pairing) -> Sequence[float]:
        return pairing.block_by_day


@compiled
class DutyLimit(HoursLimit):
    """At most so many duty hours in any run of so many calendar days."""

    name = "duty_limit"

    def amounts(self, pairing: Pairing) -> Sequence[float]:
        return pairing.duty_by_day

    def notes(self, instance: Instance) -> Iterable[str]:
        if any(not pairing.duty_by_day for pairing in instance.pairings):
            raise InputError(
                "duty_limit needs duty hours, which a day table lacks. Give a timed or leg table."
            )
        return super().notes(instance)
