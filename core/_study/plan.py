"""Turns what the user asked for into a list of runs, refusing all that is wrong before any starts."""

import math
import numbers
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any

from rosterx._base.errors import InputError, RosterxError, require_whole, unknown_name
from rosterx._checking.rulebook import notes_of
from rosterx._model.instance import Instance
from rosterx._plugins.kinds import Plugin
from rosterx._plugins.registry import registry
from rosterx._reading.load import load
from rosterx._solving.awarding import require_awardable
from rosterx._solving.choice import DEFAULT_TECHNIQUE, HOST_TECHNIQUE, WISH_TECHNIQUE, AnyPlugin, choose
from rosterx._solving.solve import solve
from rosterx._study import identity
from rosterx._study.entrants import (
    Entrant,
    Parts,
    any_awards,
    common_figure,
    entrants_of,
    listed,
    require_distinct,
    with_tolerance,
)
from rosterx._study.records import DEFAULT_SETTING, Design, InstanceFacts, Slot

DEFAULT_PLUGINS = ("direct", "descending", "ascending", "high-distribution", "hill-climbing")
WISH_PLUGINS = (HOST_TECHNIQUE, DEFAULT_TECHNIQUE, WISH_TECHNIQUE)
DEFAULT_SEEDS = 10
DEFAULT_SECONDS = 1.0
_MOST_SEEDS = 10_000


@dataclass(frozen=True, kw_only=True)
class Plan:
    design: Design
    instances: dict[str, Instance]
    entrants: dict[tuple[str, str], Entrant]
    """By plugin and setting."""


def make_plan(
    instances: Sequence[Instance],
    plugins: Any = None,
    settings: Any = DEFAULT_SETTING,
    seeds: int | Iterable[int] = DEFAULT_SEEDS,
    iterations: int | None = None,
    time_limit: float | None = None,
    workers: int = 1,
    baseline: AnyPlugin | None = None,
    tolerance: float | str | None = None,
    **given_parts: Any,
) -> Plan:
    """`given_parts` are the fields of `Parts`."""
    require_whole("iterations", 0 if iterations is None else iterations, 0, 10**12)
    require_whole("workers", workers, 1, 256)
    if time_limit is None and iterations is None:
        time_limit = DEFAULT_SECONDS
    if time_limit is not None and not (isinstance(time_limit, numbers.Real) and 0 < time_limit < math.inf):
        raise InputError(f"The time limit must be a number of seconds above 0, not {time_limit!r}.")
    parts = Parts(**{kind: listed(given) for kind, given in given_parts.items()})
    entrants = _entrants(instances, plugins, listed(settings), parts, tolerance)
    labels = tuple(dict.fromkeys(label for label, _ in entrants))
    control = None if baseline is None else _label(baseline, labels)
    named = _named(instances)
    components: dict[str, dict[str, dict[str, Any]]] = {label: {} for label in labels}
    for (label, setting), entrant in entrants.items():
        components[label][setting] = entrant.components
    used = [part for entrant in entrants.values() for part in entrant.parts]
    used += [rule for instance in named.values() for rule in instance.rules]
    design = Design(
        instances=_facts(named),
        plugins=labels,
        figures={
            setting: common_figure([entrants[label, setting] for label in labels]) for _, setting in entrants
        },
        seeds=_seeds(seeds),
        iterations=None if iterations is None else int(iterations),
        time_limit=None if time_limit is None else float(time_limit),
        workers=int(workers),
        baseline=control,
        components=components,
        versions=identity.packages_of(used) | identity.library_versions(),
        slots=(),
        shared_parts=parts.shared,
    )
    plan = Plan(design=design, instances=named, entrants=entrants)
    return replace(plan, design=replace(design, slots=tuple(_slots(plan))))


def _entrants(
    instances: Sequence[Instance],
    plugins: Any,
    settings: Sequence[str],
    parts: Parts,
    tolerance: float | str | None,
) -> dict[tuple[str, str], Entrant]:
    asking = [each.name for each in instances if each.requests]
    if plugins is None and any_awards(settings, bool(asking)):
        plugins = WISH_PLUGINS if parts == Parts() else WISH_TECHNIQUE
    elif plugins is None:
        plugins = DEFAULT_PLUGINS if parts == Parts() else DEFAULT_TECHNIQUE
    plugins = listed(plugins)
    entrants = entrants_of(plugins, settings, parts, bool(asking))
    if asking and (silent := [each.name for each in instances if not each.requests]):
        plain = entrants_of(plugins, settings, parts)
        if any(each.awards != plain[key].awards for key, each in entrants.items()):
            raise InputError(
                f"{asking[0]} has requests and {silent[0]} has none, so their default objectives differ. "
                "Name one with --objective, or compare them in two studies."
            )
    if tolerance is not None:
        entrants = with_tolerance(entrants, tolerance)
    for instance, entrant in product(instances, entrants.values()):
        require_awardable(instance, entrant.choice, entrant.tolerance)
    return entrants


