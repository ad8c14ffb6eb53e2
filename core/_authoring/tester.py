"""Runs a plugin over generated instances and reports how it breaks its contract."""

import logging
from collections.abc import Iterator
from typing import Any

from rosterx._authoring.cases import FEATURES, make_case
from rosterx._authoring.exercise import Exercise
from rosterx._authoring.twin import Fault
from rosterx._base.errors import InputError, RosterxError
from rosterx._engine.watch import StuckError
from rosterx._plugins.kinds import Format, Plugin, Rule
from rosterx._plugins.queries import is_built_in
from rosterx._plugins.registry import registry
from rosterx._plugins.spelling import misspellings
from rosterx._plugins.techniques import Technique
from rosterx._solving.choice import AnyPlugin, choose

CASES_BY_DEFAULT = 2 * len(FEATURES)
_KINDS = "technique", "neighborhood", "acceptance", "selection", "construction", "objective", "rule", "format"

log = logging.getLogger("rosterx.plugins")


def plugin_faults(plugin: AnyPlugin, *, seed: int = 0, cases: int = CASES_BY_DEFAULT) -> list[str]:
    """What is wrong with a plugin, each fault with the seed that repeats it. Empty if nothing is."""
    if cases < 1 or seed < 0:
        raise InputError("The number of cases must be at least 1, and the seed at least 0.")
    faults: list[str] = []
    subjects: list[Any] = [registry().make(kind, plugin) for kind in registry().kinds_of(plugin, _KINDS)]
    for subject in subjects:
        found = list(_faults_of(subject, range(seed, seed + cases)))
        faults += found
        subjects += [each for each in _outside_parts(subject, bool(found)) if each not in subjects]
    return list(dict.fromkeys(faults))


def _outside_parts(subject: Plugin, at_fault: bool) -> list[Plugin]:
    if not isinstance(subject, Technique):
        return []
    exercise = Exercise(subject)
    try:
        method = exercise.patiently(lambda: choose(exercise.twin).method)
    except RosterxError:
        if at_fault:
            return []
        raise
    assert method
    return [each for each in method.components if not is_built_in(each)]


def _faults_of(subject: Plugin, seeds: range) -> Iterator[str]:
    title, exercise = f"The {subject.kind} '{subject.name}'", Exercise(subject)
    yield from (f"{title} {each}" for each in misspellings(subject))
    faults: dict[str, str] = {}
    refusals = []
    for case in map(make_case, seeds):
        try:
            exercise.take(case)
        except InputError as error:
            refusals.append(error)
        except RosterxError as error:
            again = f"Found with {case.feature}; to repeat it, use --seed {case.seed} --cases 1."
            text = f"{title} {error}" if isinstance(error, Fault) else str(error)
            faults.setdefault("".join(filter(str.isalpha, text)), f"{text}\n{again}")
            if isinstance(error, StuckError):
                break
    yield from faults.values()
    if len(refusals) == len(seeds):
        untried = f"{title} refused every case from seed {seeds[0]} on, so it was not tried: {refusals[0]}"
        # These two have a method for refusing, and may rightly need what only real data has.
        if isinstance(subject, Rule | Format):
            log.warning("%s", untried)
        else:
            yield untried
    elif not faults and (idleness := exercise.idleness()):
        yield f"{title} {idleness} in any case from seed {seeds[0]} on."
