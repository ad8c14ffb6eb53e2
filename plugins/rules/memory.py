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
    """All answers about one pairing lie together, since rule after rule asks about the same line."""

    def __init__(self) -> None:
        self.questions: dict[Hashable, object] = {}
        self.answers: dict[int, dict[object, Any]] = {}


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
    question = memory.questions.get(asked) or memory.questions.setdefault(asked, object())
    answers, found = memory.answers, []
    try:
        return [answers[id(each)][question] for each in pairings]
    except KeyError:
        if len(answers) > _MOST_PAIRINGS or len(memory.questions) > _MOST_QUESTIONS:
            _memory = _Memory()
    for pairing in pairings:
        # The pairing is kept, so that no other object takes its id.
        known = answers.get(id(pairing)) or answers.setdefault(id(pairing), {None: pairing})
        if question not in known:
            known[question] = method(pairing)
        found.append(known[question])
    return found


@cache
def _parameters(kind: Any, ignoring: tuple[str, ...]) -> Callable[[object], Hashable] | None:
    """None for a subclass from outside, which may have state of its own."""
    if not kind.__module__.startswith(f"{__package__}."):
        return None
    return attrgetter("__class__", *(each.name for each in fields(kind) if each.name not in ignoring))
