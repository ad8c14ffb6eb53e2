"""Random draws that are the same in every release, and a check on what they are asked for."""

import numbers
import random
from collections.abc import Sequence
from typing import Any, TypeVar

from rosterx import InputError

T = TypeVar("T")


class Draws:
    def __init__(self, seed: int) -> None:
        require_whole("seed", seed, 0, 2**63 - 1)
        # Of Random's methods, only random() is promised never to change.
        self._fraction = random.Random(int(seed)).random

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self._fraction()

    def whole(self, low: int, high: int) -> int:
        """Both ends are included."""
        return low + int(self.between(0, high - low + 1))

    def one_of(self, choices: Sequence[T]) -> T:
        return choices[self.whole(0, len(choices) - 1)]

    def chance(self, probability: float) -> bool:
        return self._fraction() < probability


def require_whole(name: str, value: Any, low: int, high: int) -> None:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not low <= int(value) <= high:
        raise InputError(f"The {name} must be a whole number from {low} to {high:,}, not {value!r}.")


def for_haul(haul: str, choices: dict[str, T]) -> T:
    if haul not in choices:
        raise InputError(f"The haul must be short, mixed or long, not {haul!r}.")
    return choices[haul]
