"""Does one run, and keeps of its result what a study needs."""

import logging
import math
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from rosterx._base.csv_text import csv_bytes
from rosterx._base.errors import PluginError
from rosterx._checking.probe import Scene
from rosterx._model.instance import Assignment, Instance
from rosterx._model.result import Result
from rosterx._plugins.kinds import Objective
from rosterx._solving.course import Milestone, Trace, Witness, never_rising, thinned
from rosterx._solving.solve import solve
from rosterx._study import identity
from rosterx._study.entrants import figure_of
from rosterx._study.records import OBJECTIVE_VALUE, TOTAL_SD, Outcome, Run, Slot

# Each is a whole roster scored afresh, since the scores of a search's parts need not add up.
_MOST_SCORED_POINTS = 20


def solved(slot: Slot, instance: Instance, arguments: dict[str, Any]) -> Run:
    witness = Witness()
    with _overhearing() as complaints:
        result = solve(instance, **arguments, progress=witness)
    objective, awards = witness.objective, result.audit.awards if instance.requests else None
    roster = csv_bytes([("pairing", "crew"), *result.assignments])
    value, warnings = _finite(result.objective_value), [*complaints, *witness.doubts]
    if value != result.objective_value:
        warnings.append(f"The objective '{objective}' gave the whole roster {result.objective_value}.")
    own_value = value is not None and figure_of(objective) == OBJECTIVE_VALUE
    outcome = Outcome(
        reached=result.fairness.overall,
        initial=result.initial_fairness.overall,
        open_seats=sum(each.needed - len(each.crew) for each in result.audit.missing),
        open_pairings=len({each.pairing for each in result.audit.missing}),
        optimal=result.optimal,
        iterations=result.iterations,
        seconds=result.seconds,
        moves_evaluated=int(result.moves_evaluated),
        trace=tuple((float(seconds), float(total_sd)) for seconds, total_sd in result.trace),
        roster_sha256=identity.sha256(roster),
        machine=identity.machine(),
        objective_value=value,
        initial_objective_value=_value(instance, objective, result.initial) if own_value else None,
        own_trace=() if value is None else _own_trace(result, objective, witness.course, value),
        neighborhoods=result.neighborhoods,
        warnings=tuple(warnings),
        points=awards.points if awards else None,
        satisfaction=awards.overall if awards else None,
    )
    return Run(slot=slot, outcome=outcome, roster=roster)


@contextmanager
def _overhearing() -> Iterator[list[str]]:
    """What this run logs about a plugin that hangs. In a worker, nobody would see it."""
    heard, thread, log = list[str](), threading.get_ident(), logging.getLogger("rosterx.plugins")

    def note(record: logging.LogRecord) -> bool:
        if record.thread == thread and record.levelno >= logging.WARNING:
            heard.append(record.getMessage().removesuffix(" Ctrl-C ends the run."))
        return True

    log.addFilter(note)
    try:
        yield heard
    finally:
        log.removeFilter(note)


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _value(instance: Instance, objective: Objective, roster: Sequence[Assignment]) -> float | None:
    try:
        return _finite(Scene(instance, roster, compiled=True).value(objective))
    except PluginError:
        return None


def _own_trace(result: Result, objective: Objective, course: Sequence[Milestone], value: float) -> Trace:
    figure = figure_of(objective)
    if figure == TOTAL_SD:
        return ()
    if figure != OBJECTIVE_VALUE:
        points = [(each.seconds, getattr(each.spread, figure)) for each in course]
        return never_rising([*points, (result.seconds, getattr(result.fairness.overall, figure))])
    points = [
        (each.seconds, score)
        for each in thinned(course, _MOST_SCORED_POINTS)
        if (score := _value(result.instance, objective, each.roster())) is not None
    ]
    return never_rising([*points, (result.seconds, value)])
