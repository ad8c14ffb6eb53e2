"""Runs of FDPs by night."""

from collections.abc import Iterator, Sequence

from rosterx import Breach, Context, InputError, Line, Member, Pairing, Roster, compiled, parameter
from rosterx.plugins.rules.base import NEVER
from rosterx.plugins.rules.local_time import minutes, time_of_day, times_touched
from rosterx.plugins.rules.sequences import DutyRule
from rosterx.plugins.rules.shifts import Shift

IS_FDP, BEGIN, BROKEN_AT, NIGHTS, BUSY = range(5)


@compiled
class NightRun(DutyRule):
    """Limits FDPs in a row that touch the night. One clear of it ends the run, and so does a long gap."""

    name = "night_run"
    most: int | None = parameter(None, help="the most in a row", low=0)
    most_sectors: int | None = parameter(
        None, help="the most sectors in each, if there are two or more", low=1
    )
    opens: str = parameter("02:00", help="when the night begins")
    closes: str = parameter("06:00", help="and the first minute after it")
    gap_hours: float = parameter(24.0, help="the time between two FDPs that ends a run", low=0, high=999)

    def __post_init__(self) -> None:
        super().__post_init__()
        if time_of_day(self.opens) == time_of_day(self.closes):
            raise InputError("night_run: the night opens and closes at the same time.")
        if self.most is None and self.most_sectors is None:
            raise InputError("night_run: give most, most_sectors or both.")

    @property
    def summary(self) -> str:
        return f"night_run of {self.most_sectors} sectors" if self.most is None else f"night_run {self.most}"

    def nights(self, shift: Shift) -> int:
        clock, night = shift.pairing.clock, (time_of_day(self.opens), time_of_day(self.closes))
        return min(times_touched(clock, *shift.fdp, *night), shift.stands_for) if shift.fdp else 0

    def is_busy(self, shift: Shift) -> bool:
        return self.most_sectors is not None and shift.duty.sectors > self.most_sectors

    def forgotten_at(self, shift: Shift) -> int:
        return shift.duty.release + minutes(self.gap_hours)

    def may_breach(self, row: Sequence[int]) -> bool:
        return row[NIGHTS] > 0

    def runs(self, member: Member, line: Sequence[Pairing]) -> list[list[tuple[Shift, bool]]]:
        runs: list[list[tuple[Shift, bool]]] = []
        broken_at = NEVER
        for shift, own, (is_fdp, begin, gap_ends, nights, _) in self.shifts(member, line):
            if nights:
                if begin >= broken_at:
                    runs.append([])
                runs[-1].append((shift, own))
                broken_at = gap_ends
            elif is_fdp:
                broken_at = NEVER
        return runs

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        for run in self.runs(member, line):
            shifts = [shift for shift, _ in run]
            pairings = [shift.pairing for shift in shifts]
            if self.most is not None and run[-1][1] and (count := sum(map(self.nights, shifts))) > self.most:
                yield self.breach(
                    member, pairings, f"{count} night FDPs in a row", count - self.most, "nights"
                )
            for at in range(1, len(run)):
                if run[at][1] and any(map(self.is_busy, shifts[at - 1 : at + 1])):
                    sectors = max(each.duty.sectors for each in shifts[at - 1 : at + 1])
                    yield self.breach(
                        member,
                        pairings[at - 1 : at + 1],
                        f"{sectors} sectors in one of two night FDPs in a row",
                    )

    def row(self, shift: Shift) -> Sequence[int]:
        begin, end = shift.fdp or (0, 0)
        return bool(shift.fdp), begin, end + minutes(self.gap_hours), self.nights(shift), self.is_busy(shift)

    def prepare(self, context: Context) -> None:
        super().prepare(context)
        self.longest = 2**40 if self.most is None else self.most
        self.idle = not self.table[:, BUSY if self.most is None else NIGHTS].any()

    def allows(self, roster: Roster, line: Line) -> bool:
        table, count, busy, broken_at = self.table, 0, 0, NEVER
        for at in range(0 if self.idle else self.gather(line)):
            item = self.order[at]
            for row in range(self.first_row[item], self.first_row[item + 1]):
                if table[row, NIGHTS]:
                    goes_on = table[row, BEGIN] < broken_at
                    count = table[row, NIGHTS] + (count if goes_on else 0)
                    if self.is_own[item] and (
                        count > self.longest or (goes_on and busy + table[row, BUSY] > 0)
                    ):
                        return False
                    busy, broken_at = table[row, BUSY], table[row, BROKEN_AT]
                elif table[row, IS_FDP]:
                    broken_at = NEVER
        return True
