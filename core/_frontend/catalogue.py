"""Describes the plugins on offer."""

from contextlib import suppress
from typing import Any

from rosterx._base.errors import RosterxError
from rosterx._plugins.hooks import HOOK_BY_KIND
from rosterx._plugins.kinds import Component, Rule, is_compiled
from rosterx._plugins.parameters import REQUIRED, parameters_of
from rosterx._plugins.registry import Entry
from rosterx._plugins.techniques import Technique
from rosterx._solving.choice import choose

PLUGIN_KINDS = [kind for kind in HOOK_BY_KIND if kind != "instance"]


def describe_plugin(entry: Entry) -> dict[str, Any]:
    return {
        "kind": entry.kind,
        "name": entry.name,
        "package": entry.package,
        "version": entry.version,
        "compiled": _runs_compiled(entry.item),
        "summary": (entry.item.__doc__ or "").strip().partition("\n")[0],
        "parameters": [
            {
                "name": each.name,
                "default": None if each.default is REQUIRED else str(each.default),
                "allowed": each.expected,
                "help": each.help,
            }
            for each in parameters_of(entry.item)
        ],
    }


def _runs_compiled(plugin: Any) -> bool | None:
    """None for a plugin that the search loop never calls."""
    if issubclass(plugin, Technique):
        with suppress(RosterxError):
            method = choose(plugin).method
            return method.is_compiled(()) if method else None
    never_called = issubclass(plugin, Rule) and plugin.allows is Rule.allows
    return is_compiled(plugin) if issubclass(plugin, Component) and not never_called else None
