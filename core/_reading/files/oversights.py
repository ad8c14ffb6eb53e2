"""What calamine does not tell of a sheet, and which is looked up in the file itself."""

from dataclasses import dataclass, field

from rosterx._reading.notation.cells import Merge

# Calamine rounds a time to the millisecond, and so shows anything between this and one day as 00:00.
ALMOST_A_DAY = 1 - 1e-8


@dataclass
class Oversights:
    """Cells are given as row and column, from 0."""

    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    """Calamine gives these as blank or as 0."""
    whole_days: list[tuple[int, int]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
