"""Runs a plugin over generated instances and reports how it breaks its contract."""

import copy
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import wraps
from typing import Any

import numpy as np

from rosterx._authoring.cases import FEATURES, Case, make_case
from rosterx._base.errors import InputError, RosterxError, blame
from rosterx._checking.checker import check
from rosterx._checking.probe import Probe
from rosterx._checking.rulebook import notes_of
from rosterx._engine.construction import Returning
from rosterx._engine.method import Method
from rosterx._engine.parts import undivided
from rosterx._engine.run import Run
from rosterx._engine.walk import Walk
from rosterx._model.instance import Instance, Member, Pairing
from rosterx._plugins.kinds import (
    Acceptance,
    Component,
    Format,
    Neighborhood,
    Objective,
    Plugin,
    Rule,
    is_built_in,
    is_compiled,
    overrides,
)
from rosterx._plugins.registry import registry
from rosterx._plugins.techniques import Technique
from rosterx._plugins.views.randomness import Random
from rosterx._plugins.views.roster import Roster
from rosterx._plugins.views.search import Search
from rosterx._plugins.views.struct import Struct, bytes_of
from rosterx._solving.choice import AnyPlugin, choose
from rosterx._solving.replan import NEVER
from rosterx._solving.solve import solve
from rosterx._solving.stages import DEFAULT_CONSTRUCTION

CASES_BY_DEFAULT = 2 * len(FEATURES)
_STEPS = 200
_DRIFT_ALLOWED = 1e-6
_KINDS = ("technique", "neighborhood", "acceptance", "objective", "rule", "format")
_PLAIN_MOVES = ("relocate", "swap", "exchange")


class Fault(RosterxError):
    """A breach of the plugin contract."""


def plugin_faults(plugin: AnyPlugin, *, seed: int = 0, cases: int = CASES_BY_DEFAULT) -> list[str]:
    """What is wrong with a plugin, each fault with the seed that repeats it. Empty if nothing is."""
    if cases < 1 or seed < 0:
        raise InputError("The number of cases must be at least 1, and the seed at least 0.")
    faults: dict[str, str] = {}
    for subject in _subjects(plugin):
        tally = _Tally()
        for case in map(make_case, range(seed, seed + cases)):
            try:
                _try(subject, case, tally)
            except RosterxError as error:
                again = f"Found with {case.feature}; to repeat it, use --seed {case.seed} --cases 1."
                text = (
                    f"The {subject.kind} '{subject.name}' {error}" if isinstance(error, Fault) else str(error)
                )
                faults.setdefault("".join(filter(str.isalpha, text)), f"{text}\n{again}")
                tally.failed = True
        if idleness := tally.idleness(subject):
            faults[idleness] = (
                f"The {subject.kind} '{subject.name}' {idleness} in any case from seed {seed} on."
            )
    return list(faults.values())


def _subjects(plugin: AnyPlugin) -> list[Any]:
    """Every plugin of that name. A technique brings the outside components that it is made of."""
    subjects: list[Plugin] = [registry().make(kind, plugin) for kind in registry().kinds_of(plugin, _KINDS)]
    for technique in [each for each in subjects if isinstance(each, Technique)]:
        method = choose(technique).method
        assert method
        parts = [*method.neighborhoods, method.acceptance, method.objective]
        subjects += [each for each in parts if not is_built_in(each) and each not in subjects]
    return subjects


@dataclass
class _Tally:
    scored: int = 0
    applied: int = 0
    failed: bool = False

    def idleness(self, subject: Plugin) -> str | None:
        if self.failed or self.applied:
            return None
        if isinstance(subject, Neighborhood):
            return "proposed no legal move" if self.scored else "never proposed anything"
        return "never accepted a move" if isinstance(subject, Acceptance) else None


def _try(subject: Plugin, case: Case, tally: _Tally) -> None:
    if isinstance(subject, Format):
        _try_format(subject, case)
    elif isinstance(subject, Component):
        # As plain Python first: there an exception shows its line, and each call can be watched.
        for version in [_watched(subject), *([subject] if is_compiled(subject) else [])]:
            _try_component(version, case, tally)
    else:
        first, second = (
            solve(case.instance, subject, iterations=5, seed=case.seed, workers=1) for _ in range(2)
        )
        _require_same(first.assignments, second.assignments)


def _try_format(subject: Format, case: Case) -> None:
    result = solve(case.instance, "direct", iterations=0)
    with blame(subject):
        try:
            subject.check(case.instance)
        except InputError:
            return
        if not subject.render(result):
            raise Fault("rendered nothing.")


