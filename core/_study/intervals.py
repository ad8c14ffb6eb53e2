"""Confidence intervals that assume nothing about how the values are distributed."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeVar

T = TypeVar("T")

ALPHA = 0.05
CONFIDENCE = 1 - ALPHA


def median_interval(ordered: Sequence[T], confidence: float = CONFIDENCE) -> tuple[T, T] | None:
    """The innermost two values, as far from each end, that hold the true median with this confidence or more.

    Each value is as likely to lie below the median as above. None if even the extremes will not do.
    """
    count = len(ordered)
    allowed = math.floor(Fraction(1 - confidence) * 2**count / 2)
    outside, ways, misses = 0, 1, 1
    while misses <= allowed:
        ways = ways * (count - outside) // (outside + 1)
        outside, misses = outside + 1, misses + ways
    return (ordered[outside - 1], ordered[-outside]) if outside else None
