"""Notices a plugin that the loop has called, and that does not return."""

import ctypes
import time

from rosterx._base.errors import PluginError
from rosterx._engine.run import Run
from rosterx._engine.walk import Walk
from rosterx._plugins.kinds import Plugin
from rosterx._plugins.queries import is_built_in


class StuckError(PluginError):
    """A plugin does not return."""


class Watch:
    """Ask it often, from another thread than the search's."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self._seen: dict[Walk, tuple[tuple[int, int], float]] = {}

    def stuck(self, seconds: float) -> Walk | None:
        """A walk that has been inside one step, and now in a plugin from outside, for so long."""
        now = time.perf_counter()
        inside = {
            walk: (walk.engine.progress.step, walk.engine.calling) for walk in self.run.walks if walk.thread
        }
        self._seen = {
            walk: earlier if (earlier := self._seen.get(walk)) and earlier[0] == place else (place, now)
            for walk, place in inside.items()
        }
        for walk, ((_, slot), since) in self._seen.items():
            if now - since > seconds and slot and not is_built_in(walk.wiring.slots[slot][0].component):
                return walk
        return None


def complaint(walk: Walk, seconds: float) -> str:
    owner, method = walk.wiring.slots[walk.engine.calling]
    return _silence(owner.component, method, seconds)


def unreturned(plugin: Plugin, method: str, seconds: float) -> str:
    return f"{_silence(plugin, method, seconds)}. Look for a loop that cannot end."


def _silence(plugin: Plugin, method: str, seconds: float) -> str:
    return f"The {plugin.kind} '{plugin.name}' has not returned from one call of {method} in {seconds:g} s"


def give_up(walk: Walk, seconds: float) -> PluginError:
    """Plain Python is made to end. Compiled code cannot be, and runs on until the process does."""
    owner, method = walk.wiring.slots[walk.engine.calling]
    error = StuckError(unreturned(owner.component, method, seconds))
    break_off(walk.thread)
    return error


def break_off(thread: int | None) -> None:
    """With an exception that a plugin's `except Exception` lets through."""
    if thread:
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(SystemExit))
