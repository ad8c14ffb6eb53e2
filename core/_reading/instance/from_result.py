"""The instance that a saved result holds."""

from collections.abc import Mapping
from dataclasses import fields, replace
from datetime import date
from typing import Any

from rosterx._base.errors import InputError
from rosterx._model.instance import Instance
from rosterx._reading.instance.dating import dated
from rosterx._reading.instance.first_release import with_duties
from rosterx._reading.options import Figures
from rosterx._reading.tables.sources import Source, is_saved_result
from rosterx._storing.instance_json import instance_from_dict
from rosterx._storing.result_json import read_json, refuse_newer


def holds_instance(source: Source) -> bool:
    return is_saved_result(source) and "input" in read_json(source, only=())


def instance_if_stored(source: Source) -> Instance | None:
    """None for a roster that holds nothing but assignments."""
    content = read_json(source, only=["format", "input"]) if is_saved_result(source) else {}
    return dated(stored_period(content, source), None, None) if "input" in content else None


def stored_instance(path: Source, given: Mapping[str, Any], days: int | None, start: date | None) -> Instance:
    """Its roster is not looked at, so this works on a result that was edited by hand."""
    instance = _instance_in(read_json(path, only=["format", "input"]), path)
    fixed = [each.name for each in fields(Figures) if each.name in given]
    fixed += ["local_times"] * bool(given.get("local_times") and not instance.read_with.get("local_times"))
    fixed += ["days"] * (days not in (None, instance.days))
    fixed += ["start"] * bool(instance.start and start not in (None, instance.start))
    if fixed:
        option = "--" + fixed[0].replace("_", "-")
        raise InputError(f"{option} cannot change the pairings stored in {path}. Give their own file too.")
    if str(given.get("hours")).lower() == "decimal" and "hours" not in instance.read_with:
        # It changes no figure, and settles those that were in doubt.
        instance = replace(instance, read_with={**instance.read_with, "hours": "decimal"})
    return dated(with_duties(instance), start, given.get("timezone"))


def stored_period(content: Mapping[str, Any], path: Source) -> Instance:
    return with_duties(_instance_in(content, path))


def _instance_in(content: Mapping[str, Any], path: Source) -> Instance:
    try:
        refuse_newer(content)
        if not isinstance(content.get("input"), dict):
            raise InputError(
                "it holds no pairings. Give a table of pairings, or a result that rosterx saved."
            )
        return instance_from_dict(content["input"])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
