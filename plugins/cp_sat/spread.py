"""Fairness in whole numbers: the objective itself, measured finely enough for a proof to count."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ortools.sat.python import cp_model

import rosterx
from rosterx import Assignment, Load
from rosterx.plugins.cp_sat.model import Model

_MEASURES = ("workload", "perdiem")
_SHARE_PRECISION = 2**26
_WEIGHT_PRECISION = 1000
_FINE = 10**7
"""Steps in the largest pairing's load."""


class Term(NamedTuple):
    expression: cp_model.LinearExpr | int
    at_start: int


def _measures(model: Model) -> list[tuple[str, float, int]]:
    """The name, largest value and weight of each measure that counts."""
    instance = model.task.instance
    largest = instance.largest_workload or 1.0, instance.largest_perdiem or 1.0
    weights = [round(_WEIGHT_PRECISION * each) for each in model.task.objective.emphasis]
    return [each for each in zip(_MEASURES, largest, weights, strict=True) if each[2]]


def minimise_deviation(model: Model) -> None:
    """The weighted roots of the sums of squares, which are the SDs but for a constant. For the whole crew."""
    all_filled, measures, terms = model.keep_cover(), _measures(model), []
    loads = rosterx.check(model.task.instance, model.start).fairness.members.values()
    score = sum(
        weight * math.hypot(*(_excess(load, name) for load in loads)) / largest
        for name, largest, weight in measures
    )
    # No roster as good as the start has a root, or one member's excess, beyond this.
    reach = 1.001 * score / min(weight for *_, weight in measures) + 0.001
    steps = min(_FINE, 2**30 / (reach * math.sqrt(len(loads) + 1)))
    limit = math.ceil(reach * steps) + 100
    model.exact &= steps >= _FINE / 10 and all(
        (_WEIGHT_PRECISION * each).is_integer() for each in model.task.objective.emphasis
    )
    for name, largest, weight in measures:
        excesses = [
            _variable(model, each, -limit, limit)
            for each in _excesses(model, name, steps / largest, all_filled)
        ]
        squares = [_square(model, each, limit) for each in excesses]
        root = model.cp.new_int_var(0, limit, "")
        at_start = math.isqrt(sum(each.at_start for each in squares)) + 1
        model.cp.add_hint(root, at_start)
        model.cp.add(
            _square(model, Term(root, at_start), limit).expression >= sum(each.expression for each in squares)
        )
        terms.append(weight * root)
    model.cp.minimize(sum(terms))


def _excess(load: Load, name: str) -> float:
    return float(getattr(load, name) - getattr(load, f"{name}_share"))


def _variable(model: Model, term: Term, low: int, high: int) -> Term:
    variable = model.cp.new_int_var(low, high, "")
    model.cp.add(variable == term.expression)
    model.cp.add_hint(variable, term.at_start)
    return Term(variable, term.at_start)


def _square(model: Model, term: Term, limit: int) -> Term:
    square = model.cp.new_int_var(0, limit**2, "")
    model.cp.add_multiplication_equality(square, [term.expression, term.expression])
    model.cp.add_hint(square, term.at_start**2)
    return Term(square, term.at_start**2)


def _excesses(model: Model, name: str, scale: float, all_filled: bool) -> Iterator[Term]:
    pools: defaultdict[tuple[str, str], dict[str, Term]] = defaultdict(dict)
    most, seen = 0, set()
    for member, options in model.choices.items():
        prior = round(getattr(member, f"prior_{name}") * scale)
        loads = {
            Assignment(pairing.id, member.id): round(getattr(pairing, name) * scale) for pairing, _ in options
        }
        flown = cp_model.LinearExpr.weighted_sum([model.flies[each] for each in loads], list(loads.values()))
        pools[member.base, member.rank][member.id] = Term(
            flown + prior, prior + sum(load for each, load in loads.items() if each in model.start)
        )
        for (pairing, rank), load in zip(options, loads.values(), strict=True):
            most += 0 if (pairing.id, rank) in seen else load * dict(pairing.needs)[rank]
            seen.add((pairing.id, rank))
        most += abs(prior)
    totals_are_fixed = all_filled and len(pools) == 1
    for totals in pools.values():
        whole = Term(
            sum(each.expression for each in totals.values()), sum(each.at_start for each in totals.values())
        )
        if not totals_are_fixed:
            whole = _variable(model, whole, -most, most)
        for crew, total in totals.items():
            fraction = model.task.share_fractions[crew]
            fixed = round(fraction * whole.at_start)
            share = Term(fixed, fixed) if totals_are_fixed else _share(model, fraction, whole, most)
            yield Term(total.expression - share.expression, total.at_start - share.at_start)


def _share(model: Model, fraction: float, whole: Term, most: int) -> Term:
    """`fraction` of a total that can vary, rounded down."""
    numerator, share = round(fraction * _SHARE_PRECISION), model.cp.new_int_var(-most, most, "")
    model.cp.add_linear_constraint(
        numerator * whole.expression - _SHARE_PRECISION * share, 0, _SHARE_PRECISION - 1
    )
    at_start = numerator * whole.at_start // _SHARE_PRECISION
    model.cp.add_hint(share, at_start)
    return Term(share, at_start)
