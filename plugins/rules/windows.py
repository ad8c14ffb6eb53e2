"""Limits on an amount in any run of calendar days: what hours limits and days off have in common."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby

import numpy as np

from rosterx import Breach, Context, Line, Member, Pairing, Roster, Rule, parameter

# Sums of minutes / 60 are not exact, and reaching a limit exactly is legal.
TOLERANCE = 1e-7


class WindowRule(Rule):
    """At most `limit` in any `days` days. A window counts only if the period's own flying adds to it."""

    days: int = parameter(help="the length of the window", low=1, high=3660)

    @property
    def limit(self) -> float:
        raise NotImplementedError

    @property
    def unit(self) -> str:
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

    def by_day(self, pairings: Iterable[Pairing]) -> Mapping[int, float]:
        days: defaultdict[int, float] = defaultdict(float)
        for pairing in pairings:
            for day, amount in enumerate(self.amounts(pairing), pairing.first_day):
                if amount:
                    days[day] = amount if self.counts_a_day_once else days[day] + amount
        return days

    def windows(self, member: Member, line: Sequence[Pairing]) -> Iterator[tuple[int, float]]:
        """(last day, amount) of each window that ends on a day the line adds to; no other is fuller."""
        own = self.by_day(line)
        days = sorted((self.by_day([*member.history, *line]) if member.history else own).items())
        oldest, amount = 0, 0.0
        for day, added in days:
            amount += added
            while days[oldest][0] <= day - self.days:
                amount -= days[oldest][1]
                oldest += 1
            if day in own:
                yield day, amount

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        """One breach for each unbroken run of overfull windows: the fullest."""
        limit = self.limit + TOLERANCE
        if sum(sum(self.amounts(pairing)) for pairing in (*member.history, *line)) <= limit:
            return
        for overfull, run in groupby(self.windows(member, line), key=lambda window: window[1] > limit):
            if overfull:
                last, amount = max(run, key=lambda window: window[1])
                first = last - self.days + 1
                inside = [
                    p for p in (*member.history, *line) if any(first <= d <= last for d in self.by_day([p]))
                ]
                yield Breach(
                    crew=member.id,
                    rule=self.label,
                    first_day=max(first, inside[0].first_day),
                    last_day=last,
                    pairings=tuple(pairing.id for pairing in inside),
                    message=self.excess_message(amount),
                    amount=amount - self.limit,
                    unit=self.unit,
                )

    def prepare(self, context: Context) -> None:
        by_seat = [self.amounts(pairing) for pairing in context.pairings]
        self.most = self.limit + TOLERANCE
        self.once = self.counts_a_day_once
        self.seat_amount = np.fromiter(map(sum, by_seat), float)
        self.seat_day = np.array([pairing.first_day for pairing in context.pairings], dtype=np.int64)
        self.seat_entry = np.cumsum([0, *map(len, by_seat)])
        self.entry_amount = np.fromiter(chain.from_iterable(by_seat), float)
        self.line_day = np.zeros(len(self.entry_amount), dtype=np.int64)
        self.line_amount = np.zeros(len(self.entry_amount))
        self._prepare_history(context)

    def _prepare_history(self, context: Context) -> None:
        """`carried[member, day]` is what history adds to the window that ends on that day."""
        past = [self.by_day(member.history) for member in context.members]
        horizon = int((self.seat_day + np.diff(self.seat_entry)).max(initial=0))
        reach = min(horizon, max((max(days) + self.days for days in past if days), default=0))
        self.carried = np.zeros((len(past), max(reach, 0)))
        self.last_past_day = np.array([max(days, default=-1) for days in past], dtype=np.int64)
        for member, days in enumerate(past):
            for day, amount in days.items():
                self.carried[member, max(day, 0) : max(day + self.days, 0)] += amount
        self.most_carried = self.carried.max(axis=1, initial=0.0)

    def allows(self, roster: Roster, line: Line) -> bool:
        member = line.member
        amount = self.most_carried[member]
        for seat in line.seats:
            amount += self.seat_amount[seat]
        if amount <= self.most:
            return True
        amount, oldest, newest, previous_day = 0.0, 0, 0, self.last_past_day[member]
        for seat in line.seats:
            for entry in range(self.seat_entry[seat], self.seat_entry[seat + 1]):
                day, added = self.seat_day[seat] + entry - self.seat_entry[seat], self.entry_amount[entry]
                if added == 0:
                    continue
                self.line_day[newest] = day
                self.line_amount[newest] = 0.0 if self.once and day == previous_day else added
                amount += self.line_amount[newest]
                newest, previous_day = newest + 1, day
                while self.line_day[oldest] <= day - self.days:
                    amount -= self.line_amount[oldest]
                    oldest += 1
                carried = self.carried[member, day] if 0 <= day < self.carried.shape[1] else 0.0
                if amount + carried > self.most:
                    return False
        return True
