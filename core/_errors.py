"""The errors that rosterx raises on purpose."""

import difflib
from collections.abc import Iterable


class RosterxError(Exception):
    """A fault whose message is meant for the user."""


class InputError(RosterxError, ValueError):
    """A file, option or parameter cannot be used."""


class PluginError(RosterxError):
    """A plugin failed to load or compile, raised, or broke its contract."""


def unknown_name(what: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a mistyped name, with the nearest ones."""
    names = sorted(set(known))
    by_lower_case = {each.lower(): each for each in names}
    near = [by_lower_case[each] for each in difflib.get_close_matches(name.lower(), by_lower_case, 3, 0.5)]
    hint = f" Did you mean {' or '.join(near)}?" if near else ""
    listing = f" Known: {', '.join(names) or 'none'}." if len(names) <= 20 else ""
    return InputError(f"Unknown {what} '{name}'.{hint}{listing}")
