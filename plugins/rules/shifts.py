"""A pairing's duties as rules see them. Where the input does not give them, they err on the safe side."""

from collections.abc import Iterator, Sequence
from itertools import chain
from operator import attrgetter
from typing import Literal, NamedTuple

from rosterx import Duty, InputError, Instance, Pairing
from rosterx.plugins.rules.local_time import DAY, HOUR, falls_in, times_touched

Schedule = Literal["late", "early"]
"""The two types of disruptive schedule in ORO.FTL.105."""

_EARLY_START = {"late": (5 * HOUR, 7 * HOUR), "early": (5 * HOUR, 6 * HOUR)}
_LATE_FINISH = {"late": (0, 2 * HOUR), "early": (23 * HOUR, 2 * HOUR)}
_NIGHT = (2 * HOUR, 5 * HOUR)

NO_HISTORY = "No history was given, so the rolling limits see only this period's flying."
OUTSIDE_IS_FREE = "Time before any history, and after the period, counts as free of duty."


class Shift(NamedTuple):
    pairing: Pairing
    duty: Duty
    stands_for: int = 1
    """How many duties it may be: more than one where only a trip's start and end are known."""

    @property
    def minutes(self) -> int:
        """Its length, or that of the last duty that it stands for."""
        if self.pairing.duties:
            return self.duty.release - self.duty.report
        return self.pairing.last_duty_minutes or DAY

    @property
    def fdp(self) -> tuple[int, int] | None:
        """Airport standby counts as one, as it can turn into one at any moment."""
        if self.duty.activity == "airport-standby":
            return self.duty.report, self.duty.release
        return None if self.duty.fdp_end is None else (self.duty.report, self.duty.fdp_end)

    @property
    def flights(self) -> list[tuple[int, int]]:
        """Those operated, where the legs are known."""
        legs = (leg for leg in self.pairing.legs if self.duty.report <= leg.departure < self.duty.release)
        return [(leg.departure, leg.arrival) for leg in legs if not leg.deadhead]

    @property
    def block_minutes(self) -> int:
        if not self.pairing.legs:
            return round(self.pairing.block_hours * HOUR)
        return sum(arrival - departure for departure, arrival in self.flights)

    @property
    def needs_rest(self) -> bool:
        """Whether it is flying, or readiness to fly."""
        return self.duty.activity not in ("ground", "deadhead")

    def starts_early(self, schedule: Schedule) -> bool:
        return falls_in(self.pairing.clock, self.duty.report, *_EARLY_START[schedule])

    def ends_late_or_by_night(self, schedule: Schedule) -> bool:
        clock, duty = self.pairing.clock, self.duty
        late = falls_in(clock, duty.release, *_LATE_FINISH[schedule])
        return late or times_touched(clock, duty.report, duty.release, *_NIGHT) > 0


def shifts_of(pairing: Pairing) -> list[Shift]:
    if pairing.duties:
        return [Shift(pairing, duty) for duty in pairing.duties]
    flown = pairing.end if pairing.activity == "flight" else None
    whole = Duty(report=pairing.start, release=pairing.end, activity=pairing.activity, fdp_end=flown)
    return [Shift(pairing, whole, 1 if _is_one_duty(pairing) else pairing.last_day - pairing.first_day + 1)]


def _is_one_duty(pairing: Pairing) -> bool:
    away = pairing.end - pairing.start
    return pairing.last_duty_minutes == away <= DAY


def notes_on_coarseness(rule: str, instance: Instance) -> Iterator[str]:
    """Refuse pairings whose duties cannot be told, and say how coarse input is taken."""
    coarse = [each for each in instance.pairings if not each.duties]
    if any(each.last_duty_minutes is None for each in coarse):
        raise InputError(f"{rule} needs report and release times, which a day table lacks. Give a leg table.")
    if trips := [each for each in coarse if not _is_one_duty(each)]:
        raise InputError(
            f"{rule} needs each duty's times, and for pairing {_named(trips)} only the whole trip's are "
            "known. Give a leg table."
        )
    if coarse:
        yield "The pairings have no legs. To be safe, each counts as one FDP from report to release."
    if not all(map(attrgetter("duties"), chain.from_iterable(each.history for each in instance.crew))):
        yield (
            "Some history does not give its duties. To be safe, all its time away counts as duty and FDP, "
            "with no rest in it, and its hours count as late as they can have been."
        )
    if not any(member.history for member in instance.crew):
        yield NO_HISTORY
    yield OUTSIDE_IS_FREE


def _named(pairings: Sequence[Pairing]) -> str:
    return pairings[0].id + (f" and {len(pairings) - 1:,} more" if len(pairings) > 1 else "")
