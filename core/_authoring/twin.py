"""A plain Python twin of a plugin, whose every call is watched."""

import copy
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import wraps
from types import FunctionType
from typing import Any, NamedTuple, TypeVar

import numpy as np

from rosterx._base.errors import RosterxError
from rosterx._plugins.kinds import Context, LineObjective, Plugin, Rule
from rosterx._plugins.views.roster import Roster
from rosterx._plugins.views.search import Crew, Line
from rosterx._plugins.views.struct import Struct, bytes_of

P = TypeVar("P", bound=Plugin)

_OF_A_MEMBER = {"line", "is_free", "workload_excess", "perdiem_excess"}
_OF_EVERYBODY = {"open_seats", "changed_seats", "workload_sd", "perdiem_sd"}
_ADVICE = {
    "allows": "Judge the line alone. For who flies together, write a CrewRule.",
    "score_line": "Score the line alone. For a score that takes in several, write an Objective.",
    "allows_crew": "Judge `crew.members` alone: it is not asked again when other pairings change.",
}


class Fault(RosterxError):
    """A breach of the plugin contract. The message follows the plugin's name."""


class Call(NamedTuple):
    method: str
    since: float
    thread: int
    judged: Line | Crew | None


@dataclass
class Calls:
    """Those that the twin is in, the innermost last."""

    stack: list[Call] = field(default_factory=list)

    def stuck(self, seconds: float) -> Call | None:
        return next((call for call in self.stack[-1:] if time.perf_counter() - call.since > seconds), None)


class _Blinkered:
    """The roster, less what others hold while one line or one crew is being judged."""

    def __init__(self, roster: Roster, calls: Calls) -> None:
        self._roster, self._calls = roster, calls

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._roster, name)
        call = next((each for each in self._calls.stack if each.judged), None)
        if call is None or name not in {"holder", *_OF_A_MEMBER, *_OF_EVERYBODY}:
            return found
        advice = _ADVICE.get(call.method, "")
        fault = Fault(f"looks at what others hold, by `roster.{name}` in `{call.method}`. {advice}")
        if name in _OF_EVERYBODY or not isinstance(line := call.judged, Line):
            raise fault

        def ask(*numbers: int, **named: int) -> Any:
            asked = numbers[0] if numbers else named["seat" if name == "holder" else "member"]
            if asked not in (line.seats if name == "holder" else [line.member]):
                raise fault
            return found(*numbers, **named)

        return ask


def _contents(struct: Struct) -> Iterator[bytes]:
    yield bytes_of(struct)
    for value in vars(struct).values():
        if isinstance(value, np.ndarray):
            yield value.tobytes()
        elif isinstance(value, Struct):
            yield from _contents(value)


def _guarded(method: Callable[..., Any], name: str, calls: Calls) -> Callable[..., Any]:
    @wraps(method)
    def guarded(self: Plugin, *arguments: Any, **named: Any) -> Any:
        first = arguments[0] if arguments else None
        roster = first.roster if isinstance(first, Context) else first
        if not isinstance(roster, Roster):
            roster = None
        elif isinstance(self, Rule | LineObjective):
            seen: Any = _Blinkered(roster, calls)
            arguments = replace(first, roster=seen) if isinstance(first, Context) else seen, *arguments[1:]
        before = roster and list(_contents(roster))
        judged = next((each for each in arguments if isinstance(each, Line | Crew)), None)
        calls.stack.append(Call(name, time.perf_counter(), threading.get_ident(), judged))
        try:
            value = method(self, *arguments, **named)
            # A generator does its work only as it is read.
            value = list(value) if isinstance(value, Iterator) and name != "propose" else value
        finally:
            calls.stack.pop()
        if roster and list(_contents(roster)) != before:
            raise Fault(f"changed the roster's state in `{name}`. The view is only for reading.")
        return value

    return guarded


def watched(subject: P, calls: Calls) -> P:
    owner, guarded = type(subject), {}
    for base in (each for each in owner.__mro__ if each.__module__.startswith("rosterx._plugins.")):
        for name, default in vars(base).items():
            is_method = isinstance(default, FunctionType) and not name.startswith("_")
            if is_method and isinstance(own := getattr(owner, name), FunctionType) and own is not default:
                guarded[name] = _guarded(own, name, calls)
    twin = copy.copy(subject)
    twin.__class__ = type(
        owner.__name__, (owner,), {"name": owner.name, "__module__": owner.__module__, **guarded}
    )
    return twin
