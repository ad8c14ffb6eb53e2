"""Questions that core asks about plugins, and about sets of rules."""

from collections.abc import Iterable, Mapping

from rosterx._base.errors import blame
from rosterx._model.instance import Instance
from rosterx._plugins.kinds import CrewRule, Plugin, Rule


def overrides(plugin: Plugin, base: type, method: str) -> bool:
    return getattr(type(plugin), method) is not getattr(base, method)


def barred(instance: Instance) -> Mapping[str, str]:
    """By id, the pairings that a rule lets nobody fly, with the label of the first such rule."""
    labels: dict[str, str] = {}
    for rule in reversed(instance.rules):
        if overrides(rule, Rule, "pairing_faults"):
            with blame(rule):
                labels |= {
                    each.id: rule.label for each in instance.pairings if any(rule.pairing_faults(each))
                }
    return labels


def rules_to_probe(rules: Iterable[Rule]) -> list[Rule]:
    """A rule from outside is asked even if it explains itself, as only `allows` can see other lines."""
    return [
        rule
        for rule in rules
        if overrides(rule, Rule, "allows") and not (is_built_in(rule) and overrides(rule, Rule, "breaches"))
    ]


def crew_rules(rules: Iterable[Rule]) -> list[CrewRule]:
    return [rule for rule in rules if isinstance(rule, CrewRule)]


def is_built_in(plugin: Plugin) -> bool:
    """A built-in rule is known to treat alike all members who differ only in name."""
    return type(plugin).__module__.startswith("rosterx.")
