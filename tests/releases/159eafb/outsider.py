"""A plugin of each kind, as an outsider wrote it for release 159eafb. Never edit this to make a test pass."""

import numpy as np

import rosterx
from rosterx import NOBODY, Breach, compiled, hookimpl, parameter


@compiled
class Offload(rosterx.Neighborhood):
    """Gives a seat to somebody who is free, or trades it."""

    tries: int = parameter(3, help="how many takers to ask", low=1)

    def propose(self, roster, move, random):
        seat = random.below(roster.seat_count)
        holder = roster.holder(seat)
        for _ in range(self.tries):
            taker = random.below(roster.crew_count)
            move.give(seat, taker)
            if holder not in (NOBODY, taker) and len(roster.line(taker)) > 0 and random.uniform() < 0.5:
                move.give(random.choice(roster.line(taker)), holder)
            move.next_candidate()


class Deluge(rosterx.Acceptance):
    """Takes anything near the best."""

    margin: float = 0.01

    def threshold(self, search, random):
        return max(search.current, search.best * (1 + self.margin * (1 - search.progress)))


@compiled
class Trips(rosterx.Objective):
    """Evens out the number of pairings, from running counts."""

    def prepare(self, context):
        self.counts = np.zeros(len(context.members))
        self.total = 0.0

    def value(self, roster):
        self.total = 0.0
        for member in range(roster.crew_count):
            self.counts[member] = len(roster.line(member))
            self.total += self.counts[member] ** 2
        return self.total

    def predict(self, roster, change):
        total = self.total
        for member in change.members:
            count = self.counts[member]
            for at in range(len(change.seats)):
                count += int(change.receivers[at] == member) - int(roster.holder(change.seats[at]) == member)
            total += count**2 - self.counts[member] ** 2
        return total

    def applied(self, roster, change):
        self.value(roster)


@compiled
class FewLong(rosterx.Rule):
    """Says only yes or no. Its parameters have names that a later base class might want."""

    most: int = 2
    section: str = "4.1"
    source: str = "the agreement"

    def prepare(self, context):
        self.is_long = np.array([each.last_day - each.first_day >= 2 for each in context.pairings])

    def allows(self, roster, line):
        count = 0
        for seat in line.seats:
            count += self.is_long[seat]
        return count <= self.most


class Cap(rosterx.Rule):
    """Explains itself, and asks for rest."""

    hours: float

    @property
    def label(self):
        return f"cap of {self.hours:g} h"

    def notes(self, instance):
        yield f"The cap holds for {len(instance.crew)} crew."

    def rest_minutes(self, pairing):
        return 30 if pairing.last_duty_minutes else 0

    def allows(self, roster, line):
        return sum(sum(roster.block_by_day(seat)) for seat in line.seats) <= self.hours

    def hours_left(self, member, line):
        return self.hours - sum(pairing.block_hours for pairing in line)

    def breaches(self, member, line):
        if (left := self.hours_left(member, line)) < -1e-9:
            yield Breach(
                crew=member.id,
                rule=self.label,
                first_day=line[0].first_day,
                last_day=line[-1].last_day,
                pairings=tuple(pairing.id for pairing in line),
                message="too much flying",
                amount=-left,
                unit="hours",
            )


class Flood(rosterx.Technique):
    """Offloads under a deluge."""

    def recipe(self):
        return rosterx.Recipe(
            neighborhoods=[Offload(tries=2), "swap"], weights=[2, 1], acceptance="deluge", iterations=20
        )


class Drop(rosterx.Solver):
    """Reports its start without the last assignment."""

    def solve(self, task):
        pairing, crew = task.start[0]
        assert (
            task.seat_for(task.instance.member_by_id[crew], task.instance.pairing_by_id[pairing]) is not None
        )
        assert task.share_fractions[crew] > 0
        assert not task.stopped()
        task.report(task.start[:-1])
        return False


class Diary(rosterx.Format):
    """When each assignment begins."""

    name = "diary.csv"

    def check(self, instance):
        if not instance.pairings:
            raise rosterx.InputError("nothing to list")

    def render(self, result):
        instance = result.instance
        return rosterx.csv_bytes(
            (crew, pairing, instance.time_label(instance.pairing_by_id[pairing].start))
            for pairing, crew in result.assignments
        )


PAIR = rosterx.BundledInstance(
    name="pair",
    description="Two day trips.",
    credit="Made up.",
    arguments={
        "source": [{"pairing": name, "day": 1, "days": 1, "block_hours": 5} for name in "AB"],
        "crew": 2,
        "rules": "thesis",
    },
)


@hookimpl
def rosterx_neighborhoods():
    return [Offload]


@hookimpl
def rosterx_acceptances():
    return [Deluge]


@hookimpl
def rosterx_objectives():
    return [Trips]


@hookimpl
def rosterx_rules():
    return [FewLong, Cap]


@hookimpl
def rosterx_techniques():
    return [Flood, Drop]


@hookimpl
def rosterx_formats():
    return [Diary]


@hookimpl
def rosterx_instances():
    return [PAIR]
