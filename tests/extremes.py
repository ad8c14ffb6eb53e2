"""Tiny instances whose loads and priors span all that the reader accepts."""

import math
import random
from dataclasses import replace
from fractions import Fraction

from rosterx import Member
from rosterx._model.fairness import lines_of, pools_of, share_fractions

from builders import instance, trip

FIGURES = {"both": "total_sd", "workload": "workload_sd", "perdiem": "perdiem_sd"}


def _loads(draw, count):
    unit = draw.choice([1, 1, 1, 0.01, 1 / 7, 1e-13, 1e-7, 1e6, 1e13, 1e-100])
    small = [draw.choice([draw.randint(1, 9), draw.randint(1, 90), draw.uniform(0, 9)]) for _ in range(count)]
    huge = 10.0 ** draw.randint(3, 14)
    whole = [float(draw.randint(1, 9)) for _ in range(count)]
    shapes = [small, small, whole, [huge, huge, *whole[2:]], [huge + each for each in whole], [0.0] * count]
    return unit, [min(unit * each, 1e15) for each in draw.choice(shapes)]


def _priors(draw, unit, count):
    huge = draw.choice([unit, unit, 1]) * 10.0 ** draw.randint(2, 15)
    small = [unit * draw.randint(0, 9) for _ in range(count)]
    shapes = [[0.0] * count, small, [huge + each for each in small], [huge, *small[1:]]]
    return [min(each, 1e15) for each in draw.choice(shapes)]


def extreme_case(seed):
    draw = random.Random(seed)
    pairing_count, crew_count = draw.randint(4, 5), draw.randint(2, 3)
    (workload_unit, workloads), (perdiem_unit, perdiems) = (_loads(draw, pairing_count) for _ in range(2))
    pairings = [
        trip(at, draw.randrange(9), workload=workload, perdiem=perdiem)
        for at, (workload, perdiem) in enumerate(zip(workloads, perdiems, strict=True))
    ]
    priors = zip(*(_priors(draw, unit, crew_count) for unit in (workload_unit, perdiem_unit)), strict=True)
    ftes = draw.choice([[1.0], [1.0], [1.0, 0.8, 0.5]])
    crew = [
        Member(id=f"c{at}", fte=draw.choice(ftes), prior_workload=workload, prior_perdiem=perdiem)
        for at, (workload, perdiem) in enumerate(priors)
    ]
    if draw.random() < 0.2:
        crew.append(replace(crew[0], id="other", rank="other"))
    return instance(pairings, crew)


def exact_figure(case, roster, figure):
    """With no rounding in any total or share, however large the priors."""
    lines, fractions, sds = lines_of(case, roster), share_fractions(case), {}
    for name in "workload", "perdiem":
        squares, largest = 0, getattr(case, f"largest_{name}") or 1.0
        for pool in pools_of(case):
            totals = {
                member.id: sum(Fraction(getattr(each, name)) for each in lines[member.id])
                + Fraction(getattr(member, f"prior_{name}"))
                for member in pool
            }
            whole = sum(totals.values()) / sum(Fraction(fractions[each]) for each in totals)
            squares += sum((total - whole * Fraction(fractions[each])) ** 2 for each, total in totals.items())
        root = Fraction(math.isqrt(int(squares * 4**1000 / (len(case.crew) - 1))), 2**1000)
        sds[f"{name}_sd"] = float(root)
        sds["total_sd"] = sds.get("total_sd", 0.0) + float(root) / largest
    return sds[figure]


def assert_truly_optimal(result, rosters, figure):
    """To a millionth of the figure, and a sliver of a pairing. Only the last bits may stand for 0."""
    case = result.instance
    least = min(exact_figure(case, each, figure) for each in rosters)
    reached = exact_figure(case, result.assignments, figure)
    largest = 1.0 if figure == "total_sd" else getattr(case, f"largest_{figure[:-3]}")
    if reached > 1e-14 * largest:
        assert reached - least <= min(1e-6 * reached, 1e-4 * largest)
