"""Finds a plugin's methods that are meant to replace its kind's, but are spelt differently."""

import difflib
from collections.abc import Iterator
from types import CodeType, FunctionType

from rosterx._plugins.kinds import Plugin

_LIKENESS = 0.8


def _methods(owner: type) -> dict[str, FunctionType]:
    members = {name: getattr(each, "fget", each) for name, each in vars(owner).items()}
    return {name: each for name, each in members.items() if isinstance(each, FunctionType)}


def _names_used(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_used(constant)


def misspellings(plugin: Plugin) -> Iterator[str]:
    """A clause for each method that nothing calls, and whose name is like that of one left undefined.

    Inherited ones are passed over, as they may be there for another subclass.
    """
    offered: set[str] = set()
    defined: set[str] = set()
    called: set[str] = set()
    for owner in type(plugin).__mro__:
        methods = _methods(owner)
        (offered if owner.__module__.startswith("rosterx._plugins.") else defined).update(methods)
        called.update(name for each in methods.values() for name in _names_used(each.__code__))
    for name in sorted(_methods(type(plugin)).keys() - offered - called):
        near = difflib.get_close_matches(name.lower(), offered - defined, 1, _LIKENESS)
        if near and not name.startswith("_"):
            yield f"defines `{name}`, which is never called. Did you mean {near[0]}?"
