"""One run, packed so that a process on another machine can do it with no disk in common."""

import dataclasses
import io
import pickle
import secrets
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import cloudpickle

from rosterx._base.errors import InputError, RosterxError, describe_exception
from rosterx._base.version import VERSION
from rosterx._model.instance import Instance
from rosterx._plugins.kinds import Plugin
from rosterx._plugins.registry import registry
from rosterx._study import identity
from rosterx._study.outcomes import solved
from rosterx._study.plan import Plan
from rosterx._study.records import Run, Slot

_THIS_PROCESS = secrets.token_hex()
_setting_up = threading.Lock()


@dataclass(frozen=True)
class PluginFile:
    path: str
    module: str
    source: bytes


@dataclass(frozen=True, kw_only=True)
class Job:
    slot: Slot
    arguments: bytes
    """The pickled keyword arguments of `solve`. They can be unpickled only once `files` are loaded."""
    files: tuple[PluginFile, ...]
    packages: dict[str, str]
    origin: str


def solve_arguments(plan: Plan, slot: Slot) -> dict[str, Any]:
    design, entrant = plan.design, plan.entrants[slot.plugin, slot.setting]
    return {
        **entrant.arguments,
        "iterations": design.iterations,
        "time_limit": design.time_limit,
        "workers": design.workers,
        "seed": slot.seed,
    }


def perform(slot: Slot, prepare: Callable[[], tuple[Instance, dict[str, Any]]]) -> Run:
    """Solve. Whatever goes wrong is recorded, so that the study goes on."""
    try:
        return solved(slot, *prepare())
    except (Exception, SystemExit) as error:
        return Run(
            slot=slot, error=str(error) if isinstance(error, RosterxError) else describe_exception(error)
        )


def pack(plan: Plan, slots: Iterable[Slot]) -> tuple[list[Job], dict[str, bytes]]:
    """The jobs, and each instance by name, pickled once for all the jobs that share it."""
    files = tuple(
        PluginFile(str(path), _module_of(path), path.read_bytes())
        for path in registry().files
        if path.is_file()
    )
    jobs, instances = [], {}
    for slot in slots:
        instance, entrant = plan.instances[slot.instance], plan.entrants[slot.plugin, slot.setting]
        parts = entrant.parts
        if slot.instance not in instances:
            instances[slot.instance] = _pickled(instance, instance.rules)
        job = Job(
            slot=slot,
            arguments=_pickled(solve_arguments(plan, slot), parts),
            files=files,
            packages=identity.packages_of([*parts, *instance.rules]),
            origin=_THIS_PROCESS,
        )
        jobs.append(job)
    return jobs, instances


def _module_of(path: Path) -> str:
    loaded = (name for name in list(sys.modules) if name.startswith("rosterx_file_"))
    return next(name for name in loaded if sys.modules[name].__file__ == str(path))


def _missing() -> object:
    return dataclasses.MISSING


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, value: object) -> Any:
        # A class sent by value brings its fields, whose mark for "no default" is known by identity.
        return (_missing, ()) if value is dataclasses.MISSING else super().reducer_override(value)


def _pickled(value: object, plugins: Iterable[Plugin]) -> bytes:
    """Plugins that no package or loaded file offers go by value, since a worker could not import them."""
    offered = {getattr(entry.item, "__module__", "") for entry in registry().entries}
    names = {type(plugin).__module__ for plugin in plugins} - offered
    modules = [sys.modules[name] for name in names & sys.modules.keys() if not name.startswith("rosterx")]
    file = io.BytesIO()
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        _Pickler(file).dump(value)
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(f"A plugin cannot be sent to another process ({error}). Use jobs=1.") from None
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)
    return file.getvalue()


def perform_packed(job: Job, instance: bytes) -> Run:
    def unpack() -> tuple[Instance, dict[str, Any]]:
        if job.origin != _THIS_PROCESS:
            with _setting_up:
                _load_files(job.files)
            _require_packages(job.packages)
        return pickle.loads(instance), pickle.loads(job.arguments)

    return perform(job.slot, unpack)


def _require_packages(wanted: dict[str, str]) -> None:
    here = {entry.package: entry.version for entry in registry().entries} | {"rosterx": VERSION}
    for package, version in wanted.items():
        if here.get(package) != version:
            found = here.get(package, "none")
            raise RosterxError(f"The study uses {package} {version}, but its worker has {found}.")


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="rosterx-")


@lru_cache(maxsize=1)
def _load_files(files: tuple[PluginFile, ...]) -> None:
    """Give this worker the study's plugin files, and none that an earlier study left."""
    registry.cache_clear()
    for file in files:
        path = Path(file.path)
        if identity.file_digests([path]).get(path.name) != identity.sha256(file.source):
            path = Path(_scratch().name, file.module, "plugin.py").resolve()
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(file.source)
        registry().load_file(path)
        sys.modules[file.module] = sys.modules[_module_of(path)]
