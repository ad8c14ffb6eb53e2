"""Sets of rules: the presets, rules files, and the tables that both are written as."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from rosterx._base.errors import InputError, PluginError, blame, unknown_name
from rosterx._base.toml import reading_toml
from rosterx._model.instance import Instance
from rosterx._plugins.kinds import Rule, overrides
from rosterx._plugins.registry import registry

Tables = dict[str, list[Mapping[str, Any]]]
RulesSource = str | os.PathLike[str] | Mapping[str, Any] | Iterable[Rule]

PRESETS: dict[str, Tables] = {
    "thesis": {"block_limit": [{"days": 14, "hours": 68}]},
    "thai": {
        "block_limit": [{"days": 7, "hours": 34}, {"days": 28, "hours": 110}, {"days": 365, "hours": 1000}],
        "rest": [
            *({"duty_up_to": hours, "hours": hours} for hours in (8, 10, 12, 14, 16)),
            {"duty_up_to": 20, "hours": 24},
        ],
    },
}


def read_rules(source: RulesSource) -> tuple[str, tuple[Rule, ...]]:
    """The name and rules of a preset, a TOML file, its tables as a mapping, or rule objects."""
    if isinstance(source, str) and source in PRESETS:
        return source, from_tables(PRESETS[source])
    if isinstance(source, Mapping):
        return "custom", from_tables(source)
    if not isinstance(source, str | os.PathLike):
        return "custom", tuple(registry().make("rule", rule) for rule in source)
    path = Path(source)
    if not path.suffix and not path.exists():
        raise unknown_name("rules preset", str(source), PRESETS)
    with reading_toml(path, "rules file") as tables:
        return path.name, from_tables(tables)


def notes_of(instance: Instance) -> list[str]:
    """The rules' warnings, each once. A rule that cannot be applied to the instance raises InputError."""
    notes: list[str] = []
    for rule in instance.rules:
        with blame(rule):
            notes += rule.notes(instance)
        if not (overrides(rule, Rule, "allows") or overrides(rule, Rule, "rest_minutes")):
            raise PluginError(
                f"The rule '{rule.name}' would hold nobody back: it must define allows or rest_minutes."
            )
    return list(dict.fromkeys(notes))


def from_tables(tables: Mapping[str, Any]) -> tuple[Rule, ...]:
    rules: list[Rule] = []
    if "preset" in tables:
        preset = str(tables["preset"])
        if preset not in PRESETS:
            raise unknown_name("rules preset", preset, PRESETS)
        rules += from_tables(PRESETS[preset])
    for name, given in tables.items():
        if name != "preset":
            rule = registry().find("rule", name).item
            rows = given if isinstance(given, list) else [given]
            if not all(isinstance(row, Mapping) for row in rows):
                raise InputError(f"'{name}' must be written as a table, under the heading [[{name}]].")
            with blame(rule):
                rules += rule.from_rows(rows)
    return tuple(rules)
