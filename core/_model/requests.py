"""What crew ask for."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

WAYS_TO_AWARD = frozenset({"fair-share", "seniority", "points"})


@dataclass(frozen=True, slots=True, kw_only=True)
class Conditions:
    """All must hold. An empty one is no condition, and of several values any will do."""

    dates: tuple[int, ...] = ()
    """Days, from 0."""
    weekdays: tuple[int, ...] = ()
    """Monday is 0."""
    pairing: tuple[str, ...] = ()
    flight: tuple[str, ...] = ()
    layover: tuple[str, ...] = ()
    days: tuple[int, ...] = ()
    """How many calendar days the pairing touches."""
    report_before: int | None = None
    """In minutes from midnight at the base, as are the three below. The minute itself is left out."""
    report_after: int | None = None
    release_before: int | None = None
    release_after: int | None = None
    columns: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """(header, values), of the pairings' own columns."""


class Request(NamedTuple):
    """One wish of one member."""

    crew: str
    wish: Literal["off", "fly", "avoid"]
    conditions: Conditions
    points: float = 1.0
