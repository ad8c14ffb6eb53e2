"""The best way to share out two members' pairings between them, found exactly."""

import math

import numpy as np

from rosterx import Context, Move, Neighborhood, Random, Roster, compiled, parameter
from rosterx.plugins.search.simple_moves import other_member

TINY = 1e-12


@compiled
class Redivide(Neighborhood):
    """Finds the most even legal split of two members' lines."""

    knots: int = parameter(8, help="the most groups of pairings to try in every combination", low=1, high=16)
    tries: int = parameter(1, low=1)
    ptries: int = parameter(1, low=1)
    offers: int = parameter(1, low=1)

    def prepare(self, context: Context) -> None:
        roster = context.roster
        self.workload_emphasis = context.objective.emphasis[0] / roster.largest_workload
        self.perdiem_emphasis = context.objective.emphasis[1] / roster.largest_perdiem
        self.seats = np.zeros(roster.seat_count, dtype=np.int64)
        self.knot_first = np.zeros(roster.seat_count, dtype=np.int64)
        self.knot_end = np.zeros(roster.seat_count, dtype=np.int64)
        self.knot_workload = np.zeros(roster.seat_count)
        self.knot_perdiem = np.zeros(roster.seat_count)
        self.workload_gap = np.zeros(2**self.knots)
        self.perdiem_gap = np.zeros(2**self.knots)

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        per_workload = math.sqrt(
            self.workload_emphasis / (roster.workload_sd + TINY * roster.largest_workload)
        )
        per_perdiem = math.sqrt(self.perdiem_emphasis / (roster.perdiem_sd + TINY * roster.largest_perdiem))
        first, far = 0, -1.0
        for _ in range(self.tries):
            m = random.below(roster.crew_count)
            d = (roster.workload_excess(m) * per_workload) ** 2 + (
                roster.perdiem_excess(m) * per_perdiem
            ) ** 2
            if d > far:
                first, far = m, d
        second, far = 0, -math.inf
        for _ in range(self.ptries):
            m = other_member(roster, first, random)
            d = -(
                roster.workload_excess(m) * roster.workload_excess(first) * per_workload**2
                + roster.perdiem_excess(m) * roster.perdiem_excess(first) * per_perdiem**2
            )
            if d > far:
                second, far = m, d
        if first == second:
            return
        count = self.find_knots(roster, first, second)
        while count > self.knots:
            count -= 1
            self.copy_knot(count, random.below(count + 1))
        if count == 0:
            return
        workload_gap, perdiem_gap = self.workload_gap, self.perdiem_gap
        workload_gap[0] = (roster.workload_excess(first) - roster.workload_excess(second)) * per_workload
        perdiem_gap[0] = (roster.perdiem_excess(first) - roster.perdiem_excess(second)) * per_perdiem
        w, p = workload_gap[0], perdiem_gap[0]
        for knot in range(count):
            w -= 2 * self.knot_workload[knot] * per_workload
            p -= 2 * self.knot_perdiem[knot] * per_perdiem
        if count > 1 and abs(w + workload_gap[0]) + abs(p + perdiem_gap[0]) < 1e-6:
            count -= 1
        best, least = 0, math.inf
        for knot in range(count):
            w, p = 2 * self.knot_workload[knot] * per_workload, 2 * self.knot_perdiem[knot] * per_perdiem
            half = 1 << knot
            for subset in range(half):
                a, b = workload_gap[subset] - w, perdiem_gap[subset] - p
                workload_gap[half + subset], perdiem_gap[half + subset] = a, b
                if a * a + b * b < least:
                    best, least = half + subset, a * a + b * b
        for knot in range(count):
            if best >> knot & 1:
                for seat in self.seats[self.knot_first[knot] : self.knot_end[knot]]:
                    move.give(seat, first + second - roster.holder(seat))

    def copy_knot(self, source: int, target: int) -> None:
        self.knot_first[target], self.knot_end[target] = self.knot_first[source], self.knot_end[source]
        self.knot_workload[target], self.knot_perdiem[target] = (
            self.knot_workload[source],
            self.knot_perdiem[source],
        )

    def find_knots(self, roster: Roster, first: int, second: int) -> int:
        own, theirs = roster.line(first), roster.line(second)
        i = j = count = 0
        closes, movable = -(2**62), False
        for at in range(len(own) + len(theirs)):
            is_own = j == len(theirs) or (i < len(own) and roster.start(own[i]) <= roster.start(theirs[j]))
            seat = own[i] if is_own else theirs[j]
            i, j = i + is_own, j + (not is_own)
            if roster.start(seat) >= closes:
                count += movable
                self.knot_first[count], self.knot_workload[count], self.knot_perdiem[count] = at, 0.0, 0.0
                movable = True
            closes = max(closes, roster.ready(seat))
            movable = movable and not roster.pinned(seat) and roster.suits(second if is_own else first, seat)
            sign = 1.0 if is_own else -1.0
            self.seats[at], self.knot_end[count] = seat, at + 1
            self.knot_workload[count] += sign * roster.workload(seat)
            self.knot_perdiem[count] += sign * roster.perdiem(seat)
        return count + movable
