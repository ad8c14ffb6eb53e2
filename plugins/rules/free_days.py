"""Free days in a calendar month or year, singly or in a row."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Literal

import numpy as np

from rosterx import Breach, Context, InputError, Instance, Line, Member, Pairing, Roster, compiled, parameter
from rosterx.plugins.rules.base import WorkRule, past_of
from rosterx.plugins.rules.months import first_day_of, months_on, require_dates
from rosterx.plugins.rules.shifts import OUTSIDE_IS_FREE


@compiled
class FreeDays(WorkRule):
    """So many times in each calendar month or year, a day or a run of days that no work touches."""

    name = "free_days"
    times: int = parameter(help="how often; a run twice as long counts twice", low=1)
    in_a_row: int = parameter(1, help="how many days each time", low=1)
    per: Literal["month", "year"] = parameter("month", help="in each")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.times * self.in_a_row >= (28 if self.per == "month" else 365):
            raise InputError(f"free_days: that leaves no day of a {self.per} to fly.")

    @property
    def summary(self) -> str:
        count = self.times if self.in_a_row == 1 else f"{self.times} x {self.in_a_row}"
        return f"free_days {count} a {self.per}"

    @property
    def step(self) -> int:
        return 1 if self.per == "month" else 12

    def notes(self, instance: Instance) -> Iterable[str]:
        require_dates(self.name, instance)
        yield OUTSIDE_IS_FREE

    def recent(self, member: Member) -> Sequence[Pairing]:
        first = first_day_of(member.clock, 0, self.step)
        return [each for each in past_of(member) if each.last_day >= first]

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        work = [
            (each, own, range(each.first_day, each.last_day + 1)) for each, own in self.work(member, line)
        ]
        busy = {day for _, _, days in work for day in days}
        own_days = {day for _, own, days in work if own for day in days if day >= 0}
        for count in sorted({months_on(member.clock, day, self.step) for day in own_days}):
            days = range(*(first_day_of(member.clock, each, self.step) for each in (count, count + 1)))
            runs = (len(list(run)) for worked, run in groupby(days, busy.__contains__) if not worked)
            if (found := sum(length // self.in_a_row for length in runs)) < self.times:
                inside = [each for each, _, own in work if own[0] <= days[-1] and days[0] <= own[-1]]
                what = "free days" if self.in_a_row == 1 else f"runs of {self.in_a_row} free days"
                unit = "days" if self.in_a_row == 1 else "runs"
                message = f"only {found} {what} in the {self.per}"
                yield self.breach(member, inside, message, self.times - found, unit, (days[0], days[-1]))

    def prepare(self, context: Context) -> None:
        items, clock = self.number_items(context), context.members[0].clock
        self.first_day = np.array([each.first_day for each in items], dtype=np.int64)
        self.last_day = np.array([each.last_day for each in items], dtype=np.int64)
        counts = range(months_on(clock, int(self.last_day.max(initial=0)), self.step) + 2)
        self.opens = np.array([first_day_of(clock, count, self.step) for count in counts], dtype=np.int64)
        # An item takes its own days, and can spoil less than one run beside them.
        self.cost = self.last_day - self.first_day + self.in_a_row
        fixed = np.diff(np.cumsum([0, *self.cost])[self.first_fixed])
        self.room = int(np.diff(self.opens).min()) - self.times * self.in_a_row - fixed

    def allows(self, roster: Roster, line: Line) -> bool:
        room = self.room[line.member]
        for seat in line.seats:
            room -= self.cost[seat]
        if room >= 0:
            return True
        count = self.gather(line)
        for month in range(len(self.opens) - 1):
            free, closes, found, judged = self.opens[month], self.opens[month + 1], 0, False
            for at in range(count):
                item = self.order[at]
                if self.first_day[item] < closes and self.last_day[item] >= self.opens[month]:
                    found += max(self.first_day[item] - free, 0) // self.in_a_row
                    free = max(free, self.last_day[item] + 1)
                    judged = judged or (self.is_own[item] and self.last_day[item] >= 0)
            if judged and found + max(closes - free, 0) // self.in_a_row < self.times:
                return False
        return True
