"""Limits over a window that rolls by the minute."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np

from rosterx import Breach, Context, Instance, Line, Member, Pairing, Roster, compiled, parameter
from rosterx.plugins.rules.base import WorkRule, for_each, past_of, stacked, sums_by_item
from rosterx.plugins.rules.budgets import Budget, closings, if_likely_to_bind
from rosterx.plugins.rules.local_time import DAY, HOUR, minutes
from rosterx.plugins.rules.measures import TOLERANCE, WORDS, Measure, Measured, Span
from rosterx.plugins.rules.shifts import NO_HISTORY, notes_on_coarseness

BEGIN, END, RATE, SLACK = range(4)


@compiled
class RollingLimit(WorkRule, Measured):
    """At most so many block, duty or FDP hours in any run of so many hours."""

    name = "rolling_limit"
    of: Measure = parameter(help="the hours that count")
    hours: float = parameter(help="the most in any window", low=0)
    within_hours: float = parameter(help="the length of the window", low=1, high=24 * 3660)

    @property
    def summary(self) -> str:
        return f"{self.of}_limit {self.hours:g} h in {self.within_hours:g} hours"

    def notes(self, instance: Instance) -> Iterable[str]:
        if self.of != "block":
            yield from notes_on_coarseness(self.name, instance)
        elif any(each.block_hours and not each.legs for each in instance.pairings):
            yield "The pairings have no legs. To be safe, their block hours count wherever they could lie."
        if not any(member.history for member in instance.crew):
            yield NO_HISTORY

    def recent(self, member: Member) -> Sequence[Pairing]:
        return [each for each in past_of(member) if each.end > -minutes(self.within_hours) - 2 * DAY]

    def held(self, spans: Sequence[Span], closes: float) -> float:
        """The most hours that can lie in the window that closes then."""
        opens, total = closes - minutes(self.within_hours), 0.0
        for begin, end, rate, slack in spans:
            if begin < closes and end + slack > opens:
                total += rate * (min(end, closes) - begin - max(opens - slack - begin, 0))
        return total / HOUR

    def windows(self, member: Member, line: Sequence[Pairing]) -> list[tuple[float, float]]:
        """(closing minute, hours) of each that own work adds to, and that no window nearby exceeds."""
        by_item = [(self.spans(each, self.of), own) for each, own in self.work(member, line)]
        spans = [span for found, _ in by_item for span in found]
        leaving = [span.begin + span.slack + minutes(self.within_hours) for span in spans]
        # Where all counts alike, no window is fuller than those that close as a span ends.
        uneven = len({span.rate for span in spans}) > 1
        closings = [
            closes
            for found, own in by_item
            for span in (found if own else ())
            if span.rate
            for closes in (
                *(each for each in (leaving if uneven else ()) if span.begin < each < span.end),
                span.end,
            )
        ]
        return [(closes, self.held(spans, closes)) for closes in closings]

    def hours_left(self, member: Member, line: Sequence[Pairing]) -> float:
        past = [span for each in self.recent(member) for span in self.spans(each, self.of)]
        carried = self.held(past, max([0, *(span.end for span in past)]))
        return self.hours - max([carried, *(hours for _, hours in self.windows(member, line))])

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        """One breach for each unbroken run of overfull windows: the fullest."""
        for overfull, run in groupby(
            self.windows(member, line), lambda each: each[1] > self.hours + TOLERANCE
        ):
            if overfull:
                closes, hours = max(run, key=lambda each: each[1])
                work = (each for each, _ in self.work(member, line))
                inside = [each for each in work if self.held(self.spans(each, self.of), closes)]
                message = f"{hours:.2f} {WORDS[self.of]} hours in {self.within_hours:g} hours"
                yield self.breach(member, inside, message, hours - self.hours)

    def budgets(self, pairings: Sequence[Pairing], members: Sequence[Member]) -> Iterator[Budget]:
        width = minutes(self.within_hours)
        if not (ends := closings(width, max((each.start + DAY for each in pairings), default=2 * width))):
            return
        added = for_each(pairings, lambda each: self.spans(each, self.of))
        fixed = [
            [s for each, _ in self.work(member, ()) for s in self.spans(each, self.of)] for member in members
        ]

        def wholly_inside(spans: Sequence[Span], closes: int) -> float:
            return self.held(
                [each for each in spans if closes - width <= each.begin <= each.end <= closes], closes
            )

        for end in ends:
            yield from if_likely_to_bind(
                [wholly_inside(each, end) for each in added],
                [self.hours - wholly_inside(each, end) for each in fixed],
            )

    def prepare(self, context: Context) -> None:
        spans = [[s for s in self.spans(each, self.of) if s.rate] for each in self.number_items(context)]
        self.first_span, table = stacked(spans, float, 4)
        self.most, self.width = (self.hours + TOLERANCE) * HOUR, float(minutes(self.within_hours))
        self.table = table
        self.item_minutes = sums_by_item(self.first_span, table[:, RATE] * (table[:, END] - table[:, BEGIN]))
        self.fixed_minutes = self.fixed_sums(self.item_minutes)
        self.rows = np.zeros(self.most_rows(self.first_span), dtype=np.int64)

    def allows(self, roster: Roster, line: Line) -> bool:
        total = self.fixed_minutes[line.member]
        for seat in line.seats:
            total += self.item_minutes[self.item_of_seat[seat]]
        if total <= self.most:
            return True
        # `total` holds the spans from `oldest` to the newest, each in full.
        table, total, oldest, count = self.table, 0.0, 0, 0
        for at in range(self.gather(line)):
            item = self.order[at]
            for row in range(self.first_span[item], self.first_span[item + 1]):
                self.rows[count] = row
                count += 1
                begin, end, rate = table[row, BEGIN], table[row, END], table[row, RATE]
                total += rate * (end - begin)
                gone = 0.0
                while True:
                    old = self.rows[oldest]
                    leaves = table[old, BEGIN] + table[old, SLACK] + self.width
                    if leaves >= end:
                        break
                    if self.is_own[item] and leaves > begin and total - rate * (end - leaves) > self.most:
                        return False
                    length = table[old, END] - table[old, BEGIN]
                    if leaves + length > end:
                        gone = table[old, RATE] * (end - leaves)
                        break
                    total -= table[old, RATE] * length
                    oldest += 1
                if self.is_own[item] and total - gone > self.most:
                    return False
        return True
