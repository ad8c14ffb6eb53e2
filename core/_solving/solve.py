"""`solve`: from an instance to a checked result."""

import math
import os
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from rosterx._base.background import wait_for
from rosterx._base.errors import InputError, PluginError, require_seconds, require_whole
from rosterx._checking.checker import audit_with, check
from rosterx._checking.entries import with_dates
from rosterx._checking.lines import LineJudge
from rosterx._checking.probe import Scene
from rosterx._checking.resolving import resolved
from rosterx._checking.rulebook import notes_of
from rosterx._checking.two_cores import is_work_for_two
from rosterx._model.audit import Audit
from rosterx._model.instance import Assignment, Instance, numbered
from rosterx._model.lineage import Lineage, TracedRoster
from rosterx._model.requests import WAYS_TO_AWARD
from rosterx._model.result import Interrupted, Result
from rosterx._plugins.queries import is_built_in
from rosterx._plugins.registry import registry
from rosterx._solving.awarding import require_awardable, tolerance_of
from rosterx._solving.choice import AnyPlugin, choose, described
from rosterx._solving.course import Witness, course_of, never_rising
from rosterx._solving.head_start import head_start
from rosterx._solving.minder import Minder
from rosterx._solving.replan import Replan, freeze_day, published_lines
from rosterx._solving.stages import DEFAULT_CONSTRUCTION, REPLAN_TECHNIQUE, Stages

_MOST_WORKERS = 256


@dataclass(frozen=True, kw_only=True)
class Status:
    """How a run is going, for a progress display."""

    stage: str
    fraction: float
    """Of this stage."""
    seconds: float
    total_sd: float | None


