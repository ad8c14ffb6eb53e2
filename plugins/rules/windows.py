"""Limits on an amount in any run of calendar days, months or years."""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import accumulate, chain, compress, groupby
from operator import attrgetter

import numpy as np

from rosterx import Breach, Clock, Context, Line, Member, Pairing, Roster
from rosterx.plugins.rules.base import (
    NEVER,
    WorkRule,
    given_to,
    in_order,
    numbered,
    owners_of,
    past_of,
    sums_by_item,
)
from rosterx.plugins.rules.budgets import Budget, closings, if_likely_to_bind
from rosterx.plugins.rules.entries import Entries, Entry
from rosterx.plugins.rules.local_time import DAY
from rosterx.plugins.rules.measures import TOLERANCE
from rosterx.plugins.rules.memory import remembered
from rosterx.plugins.rules.months import months_on

_OF_THE_WINDOW = ("hours", "days", "off", "section")
"""The parameters that make no difference to what a pairing adds."""
_NEARLY = 1e-3
"""Far more than a running sum over all the crew is out by."""


class WindowRule(WorkRule):
    """At most `limit` in any `length` units. A window counts only if the period's own work adds to it."""

    @property
    def limit(self) -> float:
        raise NotImplementedError

    @property
    def length(self) -> int:
        raise NotImplementedError

    @property
    def unit(self) -> str:
        """Of the amount."""
        return "hours"

    @property
    def counts_a_day_once(self) -> bool:
        """True if two pairings on one day add no more than one does."""
        return False

    def amounts(self, pairing: Pairing) -> Sequence[float]:
        """What the pairing adds on each day from its first."""
        raise NotImplementedError

    def excess_message(self, amount: float) -> str:
        raise NotImplementedError

    @property
    def months_a_slot(self) -> int:
        """1 for windows of months, 12 for years, and 0 for days."""
        return 0

    def slot(self, clock: Clock, day: int) -> int:
        """The number of the day, month or year that a day lies in. That of day 0 is 0."""
        return months_on(clock, day, self.months_a_slot) if self.months_a_slot else day

    def all_amounts(self, pairings: Sequence[Pairing]) -> list[Sequence[float]]:
        return remembered(self.amounts, pairings, _OF_THE_WINDOW)

    def entries(self, pairings: Sequence[Pairing]) -> list[list[Entry]]:
        """Of each pairing, one for each day on which it adds anything."""
        return remembered(self._entries, pairings, _OF_THE_WINDOW)

    def _entries(self, pairing: Pairing) -> list[Entry]:
        amounts, step = self.amounts(pairing), self.months_a_slot
        days = compress(enumerate(amounts, pairing.first_day), amounts)
        return [(months_on(pairing.clock, day, step), each) for day, each in days] if step else list(days)

    def _laid_out(self, pairings: Sequence[Pairing]) -> Entries:
        if self.months_a_slot:
            return Entries.of(self.entries(pairings))
        return Entries.by_day(pairings, self.all_amounts(pairings))

    def _columns(self, groups: Sequence[Sequence[Pairing]]) -> Entries:
        distinct, numbers = numbered(list(chain.from_iterable(groups)))
        return self._laid_out(distinct).gathered(numbers, map(len, groups))

    def by_slot(self, pairings: Iterable[Pairing]) -> dict[int, float]:
        """The `entries` added up."""
        entries = list(chain.from_iterable(self.entries(list(pairings))))
        slots = dict(entries)
        if len(slots) < len(entries) and not self.counts_a_day_once:
            slots = dict.fromkeys(slots, 0.0)
            for slot, amount in entries:
                slots[slot] += amount
        return slots

    def suspects(self, members: Sequence[Member], lines: Sequence[Sequence[Pairing]]) -> list[int]:
        """The lines that have a window full or nearly so. No other has a breach."""
        own = [[*given_to(member), *line] for member, line in zip(members, lines, strict=True)]
        first = min(map(attrgetter("first_day"), chain.from_iterable(own)), default=0)
        work = [[*each, *self.reaching(member, first)] for member, each in zip(members, own, strict=True)]
        return self._columns(work).fuller_than(self.limit - _NEARLY, self.length)

    def reaching(self, member: Member, slot: int) -> Sequence[Pairing]:
        """Their past, less some that no window holds if it ends at this slot or later."""
        past = past_of(member)
        if self.months_a_slot or not past:
            return past
        # No clock is more than two days from the instance's.
        forgotten = (slot - self.length - 2) * DAY
        return [each for each in past if each.end > forgotten]

    def windows(self, member: Member, line: Sequence[Pairing]) -> list[tuple[int, float]]:
        """(last slot, amount) of each window that ends where own work adds to it; no other is fuller."""
        every = own = self.by_slot([*given_to(member), *line])
        if own and (past := self.reaching(member, min(own))):
            every = {**(before := self.by_slot(past)), **own}
            for slot in () if self.counts_a_day_once else before.keys() & own.keys():
                every[slot] += before[slot]
        slots, length = sorted(every), self.length
        sums = [0.0, *accumulate(map(every.__getitem__, slots))]
        return [
            (slot, sums[end] - sums[bisect_right(slots, slot - length)])
            for end, slot in enumerate(slots, 1)
            if slot in own
        ]

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        """One breach for each unbroken run of overfull windows: the first of the fullest."""
        limit, own = self.limit + TOLERANCE, [*given_to(member), *line]
        past = self.reaching(member, min(map(attrgetter("first_day"), own), default=0))
        if sum(map(sum, self.all_amounts([*own, *past]))) <= limit:
            return
        windows = self.windows(member, line)
        for overfull, run in groupby(windows, key=lambda window: window[1] > limit):
            if overfull:
                last, amount = max(run, key=lambda window: round(window[1], 9))
                work = [*past_of(member), *(each for each, _ in self.work(member, line))]
                inside = [
                    (day, each)
                    for each in work
                    for day, added in enumerate(self.amounts(each), each.first_day)
                    if added and last - self.length < self.slot(each.clock, day) <= last
                ]
                days = inside[0][0], max(day for day, _ in inside)
                pairings = [each for _, each in inside]
                yield self.breach(
                    member, pairings, self.excess_message(amount), amount - self.limit, self.unit, days
                )

    def budgets(self, pairings: Sequence[Pairing], members: Sequence[Member]) -> Iterator[Budget]:
        latest = max(pairings, key=lambda each: each.start, default=None)
        ends = closings(self.length, self.slot(latest.clock, latest.first_day) + 1) if latest else []
        placed: list[Pairing | Member] = [*pairings, *members]
        clocks = set({id(each.clock): each.clock for each in placed}.values())
        if not ends or (self.counts_a_day_once and len(clocks) > 1):
            return
        distinct, numbers = numbered(pairings)
        added = self._surely_added(distinct)
        fixed = self._surely_fixed(members)
        for end in ends:
            uses = added.sums(max(end - self.length, 0), end)[numbers]
            left = self.limit - sum(each.sums(end - self.length, end) for each in fixed)
            yield from if_likely_to_bind(uses.tolist(), np.asarray(left).tolist())

    def _surely_added(self, pairings: Sequence[Pairing]) -> Entries:
        """A day that two pairings could share is left to the later one."""
        if not self.counts_a_day_once:
            return self._laid_out(pairings)
        latest = {each.first_day: each.start for each in in_order(pairings)}
        shared = [latest.get(each.last_day, NEVER) >= each.end for each in pairings]
        entries = zip(self.entries(pairings), shared, strict=True)
        return Entries.of([own[:-1] if last else own for own, last in entries])

    def _surely_fixed(self, members: Sequence[Member]) -> list[Entries]:
        """What history and ground duties add to a window beside any line that adds to it."""
        if self.counts_a_day_once:
            return [Entries.of(list(map(self._days_surely_taken, members)))]
        past, given = (self._columns(list(map(of, members))) for of in (past_of, given_to))
        return [past._replace(amounts=past.amounts * (past.slots <= 0)), given]

    def _days_surely_taken(self, member: Member) -> Collection[Entry]:
        minute, work = member.clock.minute, (*past_of(member), *given_to(member))
        return {
            (day, amount)
            for each, entries in zip(work, self.entries(work), strict=True)
            for day, amount in entries
            if day < 0 or (each.start <= minute(day) and minute(day + 1) <= each.end)
        }

    def prepare(self, context: Context) -> None:
        items = self.number_items(context)
        self.first_entry, self.entry_slot, self.entry_amount = self._laid_out(items)
        self.most, self.once, self.slots = self.limit + TOLERANCE, self.counts_a_day_once, self.length
        self.item_amount = sums_by_item(self.first_entry, self.entry_amount)
        self.line_slot = np.zeros(self.most_rows(self.first_entry), dtype=np.int64)
        self.line_amount = np.zeros(len(self.line_slot))
        self._prepare_past(context)

    def _prepare_past(self, context: Context) -> None:
        """`carried[member, slot - first_slot]` is what the past adds to the window that ends there."""
        self.first_slot = first = int(self.entry_slot.min(initial=0))
        pasts = [self.reaching(member, first) for member in context.members]
        first_entry, slots, amounts = self._columns(pasts)
        members = owners_of(first_entry)
        if self.counts_a_day_once:
            _, once = np.unique(np.stack([members, slots]), axis=1, return_index=True)
            members, slots, amounts = members[once], slots[once], amounts[once]
        horizon = int(self.entry_slot.max(initial=0)) + 1
        reach = min(horizon, int(slots.max(initial=first - self.length)) + self.length)
        self.carried = np.zeros((len(pasts), max(reach - first, 0)))
        for slot in range(first, reach):
            inside = (slots <= slot) & (slot < slots + self.length)
            self.carried[:, slot - first] = np.bincount(members[inside], amounts[inside], len(pasts))
        self.last_past_slot = np.full(len(pasts), first - 1, dtype=np.int64)
        np.maximum.at(self.last_past_slot, members, slots)
        given = self.fixed_sums(self.item_amount)
        self.most_fixed = self.carried.max(axis=1, initial=0.0) + given

    def allows(self, roster: Roster, line: Line) -> bool:
        member = line.member
        amount = self.most_fixed[member]
        for seat in line.seats:
            amount += self.item_amount[self.item_of_seat[seat]]
        if amount <= self.most:
            return True
        amount, oldest, newest, previous = 0.0, 0, 0, self.last_past_slot[member]
        for at in range(self.gather(line)):
            item = self.order[at]
            for entry in range(self.first_entry[item], self.first_entry[item + 1]):
                slot = self.entry_slot[entry]
                self.line_slot[newest] = slot
                self.line_amount[newest] = 0.0 if self.once and slot <= previous else self.entry_amount[entry]
                amount += self.line_amount[newest]
                newest, previous = newest + 1, max(previous, slot)
                while self.line_slot[oldest] <= slot - self.slots:
                    amount -= self.line_amount[oldest]
                    oldest += 1
                column = slot - self.first_slot
                if (
                    amount + (self.carried[member, column] if column < self.carried.shape[1] else 0.0)
                    > self.most
                ):
                    return False
        return True
