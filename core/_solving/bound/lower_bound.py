"""A lower bound on how fair any roster can be, and a ceiling on its points."""

import threading
import time
from dataclasses import replace

from rosterx._base.background import wait_for
from rosterx._base.errors import require_seconds
from rosterx._model.requests import WAYS_TO_AWARD
from rosterx._model.result import Interrupted, LowerBound, Result, objectives_of

_WEAK_GAP = 0.5
_FIGURES = {"both": "total_sd", "workload": "workload_sd", "perdiem": "perdiem_sd"}


def with_lower_bound(result: Result, time_limit: float = 5.0) -> Result:
    """The result with a bound that holds for every roster that fills the same seats.

    The bound is on the SD that the run minimised, or else on total_sd. With requests there is a ceiling on
    points too, and under an objective that awards them it stands alone.
    """
    require_seconds("The time for the lower bound", time_limit)
    steps = [_with_ceiling] if result.instance.requests else []
    if not (steps and objectives_of(result) <= WAYS_TO_AWARD):
        steps.append(_with_fairness_bound)
    audit = result.audit
    try:
        for step in steps:
            result = step(result, time_limit / len(steps))
            vars(result)["audit"] = audit
    except KeyboardInterrupt:
        raise Interrupted(replace(result, interrupted=True)) from None
    return result


def _with_ceiling(result: Result, time_limit: float) -> Result:
    from rosterx._solving.bound.ceiling import Markets

    markets = Markets(result, time_limit, threading.Event())
    wait_for(markets.tighten, markets.stop)
    proven = markets.closed and result.objective == "points" and not result.unassigned
    return replace(result, ceiling=markets.ceiling, optimal=result.optimal or proven)


def _with_fairness_bound(result: Result, time_limit: float) -> Result:
    from rosterx._solving.bound.frontier import Frontier

    figure, stop = _FIGURES.get(result.objective, "total_sd"), threading.Event()
    frontier = Frontier(result, figure, time.perf_counter() + time_limit, stop)
    wait_for(frontier.tighten, stop)
    reached = frontier.precision.reached
    value = min(frontier.least(), reached)
    closed = frontier.precision.closes(value)
    method = frontier.method + (
        " It holds for rosters that leave the same seats open." if result.unassigned else ""
    )
    bound = LowerBound(
        value=value,
        figure=figure,
        weak=not (closed or frontier.thorough) and value < reached * (1 - _WEAK_GAP),
        method=method,
    )
    proven = closed and not result.unassigned and result.objective in _FIGURES
    return replace(result, lower_bound=bound, optimal=result.optimal or proven)
