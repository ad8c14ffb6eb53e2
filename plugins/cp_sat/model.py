"""The CP-SAT model of some or all of the crew: a Boolean for each member and pairing that suit each other."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from ortools.sat.python import cp_model

from rosterx import Assignment, Member, Pairing, Task
from rosterx.plugins.rules.measures import TOLERANCE
from rosterx.plugins.rules.windows import WindowRule

Seat = tuple[str, str]
"""A pairing's id and a rank."""
_Options = Sequence[tuple[Pairing, cp_model.IntVar]]

_UNITS_AN_HOUR = 60 * 2520 * 100
"""Minutes, hundredths of an hour, and their shares over up to ten days are all whole numbers of these."""
_MOST_UNITS = 2**40


@dataclass(frozen=True)
class Piece:
    """What one model may change."""

    kept: Mapping[Member, Sequence[Pairing]]
    """The members who take part, each with the pairings that stay theirs."""
    seats: Mapping[Seat, int]
    """How many of each seat they may share out."""
    start: Collection[Assignment]
    """Who holds those seats now."""


class Model:
    def __init__(self, task: Task, piece: Piece) -> None:
        self.task, self.start, self.cp = task, piece.start, cp_model.CpModel()
        self.exact = True
        """False once rounding has made a limit stricter than it is."""
        self.flies: dict[Assignment, cp_model.IntVar] = {}
        self.choices: dict[Member, list[tuple[Pairing, str]]] = {}
        """For each member, the pairings that they could take, in time order, and the rank of their seat."""
        offered = [(task.instance.pairing_by_id[name], rank) for name, rank in piece.seats]
        offered.sort(key=lambda seat: seat[0].start)
        self._ready = {pairing.id: self._rested_at(pairing) for pairing, _ in offered}
        takers = defaultdict(list)
        for member, kept in piece.kept.items():
            busy = [(pairing.start, self._rested_at(pairing)) for pairing in kept]
            self.choices[member], options = [], []
            for pairing, rank in offered:
                clashes = any(start < self._ready[pairing.id] and pairing.start < end for start, end in busy)
                if not clashes and task.seat_for(member, pairing) == rank:
                    flies = self.flies[Assignment(pairing.id, member.id)] = self.cp.new_bool_var("")
                    self.choices[member].append((pairing, rank))
                    takers[pairing.id, rank].append(flies)
                    options.append((pairing, flies))
            self._forbid_clashes(options)
            for rule in task.instance.rules:
                if isinstance(rule, WindowRule):
                    self._limit_windows(rule, member, kept, options)
        self._seats = [(each, piece.seats[seat]) for seat, each in takers.items()]
        for each, count in self._seats:
            self.cp.add(cp_model.LinearExpr.sum(each) <= count)
        for pin in task.instance.pins:
            if pin in self.flies:
                self.cp.add(self.flies[pin] == 1)
        for assignment, flies in self.flies.items():
            self.cp.add_hint(flies, assignment in self.start)

    def _rested_at(self, pairing: Pairing) -> int:
        return pairing.end + max([0, *(rule.rest_minutes(pairing) for rule in self.task.instance.rules)])

    def _forbid_clashes(self, options: _Options) -> None:
        """One constraint for each maximal set of pairings that all overlap."""
        away: list[tuple[int, cp_model.IntVar]] = []
        for pairing, flies in options:
            if any(ready <= pairing.start for ready, _ in away):
                self.cp.add_at_most_one([each for _, each in away])
                away = [each for each in away if each[0] > pairing.start]
            away.append((self._ready[pairing.id], flies))
        self.cp.add_at_most_one([each for _, each in away])

    def _units(self, amount: float) -> int:
        units = math.ceil(amount * _UNITS_AN_HOUR - 1e-3)
        self.exact = self.exact and abs(units - amount * _UNITS_AN_HOUR) < 1e-3
        return units

    def _limit_windows(
        self, rule: WindowRule, member: Member, kept: Sequence[Pairing], options: _Options
    ) -> None:
        fixed = rule.by_slot([*member.history, *kept])
        if sum(fixed.values()) + sum(sum(rule.amounts(pairing)) for pairing, _ in options) <= rule.limit:
            return
        by_day = defaultdict(list)
        for pairing, flies in options:
            for day, amount in enumerate(rule.amounts(pairing), pairing.first_day):
                if amount:
                    by_day[day].append((flies, self._units(amount)))
        touching = {day: [flies for flies, _ in terms] for day, terms in by_day.items()}
        if rule.counts_a_day_once:
            worked_at_start = rule.by_slot(each for each, _ in options if (each.id, member.id) in self.start)
            for day, each in touching.items():
                worked = self.cp.new_bool_var("")
                self.cp.add_max_equality(worked, each)
                self.cp.add_hint(worked, day in worked_at_start)
                by_day[day] = [] if day in fixed else [(worked, _UNITS_AN_HOUR)]
        ends = sorted({*by_day, *(rule.by_slot(kept) if member.history else fixed)})
        for last, following in zip(ends, [*ends[1:], math.inf], strict=False):
            if not member.history and following - rule.length < ends[0]:
                # The next window holds all that this one does.
                continue
            first = last - rule.length + 1
            terms = [term for day, each in by_day.items() if first <= day <= last for term in each]
            if not terms and last not in touching:
                continue
            carried = sum([amount for day, amount in fixed.items() if first <= day <= last])
            room = math.floor((rule.limit + TOLERANCE - carried) * _UNITS_AN_HOUR)
            amounts = [units for _, units in terms]
            if room < 0:
                # History alone overfills this window, so nothing may be added on its last day.
                self.cp.add(sum(touching.get(last, ())) == 0)
            elif sum(amounts) > room:
                self._limit_sum([each for each, _ in terms], amounts, room)

    def _limit_sum(self, chosen: Sequence[cp_model.IntVar], amounts: Sequence[int], room: int) -> None:
        """In small numbers, however large the hours. Any rounding makes the limit stricter."""
        unit = math.gcd(*(each for each in amounts if each <= room)) or room + 1
        if room > _MOST_UNITS:
            unit, self.exact = room // 2**30, False
            room -= unit
        most = room // unit
        sizes = [min(-(-each // unit), most + 1) for each in amounts]
        self.cp.add(cp_model.LinearExpr.weighted_sum(chosen, sizes) <= most)

    def maximise_cover(self) -> None:
        self.cp.maximize(cp_model.LinearExpr.sum(list(self.flies.values())))

    def keep_cover(self) -> bool:
        """Require as many seats to be filled as at the start. Returns whether that is all of them."""
        if len(self.start) < sum(count for _, count in self._seats):
            self.cp.add(cp_model.LinearExpr.sum(list(self.flies.values())) >= len(self.start))
            return False
        for each, count in self._seats:
            self.cp.add(cp_model.LinearExpr.sum(each) == count)
        return True

    def chosen(self, solver: cp_model.CpSolver) -> list[Assignment]:
        return [each for each, flies in self.flies.items() if solver.boolean_value(flies)]
