"""Makes many records at once."""

from collections.abc import Sequence
from dataclasses import fields, make_dataclass
from functools import cache
from typing import Any, TypeVar

T = TypeVar("T")


def from_columns(record: type[T], **columns: Sequence[Any]) -> list[T]:
    """Instances of a frozen dataclass with slots, from a column for each of its fields.

    Its own `__init__` takes a detour for each field. So each is filled in as a twin that is not frozen.
    """
    twin, finish = _twin(record), getattr(record, "__post_init__", None)  # type: ignore[arg-type]
    made = []
    for each in map(twin, *(columns[field.name] for field in fields(twin))):
        each.__class__ = record
        if finish:
            finish(each)
        made.append(each)
    return made


@cache
def _twin(record: Any) -> Any:
    names = [each.name for each in fields(record)]
    return make_dataclass(record.__name__, names, bases=record.__bases__, slots=True, eq=False, repr=False)