def _require_same(first: object, second: object) -> None:
    if first != second:
        raise Fault(
            "gave two results under one seed. Draw only from `random`, and keep state only in `self`."
        )


class AnyMove(Acceptance):
    def threshold(self, search: Search, random: Random) -> float:
        return math.inf


def _try_component(subject: Component, case: Case, tally: _Tally) -> None:
    make, instance = registry().make, case.instance
    if isinstance(subject, Rule):
        instance = replace(instance, rules=(subject,), pins=())
        try:
            notes_of(instance)
        except InputError:
            return
        _try_rule_alone(subject, instance)
    method = Method(
        neighborhoods=[subject]
        if isinstance(subject, Neighborhood)
        else [make("neighborhood", each) for each in _PLAIN_MOVES],
        selection=make("selection", "fixed"),
        acceptance=subject if isinstance(subject, Acceptance) else AnyMove(),
        objective=subject if isinstance(subject, Objective) else make("objective", "both"),
    )
    # Refreshing seldom tests an objective's running figures; after every step, each prediction.
    first, second = (_walked(instance, method, case, 40) for _ in range(2))
    if isinstance(subject, Objective):
        _walked(instance, method, case, 1)
    _require_same(
        *((each.state.holder.tolist(), each.engine.moves_scored, each.best.score) for each in (first, second))
    )
    tally.scored += first.engine.moves_scored
    tally.applied += first.engine.moves_applied


def _walked(instance: Instance, method: Method, case: Case, steps_between_refreshes: int) -> Walk:
    run, part = Run(instance, case.seed, workers=1), undivided(instance)
    run.begin([part], (), case.published, NEVER)
    run.construct(Returning())
    run.construct(registry().make("construction", DEFAULT_CONSTRUCTION))
    walk = run.new_walk(part, method)
    walk.engine.steps_between_refreshes = walk.engine.steps_to_refresh = steps_between_refreshes
    walk.engine.fraction_per_step = 1 / _STEPS
    walk.advance(_STEPS)
    if walk.engine.largest_drift > _DRIFT_ALLOWED:
        raise Fault(f"predicted a score that differs from the true one by {walk.engine.largest_drift:.3g}.")
    if breaches := check(instance, part.assignments(walk.state.holder)).breaches:
        raise Fault(f"allows a line that it reports as a breach: {breaches[0].message}.")
    return walk


def _try_rule_alone(rule: Rule, instance: Instance) -> None:
    """Over lines made without the rule, and the lines inside them."""
    free = solve(replace(instance, rules=()), "direct", iterations=0)
    probe = Probe(instance, rule)

    def allowed(member: Member, line: list[Pairing]) -> bool:
        allows = probe.allows(member, line)
        if overrides(rule, Rule, "breaches"):
            with blame(rule):
                if allows == any(True for _ in rule.breaches(member, line)):
                    raise Fault(f"has `allows` and `breaches` that disagree on {[each.id for each in line]}.")
        return allows

    for member in instance.crew:
        line = list(free.audit.lines[member.id])
        verdicts = [allowed(member, line[:length]) for length in range(len(line) + 1)]
        if not verdicts[0] or verdicts != sorted(verdicts, reverse=True):
            raise Fault(
                "refuses a line for what it lacks. Lines are built up from nothing, a pairing at a time."
            )


def _contents(struct: Struct) -> Iterator[bytes]:
    yield bytes_of(struct)
    for value in vars(struct).values():
        if isinstance(value, np.ndarray):
            yield value.tobytes()
        elif isinstance(value, Struct):
            yield from _contents(value)


def _watched(subject: Component) -> Component:
    """A plain Python twin that compares the roster before and after each call."""

    def guard(method: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(method)
        def guarded(self: Component, view: Any, *others: Any) -> Any:
            roster = view if isinstance(view, Roster) else view.roster
            before = list(_contents(roster))
            value = method(self, view, *others)
            if list(_contents(roster)) != before:
                raise Fault(
                    f"changed the roster's state in `{method.__name__}`. The view is only for reading."
                )
            return value

        return guarded

    owner = type(subject)
    base = next(kind for kind in (Neighborhood, Acceptance, Objective, Rule) if isinstance(subject, kind))
    names = [
        name
        for name in ("prepare", "propose", "value", "predict", "applied", "allows")
        if hasattr(base, name)
    ]
    guarded = {name: guard(getattr(owner, name)) for name in names if overrides(subject, base, name)}
    twin = copy.copy(subject)
    twin.__class__ = type(
        owner.__name__, (owner,), {"name": owner.name, "__module__": owner.__module__, **guarded}
    )
    return twin
