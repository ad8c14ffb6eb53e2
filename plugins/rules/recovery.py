"""A long rest that must recur."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal

from rosterx import Breach, Context, Line, Member, Pairing, Roster, compiled, parameter
from rosterx.plugins.rules.base import NEVER
from rosterx.plugins.rules.local_time import HOUR, after_local_nights, minutes, spelled
from rosterx.plugins.rules.sequences import DutyRule
from rosterx.plugins.rules.shifts import Schedule, Shift

REPORT, JUDGED_AT, DISRUPTIVE, RESTED, RESTED_LONGER = range(5)


@compiled
class RecoveryRest(DutyRule):
    """A rest of so many hours and local nights that recurs within so many hours. A layover can be one."""

    name = "recovery_rest"
    hours: float = parameter(help="the length of the rest", low=1, high=999)
    local_nights: int = parameter(0, help="how many it must hold", low=0, high=30)
    within_hours: float = parameter(168.0, help="how soon it must recur", low=1, high=9999)
    counted: Literal["between", "before_flying"] = parameter(
        "between",
        help="from one rest's end to the next one's start, or back from each FDP, standby or reserve",
    )
    longer_hours: float = parameter(0.0, help="its length after many disruptive duties", low=0, high=999)
    longer_after: int = parameter(4, help="how many", low=1)
    schedule: Schedule = parameter("late", help="which times are disruptive")

    @property
    def summary(self) -> str:
        return f"recovery_rest {self.hours:g} h in {self.within_hours:g} hours"

    @property
    def stretch_minutes(self) -> int:
        """The most from a rest's end to the moment that is judged."""
        return minutes(self.within_hours - (0 if self.counted == "between" else self.hours))

    def judged_at(self, shift: Shift) -> int:
        if self.counted == "between":
            return shift.duty.release
        if not shift.needs_rest:
            return NEVER
        # Reserve over several days is as many periods, the last of which begins a day before its end.
        return max(shift.duty.report, shift.duty.release - 24 * HOUR if shift.fdp is None else NEVER)

    def disruptive(self, shift: Shift) -> int:
        if not self.longer_hours or shift.duty.activity == "reserve":
            return 0
        late = shift.ends_late_or_by_night(self.schedule)
        return shift.stands_for if late or shift.starts_early(self.schedule) else 0

    def rested_at(self, shift: Shift, hours: float) -> int:
        """Its nights must be nights both at base and where it is taken."""
        clock, duty = shift.pairing.clock, shift.duty
        places = {0, duty.time_difference or 0}
        slept = (after_local_nights(clock, duty.release, self.local_nights, ahead) for ahead in places)
        return max(duty.release + minutes(max(hours, self.hours)), *slept)

    def forgotten_at(self, shift: Shift) -> int:
        return self.rested_at(shift, self.longer_hours)

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        shifts, most = self.shifts(member, line), self.stretch_minutes
        firsts, overdue = [], dict[int, int]()
        began, count, recovered_at = 0, 0, NEVER
        for at, (_, own, (report, judged_at, disruptive, rested, rested_longer)) in enumerate(shifts):
            if report >= recovered_at:
                firsts.append(at)
                began, count = report, 0
            if own and judged_at - began > most:
                overdue[firsts[-1]] = max(overdue.get(firsts[-1], 0), judged_at - began)
            count += disruptive
            recovered_at = rested_longer if count >= self.longer_after else rested
        for first, end in pairwise([*firsts, len(shifts)]):
            if first in overdue:
                yield self._overdue(member, [shift for shift, _, _ in shifts[first:end]], overdue[first])

    def _overdue(self, member: Member, stretch: Sequence[Shift], since: int) -> Breach:
        what = "a duty ends" if self.counted == "between" else "an FDP or standby begins"
        message = f"{what} {spelled(since)} after the last such rest"
        message += f", where {spelled(self.stretch_minutes)} are allowed"
        if sum(map(self.disruptive, stretch)) >= self.longer_after:
            message += f"; after {self.longer_after} disruptive duties it takes {self.longer_hours:g} h"
        pairings = [shift.pairing for shift in stretch]
        return self.breach(member, pairings, message, (since - self.stretch_minutes) / HOUR)

    def row(self, shift: Shift) -> Sequence[int]:
        rested = self.rested_at(shift, self.hours)
        longer = max(rested, shift.duty.release + minutes(self.longer_hours))
        return shift.duty.report, self.judged_at(shift), self.disruptive(shift), rested, longer

    def prepare(self, context: Context) -> None:
        super().prepare(context)
        self.most = self.stretch_minutes

    def allows(self, roster: Roster, line: Line) -> bool:
        table, rested, began, disruptive = self.table, NEVER, 0, 0
        for at in range(self.gather(line)):
            item = self.order[at]
            for row in range(self.first_row[item], self.first_row[item + 1]):
                if table[row, REPORT] >= rested:
                    began, disruptive = table[row, REPORT], 0
                if table[row, JUDGED_AT] - began > self.most and self.is_own[item]:
                    return False
                disruptive += table[row, DISRUPTIVE]
                rested = table[row, RESTED_LONGER if disruptive >= self.longer_after else RESTED]
        return True
