"""Finds plugins by entry point or in a named file, and looks them up by name."""

import hashlib
import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from types import ModuleType
from typing import Any

import pluggy

from rosterx._base.errors import InputError, PluginError, describe_exception, unknown_name
from rosterx._plugins import hooks
from rosterx._plugins.kinds import BundledInstance, Plugin
from rosterx._plugins.parameters import build, split_spec

SWITCH_OFF_VARIABLE = "ROSTERX_NO_PLUGINS"

# Those of the first release. A later built-in gives way to an outside plugin of its name, which may be older.
FIRST_NAMES = {
    *("anneal", "ascending", "block_limit", "both", "climb", "cooling", "cover", "cp-sat", "csv"),
    *("days_off", "descending", "direct", "duty_limit", "eject", "exchange", "high-distribution"),
    *("hill-climbing", "html", "ics", "json", "late-acceptance", "no-worse", "open-seats", "perdiem"),
    *("range", "rebalance", "redivide", "relocate", "rest", "restore", "revise", "swap", "weighted"),
    *("workload", "xlsx"),
    *("TA84M", "example-air"),
}


@dataclass(frozen=True)
class Entry:
    """A plugin class or bundled instance, and where it came from."""

    kind: str
    name: str
    item: Any
    package: str
    version: str


@dataclass(frozen=True)
class Failure:
    """A plugin module that could not be loaded."""

    name: str
    package: str
    reason: str

    def __str__(self) -> str:
        return f"Plugin '{self.name}' of {self.package} failed to load: {self.reason}"


class Registry:
    def __init__(self, outside: bool = True) -> None:
        self.entries: list[Entry] = []
        self.failures: list[Failure] = []
        self.files: list[Path] = []
        for point in sorted(metadata.entry_points(group="rosterx"), key=lambda each: each.value):
            package, version = (point.dist.name, point.dist.version) if point.dist else (point.module, "")
            if outside or package == "rosterx":
                try:
                    self.entries += _offered(point.load(), package, version)
                except (Exception, SystemExit) as error:
                    self.failures.append(Failure(point.name, package, describe_exception(error)))

    def load_file(self, file: str | os.PathLike[str]) -> list[Entry]:
        """Add the plugins of one Python file, in place of those it gave before."""
        path = Path(file).resolve()
        try:
            source = path.read_bytes()
        except OSError as error:
            raise InputError(f"Cannot read the plugin file {file}: {error.strerror}.") from None
        module = ModuleType(f"rosterx_file_{hashlib.sha256(bytes(path)).hexdigest()[:12]}")
        module.__file__ = str(path)
        sys.modules[module.__name__] = module
        try:
            # Not imported: Python's bytecode cache misses an edit that keeps the file's size and second.
            exec(compile(source, path, "exec", dont_inherit=True), vars(module))
            found = _offered(module, str(path), "") or _defined(module, str(path))
        except (Exception, SystemExit) as error:
            raise PluginError(
                f"The plugin file {file} failed to load: {describe_exception(error)}"
            ) from error
        if not found:
            raise PluginError(f"The plugin file {file} defines no plugin class.")
        self.entries = [entry for entry in self.entries if entry.package != str(path)] + found
        self.files = [*(each for each in self.files if each != path), path]
        return found

    def names(self, kind: str) -> list[str]:
        return sorted({entry.name for entry in self.entries if entry.kind == kind})

    def kinds_of(self, spec: Any, among: Sequence[str]) -> list[str]:
        """The kinds that have a plugin of this name, or the kind of this class or object. Never none."""
        if not isinstance(spec, str):
            return [spec.kind if getattr(spec, "kind", None) in among else among[0]]
        name = split_spec(spec)[0]
        offered = {entry.kind for entry in self._called(name, among)}
        if kinds := [kind for kind in among if kind in offered]:
            return kinds
        likely = [
            e.name for e in self.entries if e.kind == among[0] or (e.kind in among and e.package != "rosterx")
        ]
        raise self._unknown("plugin", name, likely)

    def _unknown(self, what: str, name: str, known: Sequence[str]) -> InputError:
        return InputError("\n".join([str(unknown_name(what, name, known)), *map(str, self.failures)]))

    def _called(self, name: str, kinds: Sequence[str], built_in: bool = False) -> list[Entry]:
        matches = [entry for entry in self.entries if entry.name == name and entry.kind in kinds]
        if name in FIRST_NAMES:
            return matches
        return [entry for entry in matches if (entry.package == "rosterx") == built_in] or matches

    def find(self, kind: str, name: str, built_in: bool = False) -> Entry:
        """With `built_in`, it is the outside plugin that gives way."""
        matches = self._called(name, [kind], built_in)
        if len(matches) > 1:
            owners = " and ".join(f"{entry.package} ({_qualified(entry.item)})" for entry in matches)
            raise PluginError(f"The {kind} '{name}' is offered by both {owners}. Rename or remove one.")
        if not matches:
            raise self._unknown(kind, name, self.names(kind))
        return matches[0]

    def make(self, kind: str, spec: Any) -> Any:
        """A plugin object from `name:key=value,...`, a plugin class, or an object made already."""
        if isinstance(spec, str):
            name, values = split_spec(spec)
            return build(self.find(kind, name).item, values)
        if getattr(spec, "kind", None) != kind:
            raise InputError(f"Expected the name of a {kind} or a {kind} plugin, not {spec!r}.")
        return build(spec, {}) if isinstance(spec, type) else spec


def _qualified(item: Any) -> str:
    return f"{item.__module__}.{item.__qualname__}" if isinstance(item, type) else item.name


def _is_plugin_class(item: object) -> bool:
    return isinstance(item, type) and issubclass(item, Plugin) and hasattr(item, "kind")


def _offered(module: object, package: str, version: str) -> list[Entry]:
    # A manager for each module, so that one that raises cannot take the others' plugins with it.
    manager = pluggy.PluginManager("rosterx")
    manager.add_hookspecs(hooks)
    manager.register(module)
    manager.check_pending()
    entries = []
    for kind, hook in hooks.HOOK_BY_KIND.items():
        for item in (item for items in getattr(manager.hook, hook)() for item in items):
            if not (_is_plugin_class(item) or isinstance(item, BundledInstance)) or item.kind != kind:
                raise TypeError(f"{hook} must return {kind} classes, not {item!r}")
            entries.append(Entry(kind, item.name, item, package, version))
    return entries


def _defined(module: ModuleType, package: str) -> list[Entry]:
    return [
        Entry(item.kind, item.name, item, package, "")
        for name, item in vars(module).items()
        if _is_plugin_class(item) and item.__module__ == module.__name__ and not name.startswith("_")
    ]


@cache
def registry() -> Registry:
    """The plugins of this process."""
    return Registry(outside=os.environ.get(SWITCH_OFF_VARIABLE, "") in ("", "0"))


def load_plugins(file: str | os.PathLike[str]) -> None:
    """Make the plugins in one Python file available by name, as if they were installed."""
    registry().load_file(file)
