"""Questions that core asks about plugins, and about sets of rules."""

from collections.abc import Iterable, Sequence

from rosterx._base.errors import blame
from rosterx._model.instance import Pairing
from rosterx._plugins.kinds import CrewRule, Plugin, Rule


def overrides(plugin: Plugin, base: type, method: str) -> bool:
    return getattr(type(plugin), method) is not getattr(base, method)


def barred(rules: Iterable[Rule], pairings: Sequence[Pairing]) -> set[str]:
    """The ids of the pairings that a rule lets nobody fly."""
    ids = set()
    for rule in rules:
        if overrides(rule, Rule, "pairing_faults"):
            with blame(rule):
                ids |= {pairing.id for pairing in pairings if any(rule.pairing_faults(pairing))}
    return ids


def crew_rules(rules: Iterable[Rule]) -> list[CrewRule]:
    return [rule for rule in rules if isinstance(rule, CrewRule)]


def is_built_in(plugin: Plugin) -> bool:
    """A built-in rule is known to treat alike all members who differ only in name."""
    return type(plugin).__module__.startswith("rosterx.")
