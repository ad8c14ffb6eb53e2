"""Which windows of a limit are worth stating as sums, for `Rule.budgets`."""

from collections.abc import Iterator, Sequence

from rosterx.plugins.rules.measures import TOLERANCE

Budget = tuple[Sequence[float], Sequence[float]]

_BEYOND_SHARE = 2
"""A limit is likely to bind if it stops somebody from doing so many times an even share."""


def closings(length: int, period: int) -> list[int]:
    """Where the period's first and last window close, if a window covers most of it."""
    return sorted({min(length, period), period}) if 2 * length > period else []


def if_likely_to_bind(uses: Sequence[float], left: Sequence[float]) -> Iterator[Budget]:
    """A window that is full already breaks no rule until a line adds to it, so no room is below 0."""
    rooms = [max(each, 0.0) + 2 * TOLERANCE for each in left]
    if rooms and _BEYOND_SHARE * sum(uses) / len(rooms) > min(rooms):
        yield uses, rooms
