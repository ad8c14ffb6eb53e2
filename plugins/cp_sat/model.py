"""The CP-SAT model of a group of crew: a Boolean for each member and pairing that suit each other."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from ortools.sat.python import cp_model

from rosterx import Assignment, Member, Pairing, Task
from rosterx.plugins.rules.windows import TOLERANCE, WindowRule

Choices = Mapping[Member, Sequence[tuple[Pairing, str]]]
"""For each member, the pairings that they could fly, in time order, and the rank of their seat."""

_UNITS_AN_HOUR = 60 * 2520 * 100
"""Minutes, hundredths of an hour, and their shares over up to ten days are all whole numbers of these."""


class Model:
    def __init__(self, task: Task, choices: Choices, start: Collection[Assignment]) -> None:
        self.task, self.choices, self.start, self.cp = task, choices, start, cp_model.CpModel()
        self.flies = {
            Assignment(pairing.id, member.id): self.cp.new_bool_var("")
            for member, options in choices.items()
            for pairing, _ in options
        }
        self.exact = True
        """False once rounding has made a limit stricter than it is."""
        takers = defaultdict(list)
        for member, options in choices.items():
            line = [(pairing, self.flies[Assignment(pairing.id, member.id)]) for pairing, _ in options]
            self._forbid_clashes(line)
            for rule in task.instance.rules:
                if isinstance(rule, WindowRule):
                    self._limit_windows(rule, member, line)
            for (pairing, rank), (_, flies) in zip(options, line, strict=True):
                takers[pairing.id, rank].append(flies)
        self._seats = [
            (each, dict(task.instance.pairing_by_id[name].needs)[rank])
            for (name, rank), each in takers.items()
        ]
        self.seat_count = sum(count for _, count in self._seats)
        for each, count in self._seats:
            self.cp.add(sum(each) <= count)
        for pin in task.instance.pins:
            if pin in self.flies:
                self.cp.add(self.flies[pin] == 1)
        for assignment, flies in self.flies.items():
            self.cp.add_hint(flies, assignment in start)

    def _forbid_clashes(self, line: Sequence[tuple[Pairing, cp_model.IntVar]]) -> None:
        """One constraint for each maximal set of pairings that all overlap."""
        away: list[tuple[int, cp_model.IntVar]] = []
        for pairing, flies in line:
            if any(ready <= pairing.start for ready, _ in away):
                self.cp.add_at_most_one(each for _, each in away)
                away = [each for each in away if each[0] > pairing.start]
            rest = max([0, *(rule.rest_minutes(pairing) for rule in self.task.instance.rules)])
            away.append((pairing.end + rest, flies))
        self.cp.add_at_most_one(each for _, each in away)

    def _units(self, amount: float) -> int:
        units = math.ceil(amount * _UNITS_AN_HOUR - 1e-3)
        self.exact = self.exact and abs(units - amount * _UNITS_AN_HOUR) < 1e-3
        return units

    def _limit_windows(
        self, rule: WindowRule, member: Member, line: Sequence[tuple[Pairing, cp_model.IntVar]]
    ) -> None:
        past = rule.by_day(member.history)
        by_day = defaultdict(list)
        for pairing, flies in line:
            for day, amount in rule.by_day([pairing]).items():
                by_day[day].append((flies, self._units(amount)))
        touching = {day: [flies for flies, _ in terms] for day, terms in by_day.items()}
        if rule.counts_a_day_once:
            worked_at_start = rule.by_day(each for each, _ in line if (each.id, member.id) in self.start)
            for day, each in touching.items():
                worked = self.cp.new_bool_var("")
                self.cp.add_max_equality(worked, each)
                self.cp.add_hint(worked, day in worked_at_start)
                by_day[day] = [] if day in past else [(worked, _UNITS_AN_HOUR)]
        days = sorted(by_day)
        for last in days:
            carried = sum(amount for day, amount in past.items() if last - rule.days < day <= last)
            if not past and last < days[-1] and days[days.index(last) + 1] - rule.days < days[0]:
                # The next window holds all that this one does.
                continue
            terms = [term for day in days if last - rule.days < day <= last for term in by_day[day]]
            room = math.floor((rule.limit + TOLERANCE - carried) * _UNITS_AN_HOUR)
            if room < 0:
                # History alone overfills this window, so nothing may be added on its last day.
                self.cp.add(sum(touching[last]) == 0)
            elif terms:
                unit = math.gcd(*(units for _, units in terms)) or 1
                flown = cp_model.LinearExpr.weighted_sum(
                    [each for each, _ in terms], [units // unit for _, units in terms]
                )
                self.cp.add(flown <= room // unit)

    def maximise_cover(self) -> None:
        self.cp.maximize(cp_model.LinearExpr.sum(list(self.flies.values())))

    def keep_cover(self) -> bool:
        """Require as many seats to be filled as at the start. Returns whether that is all of them."""
        covered = sum(each in self.start for each in self.flies)
        if covered < self.seat_count:
            self.cp.add(cp_model.LinearExpr.sum(list(self.flies.values())) >= covered)
            return False
        for each, count in self._seats:
            self.cp.add(sum(each) == count)
        return True
