"""Reads a TOML study file into the arguments of a study."""

import inspect
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from rosterx._base.errors import unknown_name
from rosterx._base.json_columns import typed
from rosterx._base.toml import reading_toml
from rosterx._checking.rulebook import PRESETS
from rosterx._model.instance import Instance
from rosterx._plugins.registry import registry
from rosterx._reading.load import load
from rosterx._reading.options import is_count
from rosterx._storing.bundle_copy import FILE_ARGUMENTS
from rosterx._study.records import require_known_format

_KEYS: dict[str, Any] = {
    "instances": list[str | dict[str, Any]],
    "plugins": list[str],
    "settings": list[str],
    "seeds": int | list[int],
    "iterations": int,
    "time_limit": float,
    "workers": int,
    "baseline": str,
    "tolerance": float | str,
    "neighborhoods": list[str],
    "add_neighborhoods": list[str],
    "acceptance": str | list[str],
    "selection": str | list[str],
    "construction": str | list[str],
}
_BUDGET = {"iterations", "time_limit"}


def is_study_file(source: object) -> bool:
    return isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".toml"


def read_study(file: str | os.PathLike[str], reading: Mapping[str, Any]) -> dict[str, Any]:
    """The file's keys, with its instances loaded. `reading` overrides their arguments of `load`."""
    path = Path(file)
    with reading_toml(path, "study file") as content:
        require_known_format(content.pop("format", 1), "The study")
        for key in sorted(content.keys() - _KEYS.keys()):
            raise unknown_name("key", key, ["format", *_KEYS])
        study = {key: typed(content, key, _KEYS[key]) for key in ("instances", *content)}
        study["instances"] = [_instance(each, path.parent, reading) for each in study["instances"]]
    return study


def overridden(study: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """A budget that is given replaces the file's whole budget, so that no forgotten limit cuts it short."""
    dropped = _BUDGET if _BUDGET & given.keys() else set()
    return {key: value for key, value in study.items() if key not in dropped} | dict(given)


def _instance(entry: str | dict[str, Any], folder: Path, reading: Mapping[str, Any]) -> Instance:
    arguments: dict[str, Any] = {"source": entry} if isinstance(entry, str) else dict(entry)
    known = [*inspect.signature(load).parameters, "name"]
    for key in sorted(arguments.keys() - set(known)):
        raise unknown_name("key of an instance", key, known)
    typed(arguments, "source", str)
    for key, value in arguments.items():
        if key in FILE_ARGUMENTS:
            many = isinstance(value, list)
            arguments[key] = [_placed(key, v, folder) for v in value] if many else _placed(key, value, folder)
    name = arguments.pop("name", None)
    instance = load(**{**arguments, **reading})
    return instance if name is None else replace(instance, name=str(name))


def _placed(key: str, value: Any, folder: Path) -> Any:
    """Paths count from the study file's folder. Counts, presets and bundled names are no paths."""
    if not isinstance(value, str) or (key == "crew" and is_count(value)):
        return value
    names = {"source": registry().names("instance"), "rules": list(PRESETS)}.get(key)
    mistyped_name = names is not None and not Path(value).suffix and not (folder / value).exists()
    return value if value in (names or ()) or mistyped_name else folder / value
