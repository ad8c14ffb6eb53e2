"""Spares a rule from working out the same about a pairing for each of its seats, ranks and members."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import fields
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any, TypeVar

from rosterx import Pairing

T = TypeVar("T")

_MOST_PAIRINGS, _MOST_QUESTIONS = 2**16, 64


def remembered(
    method: Callable[[Pairing], T], pairings: Sequence[Pairing], ignoring: tuple[str, ...] = ()
) -> list[T]:
    """The answers of a method that hangs on nothing but the pairing and the rule's parameters.

    Rules that differ only in the parameters that it is `ignoring` share the answers, which nobody may change.
    """
    rule = method.__self__  # type: ignore[attr-defined]
    if not (parameters_of := _parameters(rule.__class__, ignoring)):
        return list(map(method, pairings))
    known, kept = _answers(method.__func__, parameters_of(rule))  # type: ignore[attr-defined]
    try:
        return list(map(known.__getitem__, map(id, pairings)))
    except KeyError:
        answers = []
    for pairing in pairings:
        if (key := id(pairing)) not in known:
            # The pairing is kept, so that no other object takes its id.
            kept.append(pairing)
            known[key] = method(pairing)
        answers.append(known[key])
    if len(kept) > _MOST_PAIRINGS:
        _answers.cache_clear()
    return answers


@cache
def _parameters(kind: Any, ignoring: tuple[str, ...]) -> Callable[[object], Hashable] | None:
    """None for a subclass from outside, which may have state of its own."""
    if not kind.__module__.startswith(f"{__package__}."):
        return None
    return attrgetter("__class__", *(each.name for each in fields(kind) if each.name not in ignoring))


@lru_cache(maxsize=_MOST_QUESTIONS)
def _answers(function: object, parameters: Hashable) -> tuple[dict[int, Any], list[Pairing]]:
    return {}, []
