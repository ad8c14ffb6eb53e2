"""Spares a rule from working out the same about a pairing for each of its seats, ranks and members."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import fields
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar

from rosterx import Pairing

T = TypeVar("T")

_MOST_PAIRINGS, _MOST_QUESTIONS = 2**16, 64


class _Memory:
    def __init__(self) -> None:
        self.answers: dict[Hashable, dict[int, Any]] = {}
        """By question, and by the pairing's identity."""
        self.kept: dict[int, Pairing] = {}
        """So that no other object takes the identity of one."""


_memory = _Memory()


def remembered(
    method: Callable[[Pairing], T], pairings: Sequence[Pairing], ignoring: tuple[str, ...] = ()
) -> list[T]:
    """The answers of a method that hangs on nothing but the pairing and the rule's parameters.

    Rules that differ only in the parameters that it is `ignoring` share the answers, which nobody may change.
    """
    global _memory
    rule, memory = method.__self__, _memory  # type: ignore[attr-defined]
    if not (parameters_of := _parameters(rule.__class__, ignoring)):
        return list(map(method, pairings))
    asked = method.__func__, parameters_of(rule)  # type: ignore[attr-defined]
    answers = memory.answers.get(asked) or memory.answers.setdefault(asked, {})
    try:
        return list(map(answers.__getitem__, map(id, pairings)))
    except KeyError:
        if len(memory.kept) > _MOST_PAIRINGS or len(memory.answers) > _MOST_QUESTIONS:
            _memory = _Memory()
    for pairing in pairings:
        if id(pairing) not in answers:
            memory.kept[id(pairing)] = pairing
            answers[id(pairing)] = method(pairing)
    return list(map(answers.__getitem__, map(id, pairings)))


@cache
def _parameters(kind: Any, ignoring: tuple[str, ...]) -> Callable[[object], Hashable] | None:
    """None for a subclass from outside, which may have state of its own."""
    if not kind.__module__.startswith(f"{__package__}."):
        return None
    return attrgetter("__class__", *(each.name for each in fields(kind) if each.name not in ignoring))
