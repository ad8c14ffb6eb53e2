"""How finely a figure is known, and so when a bound proves a roster optimal."""

import math
import sys
from fractions import Fraction

import numpy as np

from rosterx._model.fairness import scale, spread_of
from rosterx._model.result import Result
from rosterx._plugins.views.struct import Floats

ROUNDING = 8 * sys.float_info.epsilon
"""More than the relative error of a few operations."""
_UNDERFLOW = 1e-160
"""The square of anything smaller is lost."""
_PART_OF_FIGURE = 1e-6
_PART_OF_PAIRING = 1e-4
_FINEST_GRID = 6000
"""Covers hundredths, minutes, and either cut pro rata by up to six days."""


class Precision:
    def __init__(self, result: Result, figure: str) -> None:
        instance = result.instance
        self.reached: float = getattr(result.fairness.overall, figure)
        units = [spread_of(instance, len(instance.crew), *squares) for squares in ((1, 0), (0, 1))]
        self.slopes: list[float] = [getattr(each, figure) for each in units]
        """The figure is these times the roots of the sums of squares of workload and of per diem."""
        counted = [each for each in zip(("workload", "perdiem"), self.slopes, strict=True) if each[1]]
        self.noise = sum(slope * _noise(result, name) for name, slope in counted)
        """How far rounding can move the figure of a roster with these seats. It grows with the priors."""
        self._largest = max(slope * scale(getattr(instance, f"largest_{name}")) for name, slope in counted)
        loads = (slope * getattr(each, name) for name, slope in counted for each in instance.pairings)
        self._smallest = min([1.0, *filter(None, loads)])

    def closes(self, bound: float) -> bool:
        # Uneven priors can swell the figure until whole pairings are lost in a millionth of it.
        allowed = min(_PART_OF_FIGURE * self.reached, _PART_OF_PAIRING * self._largest)
        perfectly_even = self.reached <= self.noise <= _PART_OF_FIGURE * self._smallest
        return perfectly_even or self.reached + self.noise - bound <= allowed < math.inf


def _noise(result: Result, name: str) -> float:
    instance, loads = result.instance, result.fairness.members
    shares = np.array([getattr(loads[member.id], f"{name}_share") for member in instance.crew])
    priors = np.array([getattr(member, f"prior_{name}") for member in instance.crew])
    # A line is added up a pairing at a time, and each addition rounds.
    adding = len(instance.pairings) * sys.float_info.epsilon * np.abs(shares - priors)
    return math.hypot(*(ROUNDING * (shares + priors) + adding + _UNDERFLOW).tolist())


def grid_of(values: Floats) -> float:
    """The largest step that every value is all but a multiple of, or 0 if none is found."""
    fractions = {
        value: Fraction(value).limit_denominator(_FINEST_GRID) for value in np.unique(values).tolist()
    }
    if any(abs(value - fraction) > 1e-12 * value for value, fraction in fractions.items()):
        return 0.0
    denominator = math.lcm(*(fraction.denominator for fraction in fractions.values()))
    return math.gcd(*(int(fraction * denominator) for fraction in fractions.values())) / denominator
