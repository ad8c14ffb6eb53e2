"""Sets of rules: the presets, rules files, and the tables that both are written as."""

import os
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from rosterx._base.errors import InputError, PluginError, blame, unknown_name
from rosterx._base.toml import reading_toml
from rosterx._model.instance import Instance
from rosterx._plugins.kinds import Rule
from rosterx._plugins.queries import crew_rules, is_built_in, overrides
from rosterx._plugins.registry import registry

RulesSource = str | os.PathLike[str] | Mapping[str, Any] | Iterable[Rule]

PRESETS = ("easa", "faa-117", "thai", "thesis")
_ASKS_OF_A_LINE = ("allows", "rest_minutes", "least_line_credit")


def preset_text(name: str) -> str:
    if name not in PRESETS:
        raise unknown_name("rules preset", name, PRESETS)
    return (Path(__file__).parent / "presets" / f"{name}.toml").read_text("utf-8")


def read_rules(source: RulesSource) -> tuple[str, tuple[Rule, ...]]:
    """The name and rules of a preset, a TOML file, its tables as a mapping, or rule objects."""
    if isinstance(source, str) and source in PRESETS:
        return source, from_tables({"preset": source})
    if isinstance(source, Mapping):
        return "custom", from_tables(source)
    if not isinstance(source, str | os.PathLike):
        return "custom", tuple(registry().make("rule", rule) for rule in source)
    path = Path(source)
    if not path.suffix and not path.exists():
        raise unknown_name("rules preset", str(source), PRESETS)
    with reading_toml(path, "rules file") as tables:
        return path.name, from_tables(tables)


def with_rules(instance: Instance, rules: Sequence[Rule], trust_pairings: bool) -> Instance:
    """The instance under these rules, and under the credit that its crew table asks for."""
    own_credit = any(each.min_credit is not None or each.max_credit is not None for each in instance.crew)
    if own_credit and not any(rule.name == "credit" and is_built_in(rule) for rule in rules):
        rules = (*rules, *from_tables({"credit": {}}, built_in=True))
    waived = [rule for rule in rules if trust_pairings and _asks_only_of_pairings(rule)]
    kept = [rule for rule in rules if rule not in waived]
    return replace(instance, rules=tuple(kept), waived_rules=tuple(waived))


def _asks_only_of_pairings(rule: Rule) -> bool:
    asks_of_lines = any(overrides(rule, Rule, method) for method in _ASKS_OF_A_LINE)
    return overrides(rule, Rule, "pairing_faults") and not (asks_of_lines or crew_rules([rule]))


def notes_of(instance: Instance) -> list[str]:
    """The rules' warnings, each once. A rule that cannot be applied to the instance raises InputError."""
    notes: list[str] = []
    for rule in instance.rules:
        with blame(rule):
            notes += rule.notes(instance)
        asks = any(overrides(rule, Rule, method) for method in (*_ASKS_OF_A_LINE, "pairing_faults"))
        if not (asks or crew_rules([rule])):
            raise PluginError(
                f"The rule '{rule.name}' would hold nobody back: it must define allows or rest_minutes, "
                "or else pairing_faults."
            )
    return list(dict.fromkeys(notes))


def from_tables(tables: Mapping[str, Any], built_in: bool = False) -> tuple[Rule, ...]:
    rules: list[Rule] = []
    if "preset" in tables:
        rules += from_tables(tomllib.loads(preset_text(str(tables["preset"]))), built_in=True)
    for name, given in tables.items():
        if name != "preset":
            rule = registry().find("rule", name, built_in).item
            rows = given if isinstance(given, list) else [given]
            if not all(isinstance(row, Mapping) for row in rows):
                raise InputError(f"'{name}' must be written as a table, under the heading [[{name}]].")
            with blame(rule):
                rules += rule.from_rows(rows)
    return tuple(rules)
