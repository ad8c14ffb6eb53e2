"""Solves for cover and then for fairness: whole where a proof is in reach, and otherwise in pieces."""

import math
import threading
from itertools import islice

from ortools.sat.python import cp_model

from rosterx import Assignment, InputError, Task
from rosterx.plugins.cp_sat.covering import Covering
from rosterx.plugins.cp_sat.evening import Evening
from rosterx.plugins.cp_sat.incumbent import Incumbent, solver_until
from rosterx.plugins.cp_sat.model import Model, Piece
from rosterx.plugins.cp_sat.spread import Deviation, Score
from rosterx.plugins.rules.days_off import DaysOff
from rosterx.plugins.rules.limits import BlockLimit, DutyLimit
from rosterx.plugins.rules.rest import Rest
from rosterx.plugins.search.objectives import Both, Perdiem, Weighted, Workload

_DETERMINISTIC_SECONDS_AN_ITERATION = 0.1
_COVER_SHARE = 0.8
_WARM_UP_SHARE, _WARM_UP_ITERATIONS = 0.25, 3
_PROOF_SHARE = 0.7
_SMALL = 400
"""With up to this many Booleans a proof is in reach, so all crew go in one finely measured model."""


def solve(task: Task) -> bool:
    _refuse_what_cannot_be_modelled(task)
    best, small = Incumbent(task), _is_small(task)
    covered = not best.vacant or (small and _cover_whole(best))
    if not covered:
        Covering(best).run(_COVER_SHARE, task.iterations)
    proven = False
    if small and (covered or not best.vacant):
        Evening(best).run(_WARM_UP_SHARE, _WARM_UP_ITERATIONS)
        proven = _even_out_whole(best)
    if not proven:
        Evening(best).run(1.0, task.iterations)
    best.report()
    return proven


def _refuse_what_cannot_be_modelled(task: Task) -> None:
    for rule in task.instance.rules:
        if type(rule) not in (BlockLimit, DutyLimit, DaysOff, Rest):
            raise InputError(f"cp-sat cannot model the rule '{rule.name}'. Every other technique obeys it.")
    for what, field in (
        ("ground duties", "ground_duties"),
        ("members who fill several ranks", "other_ranks"),
    ):
        if any(getattr(member, field) for member in task.instance.crew):
            raise InputError(f"cp-sat cannot model {what}. Every other technique can.")
    if type(task.objective) not in (Both, Workload, Perdiem, Weighted):
        raise InputError(f"cp-sat cannot model the objective '{task.objective}'.")


def _is_small(task: Task) -> bool:
    crew, pairings = task.instance.crew, task.instance.pairings
    suited = (each for member in crew for each in pairings if task.seat_for(member, each) is not None)
    return not any(islice(suited, _SMALL, None))


def _cover_whole(best: Incumbent) -> bool:
    """Fill seats in one model, and return whether no roster fills more."""
    model = _whole_model(best)
    model.keep_cover()
    model.maximise_cover()
    chosen, optimum = _solve_whole(best, model, best.deadline(_PROOF_SHARE))
    best.replace(model.start, chosen)
    return optimum is not None


def _even_out_whole(best: Incumbent) -> bool:
    """Make the roster fairer in one model, and return whether it is proven best in spite of rounding."""
    deadline, score = best.deadline(_PROOF_SHARE), Score(best.task, best.assignments)
    while not score.perfectly_even:
        if not 0 < score.value + score.noise < math.inf:
            return False
        model, start = _whole_model(best), score
        deviation = Deviation(model, start)
        chosen, optimum = _solve_whole(best, model, deadline)
        if (found := Score(best.task, chosen)).value < start.value:
            best.replace(model.start, chosen)
            score = found
        if optimum is not None and score.meets(deviation.bound(optimum)):
            return True
        # A much fairer start allows finer steps, and so another try.
        if optimum is None or score.value >= start.value / 2:
            break
    return score.perfectly_even


def _whole_model(best: Incumbent) -> Model:
    best.report()
    instance = best.task.instance
    seats = {(pairing.id, rank): count for pairing in instance.pairings for rank, count in pairing.needs}
    return Model(best.task, Piece(dict.fromkeys(instance.crew, ()), seats, best.assignments))


def _solve_whole(best: Incumbent, model: Model, deadline: float) -> tuple[list[Assignment], float | None]:
    """The best roster found or else the start, and the model's optimum if it is proven."""
    task = best.task
    if best.must_stop(deadline):
        return list(model.start), None
    solver = solver_until(deadline, task.seed, task.workers)
    if task.iterations:
        solver.parameters.interleave_search = True
        solver.parameters.max_deterministic_time = task.iterations * _DETERMINISTIC_SECONDS_AN_ITERATION
    finished = threading.Event()

    def stop_when_told() -> None:
        while not finished.wait(0.05):
            if task.stopped():
                solver.stop_search()

    threading.Thread(target=stop_when_told, daemon=True).start()
    try:
        status = solver.solve(model.cp)
    finally:
        finished.set()
    if status in (cp_model.MODEL_INVALID, cp_model.INFEASIBLE) and model.exact:
        fault = model.cp.validate() or "infeasible"
        raise RuntimeError(f"CP-SAT rejects the model of a legal roster: {fault}")
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return list(model.start), None
    return model.chosen(
        solver
    ), solver.objective_value if status == cp_model.OPTIMAL and model.exact else None
