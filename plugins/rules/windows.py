"""Limits on an amount in any run of calendar days, months or years."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from operator import itemgetter

import numpy as np

from rosterx import Breach, Clock, Context, Line, Member, Pairing, Roster
from rosterx.plugins.rules.base import (
    NEVER,
    WorkRule,
    given_to,
    in_order,
    owners_of,
    past_of,
    rows_by_item,
    sums_by_item,
)
from rosterx.plugins.rules.budgets import Budget, closings, if_likely_to_bind
from rosterx.plugins.rules.local_time import DAY
from rosterx.plugins.rules.measures import TOLERANCE
from rosterx.plugins.rules.memory import remembered
from rosterx.plugins.rules.months import months_on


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

    def entries(self, pairing: Pairing) -> list[tuple[int, float]]:
        """(slot, amount) for each day on which it adds anything."""
        days, step = enumerate(self.amounts(pairing), pairing.first_day), self.months_a_slot
        return [(months_on(pairing.clock, day, step) if step else day, each) for day, each in days if each]

    def by_slot(self, pairings: Iterable[Pairing]) -> Mapping[int, float]:
        """The `entries` added up."""
        slots: dict[int, float] = {}
        once = self.counts_a_day_once
        for entries in map(remembered(self.entries), pairings):
            for slot, amount in entries:
                slots[slot] = slots[slot] + amount if slot in slots and not once else amount
        return slots

    def _total(self, pairing: Pairing) -> float:
        return sum(self.amounts(pairing))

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
        own = self.by_slot([*given_to(member), *line])
        past = self.reaching(member, min(own)) if own else ()
        every = {**(before := self.by_slot(past)), **own}
        for slot in () if self.counts_a_day_once else before.keys() & own.keys():
            every[slot] += before[slot]
        slots = sorted(every.items())
        length, windows = self.length, []
        oldest, amount = 0, 0.0
        for slot, added in slots:
            amount += added
            while slots[oldest][0] <= slot - length:
                amount -= slots[oldest][1]
                oldest += 1
            if slot in own:
                windows.append((slot, amount))
        return windows

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        """One breach for each unbroken run of overfull windows: the fullest."""
        limit = self.limit + TOLERANCE
        if sum(map(remembered(self._total), (*member.history, *member.ground_duties, *line))) <= limit:
            return
        windows = self.windows(member, line)
        if max(map(itemgetter(1), windows), default=0.0) <= limit:
            return
        for overfull, run in groupby(windows, key=lambda window: window[1] > limit):
            if overfull:
                last, amount = max(run, key=lambda window: window[1])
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
        distinct = list({id(each): each for each in pairings}.values())
        added, fixed = self._surely_added(distinct), [self._surely_fixed(each) for each in members]
        for end in ends:
            window, own = range(end - self.length, end), range(max(end - self.length, 0), end)
            uses = {
                id(each): sum(amount for slot, amount in entries if slot in own)
                for each, entries in zip(distinct, added, strict=True)
            }
            yield from if_likely_to_bind(
                [uses[id(each)] for each in pairings],
                [self.limit - sum(amount for slot, amount in each if slot in window) for each in fixed],
            )

    def _surely_added(self, pairings: Sequence[Pairing]) -> list[list[tuple[int, float]]]:
        """A day that two pairings could share is left to the later one."""
        entries = list(map(remembered(self.entries), pairings))
        if not self.counts_a_day_once:
            return entries
        latest = {each.first_day: each.start for each in in_order(pairings)}
        shared = [latest.get(each.last_day, NEVER) >= each.end for each in pairings]
        return [own[:-1] if last else own for own, last in zip(entries, shared, strict=True)]

    def _surely_fixed(self, member: Member) -> Iterable[tuple[int, float]]:
        """What history and ground duties add to a window beside any line that adds to it."""
        past, given = past_of(member), given_to(member)
        if not self.counts_a_day_once:
            return [
                *(each for each in self.by_slot(past).items() if each[0] <= 0),
                *self.by_slot(given).items(),
            ]
        minute = member.clock.minute
        return {
            (day, amount)
            for each in (*past, *given)
            for day, amount in self.entries(each)
            if day < 0 or (each.start <= minute(day) and minute(day + 1) <= each.end)
        }

    def prepare(self, context: Context) -> None:
        self.first_entry, self.entry_slot, self.entry_amount = self._entry_columns(self.number_items(context))
        self.most, self.once, self.slots = self.limit + TOLERANCE, self.counts_a_day_once, self.length
        self.item_amount = sums_by_item(self.first_entry, self.entry_amount)
        self.line_slot = np.zeros(self.most_rows(self.first_entry), dtype=np.int64)
        self.line_amount = np.zeros(len(self.line_slot))
        self._prepare_past(context)

    def _entry_columns(self, items: Sequence[Pairing]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Where each item's `entries` begin, and all their slots and amounts."""
        first_row, amounts = rows_by_item(items, self.amounts, float)
        owners = owners_of(first_row)
        _, begins = rows_by_item(items, lambda each: (each.first_day,), np.int64)
        adds = np.flatnonzero(amounts)
        days, numbers = np.unique((begins - first_row[:-1])[owners[adds]] + adds, return_inverse=True)
        slots = np.array([self.slot(items[0].clock, day) for day in days.tolist()], dtype=np.int64)
        return np.searchsorted(adds, first_row), slots[numbers], amounts[adds]

    def _prepare_past(self, context: Context) -> None:
        """`carried[member, slot - first_slot]` is what the past adds to the window that ends there."""
        self.first_slot = first = int(self.entry_slot.min(initial=0))
        pasts = [self.reaching(member, first) for member in context.members]
        first_entry, slots, amounts = self._entry_columns([each for past in pasts for each in past])
        members = owners_of(first_entry[np.cumsum([0, *map(len, pasts)])])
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
