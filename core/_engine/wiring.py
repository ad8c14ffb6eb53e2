"""Fills an engine's table of calls from a method's components."""

import math
from collections.abc import Iterable

import numpy as np

from rosterx._engine.binding import Prepared
from rosterx._engine.machine import UNUSED, Engine
from rosterx._engine.method import Method, called_rules
from rosterx._plugins.kinds import Component, Context, CrewRule, LineObjective, terms_of
from rosterx._plugins.queries import is_built_in
from rosterx._plugins.views.struct import Struct


class Wiring:
    def __init__(self, engine: Engine, method: Method, context: Context, kept: dict[int, Prepared]) -> None:
        """`kept` holds built-in rules from one walk of the part to the next, as they are slow to prepare."""
        self._addresses = [(0, 0)]
        self.slots: dict[int, tuple[Prepared, str]] = {}
        roster, search, random = engine.roster, engine.search, engine.random
        terms = [Prepared(term, context) for _, term in terms_of(method.objective)]
        guards = [Prepared(guard, context) for guard in method.guards]
        for number, rule in enumerate(called_rules(context.instance.rules)):
            if number not in kept or not is_built_in(rule):
                kept[number] = Prepared(rule, context)
        rules = [*guards, *kept.values()]
        acceptance = Prepared(method.acceptance, context)
        neighborhoods = self.neighborhoods = [Prepared(each, context) for each in method.neighborhoods]
        selections = (
            [Prepared(method.selection, context)] if method.selection and len(neighborhoods) > 1 else []
        )
        # A built-in rule keeps nothing from one search to the next, and `value` resets a built-in objective.
        outside = [each for each in (*terms, *kept.values()) if not is_built_in(each.component)]
        self.stateful = [*outside, *guards, acceptance, *neighborhoods, *selections]

        engine.threshold = self._slot(acceptance, "threshold", True, search, random)
        engine.permits = self._optional(acceptance, "permits", True, search, engine.change)
        engine.choose = self._slot(selections[0], "choose", True, search, random) if selections else UNUSED
        engine.terms = np.array([self._term(each, engine) for each in terms])
        engine.propose = np.array(
            [self._slot(each, "propose", False, roster, engine.move, random) for each in neighborhoods]
        )
        told = search, engine.step
        engine.after_own_step = np.array(
            [self._optional(each, "after_step", False, *told) for each in neighborhoods]
        )
        engine.after_any_step = np.array(self._defined([acceptance, *selections], "after_step", False, *told))
        made = roster, engine.change
        listeners = [*terms, *rules, acceptance, *neighborhoods, *selections]
        engine.after_move = np.array(
            self._defined(terms, "applied", False, *made)
            + self._defined(listeners, "after_move", False, *made)
        )
        engine.line_rules = np.array(self._defined(rules, "allows", True, roster, engine.line))
        across = [each for each in rules if isinstance(each.component, CrewRule)]
        engine.crew_rules = np.array(
            [self._slot(each, "allows_crew", True, roster, engine.crew) for each in across]
        )
        learners = len(engine.after_any_step) or engine.after_own_step.any() or engine.permits
        special = engine.scores_lines or learners or engine.state.tolerance < math.inf
        engine.is_plain = method.proposals == len(terms) == 1 and not special
        engine.functions, engine.components = np.array(self._addresses, dtype=np.int64).T

    def _term(self, term: Prepared, engine: Engine) -> list[int]:
        if isinstance(term.component, LineObjective):
            line = self._slot(term, "score_line", True, engine.roster, engine.line)
            return [UNUSED, UNUSED, line, self._optional(term, "total", True, engine.lines)]
        value = self._slot(term, "value", True, engine.roster)
        return [value, self._slot(term, "predict", True, engine.roster, engine.change), UNUSED, UNUSED]

    def _slot(self, owner: Prepared, method: str, returns_number: bool, *views: Struct) -> int:
        self.slots[len(self._addresses)] = owner, method
        self._addresses.append(owner.addresses(method, views, returns_number))
        return len(self._addresses) - 1

    def _optional(self, owner: Prepared, method: str, returns_number: bool, *views: Struct) -> int:
        return (
            self._slot(owner, method, returns_number, *views) if _defines(owner.component, method) else UNUSED
        )

    def _defined(
        self, owners: Iterable[Prepared], method: str, returns_number: bool, *views: Struct
    ) -> list[int]:
        return [slot for each in owners if (slot := self._optional(each, method, returns_number, *views))]


def _defines(component: Component, method: str) -> bool:
    """Whether its kind has such a method, and the component has replaced it."""
    owners = [each for each in type(component).__mro__ if method in vars(each)]
    return len(owners) > 1 and any(each.__module__ == Component.__module__ for each in owners[1:])
