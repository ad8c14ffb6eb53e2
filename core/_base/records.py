"""Makes many records at once."""

from collections import deque
from collections.abc import Sequence
from dataclasses import fields
from itertools import repeat
from typing import Any, TypeVar

T = TypeVar("T")


def from_columns(record: type[T], **columns: Sequence[Any]) -> list[T]:
    """Instances of a frozen dataclass with slots, from a column for each of its fields.

    Its own `__init__` takes a detour for each field, which is a tenth of the time to read a large table.
    """
    names = [each.name for each in fields(record)]  # type: ignore[arg-type]
    made = list(map(object.__new__, repeat(record, len(columns[names[0]]))))
    for name in names:
        deque(map(getattr(record, name).__set__, made, columns[name]), maxlen=0)
    return made