def solve(
    instance: Instance,
    plugin: AnyPlugin | None = None,
    *,
    objective: AnyPlugin | None = None,
    bound: str = "none",
    neighborhoods: Sequence[AnyPlugin] | None = None,
    acceptance: AnyPlugin | None = None,
    iterations: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    published: Result | Iterable[tuple[str, str]] | None = None,
    extra_changes: int = 0,
    freeze_before: date | int | str | None = None,
    progress: Callable[[Status], None] | None = None,
    initial: Result | Iterable[tuple[str, str]] | None = None,
    construction: AnyPlugin | None = None,
    selection: AnyPlugin | None = None,
    tolerance: float | str | None = None,
) -> Result:
    """Make a legal roster that covers all it can and is as fair as the search can find.

    Plugins are given by name (`"hill-climbing:restarts=3"`), as classes or as objects. `neighborhoods`,
    `acceptance`, `selection` and `objective` replace the technique's own. `workers` defaults to the machine's
    cores. The search begins from `initial`, a legal roster, whose open seats the `construction` fills.

    With requests the objective is `fair-share`. `tolerance` is the percentage by which wishes may take
    workload and per diem from fair share, or `"none"`; left out, it is the objective's own.

    With `published`, the roster is repaired with as few changes as can be found. `extra_changes` more
    may be spent on fairness, and pairings that report before the day `freeze_before` stay as they are.

    Ctrl-C raises `Interrupted`, which holds the best result so far.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve takes an instance made by rosterx.load, not {instance!r}.")
    workers = available_cores() if workers is None else workers
    require_whole("workers", workers, 1, _MOST_WORKERS)
    require_whole("seed", seed, 0, 2**63 - 1)
    require_whole("iterations", iterations or 0, 0, 10**12)
    require_whole("extra changes", extra_changes, 0, 10**9)
    if time_limit is not None:
        require_seconds("The time limit", time_limit)
    if published is None and (extra_changes or freeze_before is not None):
        raise InputError("Extra changes and a freeze need a published roster to start from (--from).")
    if published is not None and (initial is not None or construction is not None):
        raise InputError("A replanning begins from the published roster, so it takes no other start.")
    if plugin is None and published is not None:
        plugin = REPLAN_TECHNIQUE
        objective = _way_of_awarding(published) if objective is None and instance.requests else objective
    choice = choose(
        plugin,
        objective=objective,
        bound=bound,
        neighborhoods=neighborhoods,
        acceptance=acceptance,
        selection=selection,
        with_requests=bool(instance.requests),
    )
    percent = tolerance_of(tolerance, choice.objective, replanning=published is not None)
    require_awardable(instance, choice, None if tolerance is None else percent)
    if published is not None and not choice.method:
        raise InputError(f"{choice.label} is a solver, and cannot start from a published roster.")
    notes_of(instance)
    parent = published.lineage if isinstance(published, Result | TracedRoster) else None
    if isinstance(published, Result):
        published = with_dates(published.assignments, published.instance)
    earlier = None if published is None else resolved(instance, published, earlier=True)
    judge = LineJudge(instance)
    parts = head_start(judge, earlier) if earlier and is_work_for_two(instance, workers) else ()
    _require_legal_duties(judge, earlier)
    if instance.pins:
        require_legal(check(instance, instance.pins), InputError, "The pinned assignments are not legal")
    frozen_before = freeze_day(instance, freeze_before)
    stages = Stages(
        instance=instance,
        choice=choice,
        iterations=None if iterations is None else int(iterations),
        time_limit=None if time_limit is None else float(time_limit),
        seed=int(seed),
        workers=int(workers),
        replan=None if earlier is None else Replan(judge, earlier, frozen_before),
        frozen_before=frozen_before,
        extra_changes=int(extra_changes),
        parts=parts,
        construction=None
        if construction in (None, DEFAULT_CONSTRUCTION)
        else registry().make("construction", construction),
        start=() if initial is None else _legal_start(instance, initial),
        tolerance=percent if choice.method and instance.requests else None,
    )
    minder = Minder(stages)

    def tick() -> None:
        minder.look()
        if progress:
            progress(_status(stages))

    try:
        wait_for(stages.execute, stages.run.stop, tick)
        if progress:
            progress(Status(stage="checking", fraction=0.0, seconds=stages.seconds, total_sd=None))
    except KeyboardInterrupt:
        if stages.initial is None:
            raise
        raise Interrupted(_result(stages, bound, parent, interrupted=True)) from None
    return _result(stages, bound, parent, interrupted=False, progress=progress)


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_WORKERS)


def _way_of_awarding(published: object) -> str | None:
    """A roster that was awarded by seniority, say, is repaired by it too."""
    used = published.objective if isinstance(published, Result | TracedRoster) else ""
    return used if used.partition(":")[0] in WAYS_TO_AWARD and "+" not in used else None


def require_legal(audit: Audit, error: type[Exception], what: str) -> None:
    if not audit.legal:
        faults = [
            *(f"{each.crew}: {each.rule}: {each.message}" for each in audit.breaches),
            *(f"pairing {each.pairing} has too many crew" for each in audit.doubled),
            *(f"unknown id {each}" for each in (*audit.unknown_pairings, *audit.unknown_crew)),
        ]
        raise error("\n  ".join([f"{what}:", *faults[:5]]))


def _require_legal_duties(judge: LineJudge, published: Sequence[Assignment] | None) -> None:
    """Those of a member whose published line is legal need no look of their own."""
    instance, crew = judge.instance, judge.instance.crew
    if not any(member.ground_duties for member in crew):
        return
    # A rule from outside may say only yes or no, which is not in the judge's answer.
    if published is not None and all(map(is_built_in, instance.rules)):
        at_fault = {each.crew for each in judge.all_breaches(published_lines(instance, published))}
        crew = tuple(each for each in crew if each.id in at_fault)
    if crew:
        alone = check(replace(instance, crew=crew, pins=(), requests=()), ())
        require_legal(alone, InputError, "The duties that members were given are not legal by themselves")


def _legal_start(instance: Instance, initial: Result | Iterable[tuple[str, str]]) -> tuple[Assignment, ...]:
    given = resolved(instance, initial.assignments if isinstance(initial, Result) else initial)
    audit = check(instance, [*given, *(pin for pin in instance.pins if pin not in given)])
    require_legal(audit, InputError, "The initial roster is not legal; --from would repair it")
    return audit.assignments


def _objective_value(stages: Stages, audit: Audit) -> float | None:
    objective = stages.choice.objective
    if is_built_in(objective) and str(objective) == "both":
        return audit.fairness.overall.total_sd
    if not stages.instance.pairings:
        # Components are promised a seat at least.
        return None
    try:
        return Scene(stages.instance, audit.assignments, compiled=True).value(objective)
    except PluginError as error:
        # It may have been written for one pool at a time, and the roster is sound all the same.
        stages.doubts.append(f"There is no objective_value for the whole roster. {error}")
        return None


def _status(stages: Stages) -> Status:
    run, by_engine = stages.run, stages.solver_began is None
    by_clock = min(stages.seconds / (stages.time_limit or math.inf), 1.0)
    return Status(
        stage=stages.stage,
        fraction=run.round_fraction if by_engine else by_clock,
        seconds=stages.seconds,
        total_sd=run.spread.total_sd if stages.initial is not None and by_engine else None,
    )


def _result(
    stages: Stages, bound: str, parent: Lineage | None, interrupted: bool, progress: object = None
) -> Result:
    instance, choice, run, seconds = stages.instance, stages.choice, stages.run, stages.seconds
    found = run.assignments() if stages.from_solver is None else stages.from_solver
    judge = stages.replan.judge if stages.replan else LineJudge(instance)
    audit = audit_with(judge, _in_file_order(instance, found))
    require_legal(
        audit, PluginError, f"The roster made with '{choice.label}' failed its check, and is withheld"
    )
    course = course_of(stages)
    trace = [(each.seconds, each.spread.total_sd) for each in course]
    trace.append((seconds, audit.fairness.overall.total_sd))
    sent = stages.replan.published if stages.replan and not (parent and parent.given) else []
    result = Result(
        instance=instance,
        assignments=audit.assignments,
        unassigned=tuple(stages.cover.explain(audit, searched=not interrupted)),
        initial=_in_file_order(
            instance, stages.replan.known if stages.replan else stages.start or stages.initial or ()
        ),
        plugin=choice.label,
        objective=str(choice.objective),
        bound=bound,
        seed=stages.seed,
        workers=stages.workers,
        iterations=stages.iteration_limit,
        time_limit=stages.time_limit,
        components=choice.components
        | ({"construction": described(stages.construction)} if stages.construction else {}),
        seconds=seconds,
        moves_evaluated=run.moves_scored,
        trace=never_rising(trace) if str(choice.objective) == "both" else tuple(trace),
        optimal=stages.proven_optimal and not interrupted,
        interrupted=interrupted,
        objective_value=_objective_value(stages, audit),
        neighborhoods=stages.tally.usage if stages.tally else (),
        lineage=Lineage.of(instance, [*sent, *audit.assignments], parent),
        tolerance=stages.tolerance,
        without_requests=stages.awarding.without_requests if stages.awarding and instance.requests else None,
    )
    if stages.replan:
        needed = audit.assignments if stages.restored is None else stages.restored
        result = replace(result, changes=tuple(stages.replan.changes(needed, audit.assignments)))
    vars(result)["audit"] = audit
    if isinstance(progress, Witness):
        progress.objective, progress.course, progress.doubts = choice.objective, course, stages.doubts
        return result
    for doubt in stages.doubts:
        warnings.warn(doubt, stacklevel=3)
    return result


def _in_file_order(instance: Instance, assignments: Iterable[Assignment]) -> tuple[Assignment, ...]:
    given = list(assignments)
    try:
        pairings, members = numbered(instance, given)
    except KeyError:
        # The audit names what a solver has made up.
        return tuple(given)
    order = np.argsort(pairings * (len(instance.crew) + 1) + members, kind="stable")
    return tuple(map(given.__getitem__, order.tolist()))
