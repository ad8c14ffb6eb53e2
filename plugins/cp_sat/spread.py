"""Fairness in whole numbers: the objective itself, and how far rounding can have moved it."""

import math
import sys
from collections import defaultdict
from collections.abc import Collection, Iterator
from fractions import Fraction
from typing import NamedTuple

from ortools.sat.python import cp_model

import rosterx
from rosterx import Assignment, Member, Task
from rosterx.plugins.cp_sat.model import Model, Seat

_MOST_SQUARES = 2**60
"""For one measure. CP-SAT wants the ranges of all variables together to fit in 64 bits."""
_MOST_LOAD = 2**44
_ROUNDING = 8 * sys.float_info.epsilon
_UNDERFLOW = 1e-160
_PART_OF_SCORE, _PART_OF_PAIRING = 1e-6, 1e-4


class Term(NamedTuple):
    expression: cp_model.LinearExpr | int
    at_start: int
    error: float = 0.0
    """The most that it differs from the true value, in any roster."""


def _measures(task: Task) -> list[tuple[str, float]]:
    """Each measure that counts, and what a unit of it weighs."""
    largest = task.instance.largest_workload or 1.0, task.instance.largest_perdiem or 1.0
    each = zip(("workload", "perdiem"), task.objective.emphasis, largest, strict=True)
    return [(name, weight / unit) for name, weight, unit in each if weight]


class Score:
    """A roster's weighted roots of the sums of squares, which are the SDs but for a constant."""

    def __init__(self, task: Task, assignments: Collection[Assignment]) -> None:
        loads = rosterx.check(task.instance, assignments).fairness.members.values()
        self.value, self.noise, self.perfectly_even = 0.0, 0.0, True
        for name, weight in _measures(task):
            pairs = [(getattr(load, name), getattr(load, f"{name}_share")) for load in loads]
            root = math.hypot(*(total - share for total, share in pairs))
            noise = math.hypot(*(_ROUNDING * (total + share) + _UNDERFLOW for total, share in pairs))
            smallest = min([1.0, *filter(None, (getattr(each, name) for each in task.instance.pairings))])
            self.value += weight * root
            self.noise += weight * noise
            self.perfectly_even &= root <= noise <= _PART_OF_SCORE * smallest

    def meets(self, bound: float) -> bool:
        # Uneven priors can swell the score until whole pairings are lost in a millionth of it.
        allowed = min(_PART_OF_SCORE * self.value, _PART_OF_PAIRING)
        return self.perfectly_even or self.value + 2 * self.noise - bound <= allowed


class Deviation:
    """Makes a model of the whole crew minimise the score, in the finest steps that 64 bits allow."""

    def __init__(self, model: Model, start: Score) -> None:
        self.model, self.all_filled = model, model.keep_cover()
        instance, measures = model.task.instance, [(name, Fraction(w)) for name, w in _measures(model.task)]
        load = sum(
            weight * Fraction(getattr(pairing, name)) * count
            for name, weight in measures
            for pairing in instance.pairings
            for _, count in pairing.needs
        )
        # No roster as good as the start has a root, or one member's excess, beyond this.
        reach = Fraction(start.value) + 2 * Fraction(start.noise)
        longest_root = math.isqrt(_MOST_SQUARES // (len(instance.crew) + 1))
        self.steps = 1 / max(reach / longest_root, Fraction(load) / _MOST_LOAD)
        self.error, roots = 0.0, []
        for name, weight in measures:
            excesses = list(self._excesses(name, weight * self.steps))
            # The root is rounded up by less than a step.
            error = math.hypot(*(each.error for each in excesses)) + 1
            roots.append(self._root(excesses, math.ceil(reach * self.steps) + math.ceil(error) + 1))
            self.error += error
        model.cp.minimize(sum(roots))

    def bound(self, least: float) -> float:
        """The score that no roster beats, if the model's objective cannot go below `least`."""
        return float(Fraction(least - self.error) / self.steps)

    def _excesses(self, name: str, scale: Fraction) -> Iterator[Term]:
        """Priors cancel in exact fractions, so the model holds only what they differ by."""
        model, pairings = self.model, self.model.task.instance.pairing_by_id
        pools: defaultdict[tuple[str, str], list[Member]] = defaultdict(list)
        takers: defaultdict[Seat, list[Assignment]] = defaultdict(list)
        for member, options in model.choices.items():
            pools[member.base, member.rank].append(member)
            for pairing, rank in options:
                takers[pairing.id, rank].append(Assignment(pairing.id, member.id))
        loads = {each.id: scale * Fraction(getattr(each, name)) for each in pairings.values()}
        for members in pools.values():
            priors = {each.id: scale * Fraction(getattr(each, f"prior_{name}")) for each in members}
            fixed, varying = sum(priors.values()), []
            for (pairing_id, rank), every in takers.items():
                ours, count = (
                    [each for each in every if each.crew in priors],
                    dict(pairings[pairing_id].needs)[rank],
                )
                if self.all_filled and ours == every:
                    fixed += count * loads[pairing_id]
                elif ours:
                    varying.append((loads[pairing_id], self._filled(ours, count), count))
            for member in members:
                fraction = Fraction(model.task.share_fractions[member.id])
                own = [Assignment(pairing.id, member.id) for pairing, _ in model.choices[member]]
                yield _rounded(
                    priors[member.id] - fraction * fixed,
                    [(loads[each.pairing], Term(model.flies[each], each in model.start), 1) for each in own]
                    + [(-fraction * load, filled, count) for load, filled, count in varying],
                )

    def _filled(self, takers: list[Assignment], count: int) -> Term:
        flown = cp_model.LinearExpr.sum([self.model.flies[each] for each in takers])
        return self._variable(Term(flown, sum(each in self.model.start for each in takers)), 0, count)

    def _root(self, excesses: list[Term], limit: int) -> cp_model.IntVar:
        cp = self.model.cp
        squares = [self._square(self._variable(each, -limit, limit), limit) for each in excesses]
        root, at_start = cp.new_int_var(0, limit, ""), math.isqrt(sum(each.at_start for each in squares)) + 1
        cp.add_hint(root, at_start)
        cp.add(
            self._square(Term(root, at_start), limit).expression >= sum(each.expression for each in squares)
        )
        return root

    def _variable(self, term: Term, low: int, high: int) -> Term:
        variable = self.model.cp.new_int_var(low, high, "")
        self.model.cp.add(variable == term.expression)
        self.model.cp.add_hint(variable, term.at_start)
        return Term(variable, term.at_start)

    def _square(self, term: Term, limit: int) -> Term:
        square = self.model.cp.new_int_var(0, limit**2, "")
        self.model.cp.add_multiplication_equality(square, [term.expression, term.expression])
        self.model.cp.add_hint(square, term.at_start**2)
        return Term(square, term.at_start**2)


def _rounded(constant: Fraction, parts: list[tuple[Fraction, Term, int]]) -> Term:
    """The constant plus each factor times its term, which runs from 0 to the number given."""
    factors = [round(factor) for factor, _, _ in parts]
    slips = [float(round(factor) - factor) * most for factor, _, most in parts]
    extremes = sum(slip for slip in slips if slip > 0), sum(slip for slip in slips if slip < 0)
    return Term(
        cp_model.LinearExpr.weighted_sum([term.expression for _, term, _ in parts], factors)
        + round(constant),
        sum(round(factor) * term.at_start for factor, term, _ in parts) + round(constant),
        max(abs(float(round(constant) - constant) + each) for each in extremes),
    )
