"""Settles a convention, the decimal mark or the order of a date, from the values that allow only one."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import TypeVar

T = TypeVar("T")

Readings = Mapping[str, T]
"""What one text would mean under each convention that it is valid in."""


def is_ambiguous(readings: Readings[T]) -> bool:
    return len(set(readings.values())) > 1


def evidence(values: Iterable[Readings[T]]) -> list[str]:
    """The conventions that some value needs, the most needed first."""
    votes = Counter(next(iter(readings)) for readings in values if len(readings) == 1)
    return sorted(votes, key=lambda convention: (-votes[convention], convention))


def settle(values: Iterable[Readings[T]], given: str | None) -> str | None:
    """The convention of these values, if they or the user say.

    The user's option holds for every file, so it gives way in one that plainly follows another
    convention and leaves nothing in doubt.
    """
    values = list(values)
    proven = evidence(values)
    if given and (len(proven) != 1 or any(map(is_ambiguous, values))):
        return given
    return proven[0] if proven else None
