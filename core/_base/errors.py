"""The errors that rosterx raises on purpose."""

import difflib
import math
import numbers
import traceback
from collections.abc import Iterable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any


class RosterxError(Exception):
    """A fault whose message is meant for the user."""


class InputError(RosterxError, ValueError):
    """A file, option or parameter cannot be used."""


class PluginError(RosterxError):
    """A plugin failed to load or compile, raised, or broke its contract."""


def require_seconds(what: str, value: object) -> None:
    if not (isinstance(value, numbers.Real) and 0 < float(value) < math.inf):
        raise InputError(f"{what} must be a number of seconds above 0, not {value!r}.")


def require_whole(name: str, value: object, low: int, high: int) -> None:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not low <= int(value) <= high:
        raise InputError(f"The {name} must be a whole number from {low} to {high:,}, not {value!r}.")


def unknown_name(what: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a mistyped name, with the nearest ones."""
    names = sorted(set(known))
    by_lower_case = {each.lower(): each for each in names}
    near = [by_lower_case[each] for each in difflib.get_close_matches(name.lower(), by_lower_case, 3, 0.5)]
    hint = f" Did you mean {' or '.join(near)}?" if near else ""
    listing = f" Known: {', '.join(names) or 'none'}." if len(names) <= 20 else ""
    return InputError(f"Unknown {what} '{name}'.{hint}{listing}")


def describe_exception(error: BaseException) -> str:
    """The exception and the last line that raised it outside rosterx's core and the libraries under it."""
    text = f"{type(error).__name__}: {error}"
    ours = str(Path(__file__).parent.parent)
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith((ours, "<frozen"))
        and Path(frame.filename).parent != Path(traceback.__file__).parent
        and not {"numba", "numpy", "pluggy", "importlib"} & set(Path(frame.filename).parts)
    ]
    return f"{text} ({frames[-1].filename}, line {frames[-1].lineno})" if frames else text


class _Blame:
    """A class, which is quicker to enter than a generator: an audit does so for every rule and member."""

    def __init__(self, plugin: Any, hint: str) -> None:
        self.plugin, self.hint = plugin, hint

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if kind and isinstance(error, Exception | SystemExit) and not isinstance(error, RosterxError):
            raise PluginError(
                f"The {self.plugin.kind} '{self.plugin.name}' failed: {describe_exception(error)}{self.hint}"
            ) from error


def blame(plugin: Any, hint: str = "") -> AbstractContextManager[None]:
    """Report whatever a plugin's code raises in the plugin's name."""
    return _Blame(plugin, hint)
