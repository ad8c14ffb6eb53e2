"""Spares a rule from working out the same about a pairing for each of its seats, ranks and members."""

from collections.abc import Callable, Hashable
from dataclasses import fields
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any, TypeVar

from rosterx import Pairing

T = TypeVar("T")

_MOST_PAIRINGS, _MOST_QUESTIONS = 2**15, 64


def remembered(method: Callable[[Pairing], T]) -> Callable[[Pairing], T]:
    """For a method whose answer hangs on nothing but the rule's parameters and the pairing.

    Copies of a rule share the answers, which nobody may change. Ask anew after changing a parameter.
    """
    rule, function = method.__self__, method.__func__  # type: ignore[attr-defined]
    if not (parameters_of := _parameters(rule.__class__)):
        return method
    known = _answers(function, parameters_of(rule))

    def answer(pairing: Pairing) -> T:
        if (found := known.get(id(pairing))) is None:
            if len(known) >= _MOST_PAIRINGS:
                known.clear()
            # The pairing is kept, so that no other object takes its id.
            found = known[id(pairing)] = pairing, method(pairing)
        return found[1]

    return answer


@cache
def _parameters(kind: Any) -> Callable[[object], Hashable] | None:
    """None for a subclass from outside, which may have state of its own."""
    built_in = kind.__module__.startswith(f"{__package__}.")
    return attrgetter("__class__", *(each.name for each in fields(kind))) if built_in else None


@lru_cache(maxsize=_MOST_QUESTIONS)
def _answers(function: object, parameters: Hashable) -> dict[int, tuple[Pairing, Any]]:
    return {}
