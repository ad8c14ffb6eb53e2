"""Digests of all that a run depends on, so that a saved run is reused only while it still holds."""

import hashlib
import json
import platform
import secrets
import sys
from collections.abc import Iterable
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

from rosterx._base.version import VERSION
from rosterx._engine.numba.sources import Sources, members_of
from rosterx._model.instance import Instance
from rosterx._plugins.kinds import Plugin
from rosterx._plugins.registry import registry
from rosterx._storing.instance_json import instance_to_dict

_PLAIN = (bool, int, float, str, type(None))


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def digest(content: Any) -> str:
    return sha256(json.dumps(content, sort_keys=True).encode())


def instance_digest(instance: Instance) -> str:
    """Of the problem itself, whatever it is called."""
    content = instance_to_dict(instance, in_full=True)
    return digest({key: content[key] for key in content.keys() - {"name", "notes", "rules_name"}})


def file_digests(paths: Iterable[str | Path]) -> dict[str, str]:
    digests: dict[str, str] = {}
    for path in map(Path, paths):
        name = f"{path.parent.name}/{path.name}" if path.name in digests else path.name
        with suppress(OSError):
            digests[name] = sha256(path.read_bytes())
    return digests


def plugins_digest(plugins: Iterable[Plugin]) -> str:
    """Of the plugins' source and parameters."""
    return digest(
        [
            [_class_digest(type(plugin)), {name: _value(each) for name, each in plugin.parameters.items()}]
            for plugin in plugins
        ]
    )


def _value(value: Any) -> Any:
    import joblib

    if isinstance(value, _PLAIN):
        return value
    if isinstance(value, Plugin):
        return plugins_digest([value])
    try:
        return joblib.hash(value), Sources([value]).digest
    except Exception:
        # What cannot be told apart from another value is never taken for the same.
        return secrets.token_hex()


def _class_digest(owner: type) -> str:
    """The files show helpers and constants; the loaded code shows callees, and a notebook has no file."""
    own = [base for base in owner.__mro__ if base.__module__ not in (Plugin.__module__, "builtins")]
    methods = [getattr(member, "fget", member) for member in members_of(owner).values()]
    constants = [
        (name, repr(value))
        for base in own
        for name, value in vars(base).items()
        if isinstance(value, (*_PLAIN, tuple)) and not name.startswith("__")
    ]
    files = sorted({path for base in own for path in _source_files(base.__module__)})
    return digest([Sources(methods, owner).digest, constants, file_digests(files)])


def _source_files(module_name: str) -> list[Path]:
    """A lone module's file, or all the files of the package that it lies in."""
    file = getattr(sys.modules.get(module_name), "__file__", None)
    if not file:
        return []
    folder = Path(file).parent
    return list(folder.rglob("*.py")) if (folder / "__init__.py").exists() else [Path(file)]


def packages_of(plugins: Iterable[Plugin]) -> dict[str, str]:
    """The versions of rosterx and of the installed packages that offer these plugins."""
    classes = {type(plugin) for plugin in plugins}
    offering = [entry for entry in registry().entries if isinstance(entry.item, type) and entry.version]
    found = {entry.package: entry.version for entry in offering if entry.item in classes}
    return found | {"rosterx": VERSION}


def library_versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for name in ("numba", "numpy", "scipy", "ortools"):
        with suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    return versions


def machine() -> str:
    """The kind of computer, without its name."""
    processor = platform.processor()
    with suppress(OSError, StopIteration), open("/proc/cpuinfo") as lines:
        processor = next(line for line in lines if line.startswith("model name")).partition(":")[2].strip()
    return ", ".join(filter(None, [processor, f"{platform.system()} {platform.machine()}"]))
