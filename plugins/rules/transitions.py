"""Rests at base that one kind of duty must have had before another kind follows it."""

from collections.abc import Iterator, Sequence

from rosterx import Breach, Context, Line, Member, Pairing, Roster, compiled, parameter
from rosterx.plugins.rules.acclimatisation import faa_states, greatest_difference
from rosterx.plugins.rules.base import NEVER
from rosterx.plugins.rules.local_time import HOUR, after_local_nights, minutes
from rosterx.plugins.rules.sequences import DutyRule
from rosterx.plugins.rules.shifts import Schedule, Shift

REPORT, RESTED, LEAVES, MEETS, LAPSES = range(5)


class TransitionRule(DutyRule):
    """A duty may leave a debt, of kinds given as bits. Until a rest pays it, no duty may meet it."""

    @property
    def complaint(self) -> str:
        raise NotImplementedError

    def leaves(self, shift: Shift) -> int:
        raise NotImplementedError

    def meets(self, shift: Shift) -> int:
        raise NotImplementedError

    def lapses_at(self, shift: Shift) -> int:
        """When the debt that it leaves is gone even without a rest."""
        return -NEVER

    def may_breach(self, row: Sequence[int]) -> bool:
        return bool(row[MEETS])

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        between: list[Pairing] = []
        debts, paid_at, lapses_at = 0, NEVER, NEVER
        for shift, own, (report, rested, leaves, meets, lapses) in self.shifts(member, line):
            if report >= paid_at or report >= lapses_at:
                debts = 0
            between = [*between, shift.pairing] if debts else [shift.pairing]
            if own and debts & meets:
                yield self.breach(member, between, self.complaint)
            if leaves:
                debts, lapses_at = debts | leaves, lapses
            paid_at = rested

    def row(self, shift: Shift) -> Sequence[int]:
        kinds = self.leaves(shift), self.meets(shift)
        return shift.duty.report, self.forgotten_at(shift), *kinds, self.lapses_at(shift)

    def prepare(self, context: Context) -> None:
        super().prepare(context)
        self.idle = not (self.table[:, LEAVES].any() and self.table[:, MEETS].any())

    def allows(self, roster: Roster, line: Line) -> bool:
        table, debts, rested, lapses = self.table, 0, NEVER, NEVER
        for at in range(0 if self.idle else self.gather(line)):
            item = self.order[at]
            for row in range(self.first_row[item], self.first_row[item + 1]):
                if table[row, REPORT] >= min(rested, lapses):
                    debts = 0
                if debts & table[row, MEETS] and self.is_own[item]:
                    return False
                if table[row, LEAVES]:
                    debts, lapses = debts | table[row, LEAVES], table[row, LAPSES]
                rested = table[row, RESTED]
        return True


def _is_first(shift: Shift) -> bool:
    return shift.duty.report == shift.pairing.start


def _is_last(shift: Shift) -> bool:
    return shift.duty.release == shift.pairing.end


@compiled
class EarlyStart(TransitionRule):
    """Local nights at base between an FDP that finishes late or by night and one that starts early."""

    name = "early_start"
    local_nights: int = parameter(1, help="how many", low=1, high=30)
    schedule: Schedule = parameter("late", help="early is 05:00 to 06:59 for the late type, else to 05:59")

    @property
    def complaint(self) -> str:
        nights = "no local night" if self.local_nights == 1 else f"under {self.local_nights} local nights"
        return f"{nights} between a late finish or night duty and an early start"

    def leaves(self, shift: Shift) -> int:
        return bool(shift.fdp) and _is_last(shift) and shift.ends_late_or_by_night(self.schedule)

    def meets(self, shift: Shift) -> int:
        return bool(shift.fdp) and _is_first(shift) and shift.starts_early(self.schedule)

    def forgotten_at(self, shift: Shift) -> int:
        return after_local_nights(shift.pairing.clock, shift.duty.release, self.local_nights)


@compiled
class EastWest(TransitionRule):
    """Local nights at base between a trip over 6 hours one way and one over 4 hours the other."""

    name = "east_west"
    local_nights: int = parameter(3, help="how many", low=1, high=30)

    @property
    def complaint(self) -> str:
        return f"under {self.local_nights} local nights between an eastward and a westward trip"

    def leaves(self, shift: Shift) -> int:
        hours = greatest_difference(shift.pairing) / HOUR if _is_last(shift) else 0
        return (hours >= 4) | (hours >= 6) << 1 | (hours <= -4) << 2 | (hours <= -6) << 3

    def meets(self, shift: Shift) -> int:
        hours = greatest_difference(shift.pairing) / HOUR if _is_first(shift) else 0
        return (hours <= -6) | (hours <= -4) << 1 | (hours >= 6) << 2 | (hours >= 4) << 3

    def forgotten_at(self, shift: Shift) -> int:
        return after_local_nights(shift.pairing.clock, shift.duty.release, self.local_nights)


@compiled
class Reacclimation(TransitionRule):
    """Back from another theater, only short FDPs until 36 hours of rest or 72 hours at home."""

    name = "reacclimation"
    fdp_hours: float = parameter(8.5, help="the longest FDP meanwhile", low=0, high=24)
    block_hours: float = parameter(8.0, help="and the most flying in it", low=0, high=24)

    @property
    def complaint(self) -> str:
        long = f"over {self.fdp_hours:g} h of FDP or {self.block_hours:g} h of flying"
        return f"{long} before being acclimated to base again"

    def leaves(self, shift: Shift) -> int:
        return (
            _is_last(shift) and bool(shift.pairing.duties) and not faa_states(shift.pairing)[-1].acclimatised
        )

    def meets(self, shift: Shift) -> int:
        duty = shift.duty
        return duty.fdp_minutes > minutes(self.fdp_hours) or shift.block_minutes > minutes(self.block_hours)

    def forgotten_at(self, shift: Shift) -> int:
        return shift.duty.release + 36 * HOUR

    def lapses_at(self, shift: Shift) -> int:
        return shift.duty.release + 72 * HOUR
