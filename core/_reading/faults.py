"""Collects what is wrong with the input, so that the user sees all of it at once."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rosterx._base.errors import InputError

SHOWN_PER_COLUMN = 15
SHOWN = 60


class Faults:
    def __init__(self) -> None:
        self.count = 0
        self._seen: set[str] = set()
        self._kept: dict[str, list[tuple[int, str]]] = {}
        self._per_column: Counter[tuple[str, str]] = Counter()

    def add(self, message: str, *, file: str = "", row: int = 0, column: str = "") -> None:
        """Record a fault. One column that is wrong throughout must not crowd out the others."""
        # A row that operates on several dates is read once for each.
        if message in self._seen:
            return
        self._seen.add(message)
        self.count += 1
        self._per_column[file, column] += 1
        if self._per_column[file, column] <= SHOWN_PER_COLUMN:
            self._kept.setdefault(file, []).append((row, message))

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Record an error that ends the reading of one table, and go on to the next."""
        try:
            yield
        except InputError as error:
            self.add(str(error), file=str(error))

    def raise_any(self) -> None:
        if not self.count:
            return
        in_order = (sorted(kept, key=lambda fault: fault[0]) for kept in self._kept.values())
        lines = [message for kept in in_order for _, message in kept][:SHOWN]
        if self.count == 1:
            raise InputError(lines[0])
        if self.count > len(lines):
            lines.append(f"... and {self.count - len(lines):,} more.")
        raise InputError("\n  ".join([f"{self.count:,} faults in the input:", *lines]))


def some(names: Sequence[str], most: int = 5) -> str:
    """The first few names, and how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def quoted(value: object) -> str:
    text = str(value).replace("\n", " ")
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
