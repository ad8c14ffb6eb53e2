"""Calls through an address, between the compiled loop and components that are compiled or not."""

from collections.abc import Callable
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])

ENTRY_POINTS: dict[int, Callable[[int], Any]] = {}
"""By its address, how Python reaches a compiled function that takes no views."""


def call(function: int, component: int, views: tuple[Any, ...]) -> None:
    """In compiled code it is a machine-level call."""
    ENTRY_POINTS[function](component)


def call_for_number(function: int, component: int, views: tuple[Any, ...]) -> float:
    raise NotImplementedError("only compiled code can call for a number")


def inlined(function: F) -> F:
    """Have a function of the loop's hot path compiled into each of its callers."""
    vars(function)["is_inlined"] = True
    return function