def _label(baseline: AnyPlugin, labels: Sequence[str]) -> str:
    is_label = isinstance(baseline, str) and (baseline in labels or "(" in baseline or " + " in baseline)
    label = str(baseline) if is_label else choose(baseline).label
    if label not in labels:
        raise unknown_name("baseline", label, labels)
    return label


def _seeds(given: int | Iterable[int]) -> tuple[int, ...]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        require_whole("number of seeds", given, 1, _MOST_SEEDS)
        return tuple(range(int(given)))
    seeds = list(given)
    for seed in seeds:
        require_whole("seed", seed, 0, 2**63 - 1)
    require_distinct("seed", seeds)
    return tuple(map(int, seeds))


def _named(instances: Sequence[Instance]) -> dict[str, Instance]:
    """By names that differ: two files called legs.csv go by their folders too."""
    uses = Counter(instance.name for instance in instances)
    names = [
        f"{Path(each.sources[0]).absolute().parent.name}/{each.name}"
        if uses[each.name] > 1 and each.sources and each.name not in registry().names("instance")
        else each.name
        for each in instances
    ]
    if names and len(set(names)) < len(names):
        raise InputError(
            f"Two instances are called '{Counter(names).most_common(1)[0][0]}'. If they differ, "
            "give each a name: `name` in a study file, or dataclasses.replace in Python."
        )
    require_distinct("instance", names)
    return dict(zip(names, instances, strict=True))


def _facts(named: dict[str, Instance]) -> tuple[InstanceFacts, ...]:
    records = {
        identity.instance_digest(load(entry.name)): entry.item.best_known
        for entry in registry().entries
        if entry.kind == "instance" and entry.item.best_known is not None
    }
    facts: dict[str, InstanceFacts] = {}
    for name, instance in named.items():
        notes_of(instance)
        if (digest := identity.instance_digest(instance)) in facts:
            raise InputError(
                f"{facts[digest].name} and {name} are the same instance. A repeat is not a second sample."
            )
        facts[digest] = InstanceFacts(
            name=name,
            pairings=len(instance.pairings),
            crew=len(instance.crew),
            days=instance.days,
            rules=instance.rules_name,
            sha256=digest,
            files=identity.file_digests(instance.sources),
            best_known=records.get(digest),
        )
    return tuple(facts.values())


def _is_repaired_at_random(instance: Instance) -> bool:
    """Whether cover or least credit is searched for first, so that even a greedy technique has seeds."""
    try:
        start = solve(replace(instance, requests=()), "direct", iterations=0, workers=1)
    except RosterxError:
        # The runs will meet the same fault, and record it.
        return False
    return bool(start.audit.shortfalls) or not all(seat.proven for seat in start.unassigned)


def _slots(plan: Plan) -> Iterable[Slot]:
    design = plan.design
    budget = design.iterations, design.time_limit, design.workers
    for facts in design.instances:
        rules: Sequence[Plugin] = plan.instances[facts.name].rules
        problem = facts.sha256, identity.plugins_digest(rules)
        all_random = all(entrant.searches_at_random for entrant in plan.entrants.values())
        random = design.iterations != 0 and (all_random or _is_repaired_at_random(plan.instances[facts.name]))
        for (plugin, setting), entrant in plan.entrants.items():
            packages = identity.packages_of([*rules, *entrant.parts])
            names = facts.name, plugin, setting
            common = identity.digest([names, problem, design.components[plugin][setting], packages, budget])
            seed_matters = (
                random or entrant.construction or (design.iterations != 0 and entrant.searches_at_random)
            )
            for seed in design.seeds if seed_matters else design.seeds[:1]:
                key = identity.digest([common, seed])
                name = "_".join([*map(file_word, names), str(seed), key[:10]])
                yield Slot(name=name, key=key, instance=facts.name, plugin=plugin, setting=setting, seed=seed)


def file_word(text: str) -> str:
    """Users' text as a part of a file name that is safe everywhere."""
    return re.sub(r"[^A-Za-z0-9]+", "-", text).strip("-")[:32] or "x"
