"""What a search is made of."""

from collections.abc import Sequence
from dataclasses import dataclass

from rosterx._plugins.kinds import (
    Acceptance,
    Component,
    Construction,
    Neighborhood,
    Objective,
    Rule,
    Selection,
    is_compiled,
    terms_of,
)
from rosterx._plugins.queries import crew_rules, overrides


@dataclass(frozen=True, kw_only=True)
class Method:
    """A recipe with every name resolved."""

    neighborhoods: Sequence[Neighborhood | Construction]
    acceptance: Acceptance
    objective: Objective
    selection: Selection | None = None
    """Needed where there are several neighborhoods."""
    weights: Sequence[float] | None = None
    proposals: int = 1
    guards: Sequence[Rule] = ()
    """Rules that steer the search and are no part of legality."""
    bound: str = "none"
    may_open: bool = False
    random: bool = True

    @property
    def components(self) -> list[Component]:
        """Those that the user chose, rules aside."""
        terms = [term for _, term in terms_of(self.objective)]
        return [*self.neighborhoods, self.acceptance, *terms, *filter(None, [self.selection])]

    def is_compiled(self, rules: Sequence[Rule]) -> bool:
        return all(map(is_compiled, [*self.components, *called_rules([*self.guards, *rules])]))


def called_rules(rules: Sequence[Rule]) -> list[Rule]:
    """Those that the loop must call. Rest is folded into each seat's `ready` time instead."""
    return [rule for rule in rules if overrides(rule, Rule, "allows") or crew_rules([rule])]
