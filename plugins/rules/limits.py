"""Limits on block, duty and FDP hours over calendar days, months and years."""

from collections.abc import Iterator, Sequence

from rosterx import InputError, Instance, Member, Pairing, compiled, parameter
from rosterx.plugins.rules.measures import WORDS, Measure, Measured
from rosterx.plugins.rules.months import require_dates
from rosterx.plugins.rules.shifts import NO_HISTORY, notes_on_coarseness
from rosterx.plugins.rules.windows import WindowRule


class HoursLimit(WindowRule):
    hours: float = parameter(help="the most in any window", low=0)

    @property
    def limit(self) -> float:
        return self.hours

    @property
    def measure(self) -> Measure:
        raise NotImplementedError

    @property
    def window(self) -> str:
        raise NotImplementedError

    @property
    def summary(self) -> str:
        return f"{self.measure}_limit {self.hours:g} h in {self.window}"

    def excess_message(self, amount: float) -> str:
        return f"{amount:.2f} {WORDS[self.measure]} hours in {self.window}"

    def hours_left(self, member: Member, line: Sequence[Pairing]) -> float:
        oldest = 1 - self.length
        carried = sum(
            [hours for slot, hours in self.by_slot(self.reaching(member, 0)).items() if slot >= oldest]
        )
        return self.hours - max([carried, *dict(self.windows(member, line)).values()])

    def notes(self, instance: Instance) -> Iterator[str]:
        past = [each for member in instance.crew for each in member.history]
        if self.measure == "fdp":
            yield from notes_on_coarseness(self.name, instance)
        elif self.measure == "duty":
            if any(not pairing.duty_by_day for pairing in instance.pairings):
                raise InputError(
                    f"{self.name} needs duty hours, which a day table lacks. Give a timed or leg table."
                )
            if any(not each.duty_by_day for each in past):
                yield "Some history has no duty hours. To be safe, its days count as duty from end to end."
        if not past and (instance.start or self.length > instance.days):
            yield NO_HISTORY


class DaysLimit(HoursLimit):
    days: int = parameter(help="the length of the window", low=1, high=3660)

    @property
    def length(self) -> int:
        return self.days

    @property
    def window(self) -> str:
        return f"{self.days} days"


@compiled
class BlockLimit(DaysLimit):
    """At most so many block hours in any run of so many calendar days."""

    name = "block_limit"

    @property
    def measure(self) -> Measure:
        return "block"

    def amounts(self, pairing: Pairing) -> Sequence[float]:
        return pairing.block_by_day

    def all_amounts(self, pairings: Sequence[Pairing]) -> list[Sequence[float]]:
        # There is nothing to work out, and so nothing to remember.
        return list(map(self.amounts, pairings))


@compiled
class DutyLimit(DaysLimit, Measured):
    """At most so many duty hours in any run of so many calendar days."""

    name = "duty_limit"

    @property
    def measure(self) -> Measure:
        return "duty"

    def amounts(self, pairing: Pairing) -> Sequence[float]:
        return self.hours_by_day(pairing, "duty")


@compiled
class CalendarLimit(HoursLimit, Measured):
    """At most so many block, duty or FDP hours in any run of calendar days, months or years."""

    name = "calendar_limit"
    of: Measure = parameter(help="the hours that count")
    days: int | None = parameter(None, help="the length of the window", low=1, high=3660)
    months: int | None = parameter(None, help="or in calendar months", low=1, high=120)
    years: int | None = parameter(None, help="or in calendar years", low=1, high=10)

    def __post_init__(self) -> None:
        super().__post_init__()
        if [self.days, self.months, self.years].count(None) != 2:
            raise InputError("calendar_limit: give one of days, months and years.")

    @property
    def measure(self) -> Measure:
        return self.of

    @property
    def length(self) -> int:
        return self.days or self.months or self.years or 0

    @property
    def window(self) -> str:
        unit = "day" if self.days else "month" if self.months else "year"
        return f"a calendar {unit}" if self.length == 1 else f"{self.length} calendar {unit}s"

    def amounts(self, pairing: Pairing) -> Sequence[float]:
        return self.hours_by_day(pairing, self.of)

    @property
    def months_a_slot(self) -> int:
        return 0 if self.days else 1 if self.months else 12

    def notes(self, instance: Instance) -> Iterator[str]:
        if not self.days:
            require_dates(self.name, instance)
        return super().notes(instance)
