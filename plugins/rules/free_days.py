"""Free days in a calendar month or year, singly or in a row."""

from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Literal

import numpy as np

from rosterx import Breach, Context, InputError, Instance, Line, Member, Pairing, Roster, compiled, parameter
from rosterx.plugins.rules.base import WorkRule, given_to, in_order, past_of
from rosterx.plugins.rules.months import first_day_of, months_on, require_dates
from rosterx.plugins.rules.shifts import OUTSIDE_IS_FREE


def _free_runs(work: Iterable[Pairing], opens: int, closes: int, length: int) -> int:
    found, free = 0, opens
    for first, last in sorted(map(attrgetter("first_day", "last_day"), work)):
        if first > free:
            found += (first - free) // length
        if last >= free:
            free = last + 1
    return found + max(closes - free, 0) // length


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
        clock, step = member.clock, self.step
        if not (own := [each for each in (*given_to(member), *line) if each.last_day >= 0]):
            return
        work = [*self.recent(member), *given_to(member), *line]
        for count in range(months_on(clock, max(each.last_day for each in own), step) + 1):
            opens, closes = first_day_of(clock, count, step), first_day_of(clock, count + 1, step)
            if not any(each.first_day < closes and opens <= each.last_day for each in own):
                continue
            inside = [each for each in work if each.first_day < closes and opens <= each.last_day]
            found = _free_runs(inside, opens, closes, self.in_a_row)
            if found < self.times:
                what = "free days" if self.in_a_row == 1 else f"runs of {self.in_a_row} free days"
                unit = "days" if self.in_a_row == 1 else "runs"
                message = f"only {found} {what} in the {self.per}"
                yield self.breach(
                    member, in_order(inside), message, self.times - found, unit, (opens, closes - 1)
                )

    def prepare(self, context: Context) -> None:
        items, clock = self.number_items(context), context.members[0].clock
        self.first_day = np.array([each.first_day for each in items], dtype=np.int64)
        self.last_day = np.array([each.last_day for each in items], dtype=np.int64)
        counts = range(months_on(clock, int(self.last_day.max(initial=0)), self.step) + 2)
        self.opens = np.array([first_day_of(clock, count, self.step) for count in counts], dtype=np.int64)
        # An item takes its own days, and can spoil less than one run beside them.
        self.cost = self.last_day - self.first_day + self.in_a_row
        fixed = self.fixed_sums(self.cost)
        self.room = int(np.diff(self.opens).min()) - self.times * self.in_a_row - fixed

    def allows(self, roster: Roster, line: Line) -> bool:
        room = self.room[line.member]
        for seat in line.seats:
            room -= self.cost[self.item_of_seat[seat]]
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
