"""A lower bound on how fair any roster can be."""

import threading
import time
from dataclasses import replace

from rosterx._base.background import wait_for
from rosterx._base.errors import require_seconds
from rosterx._model.result import Interrupted, LowerBound, Result

_WEAK_GAP = 0.5
_FIGURES = {"both": "total_sd", "workload": "workload_sd", "perdiem": "perdiem_sd"}


def with_lower_bound(result: Result, time_limit: float = 5.0) -> Result:
    """The result with a bound that holds for every roster that fills the same seats.

    The bound is on the SD that the run minimised, or else on total_sd.
    """
    from rosterx._solving.bound.frontier import Frontier

    require_seconds("The time for the lower bound", time_limit)
    figure, stop = _FIGURES.get(result.objective, "total_sd"), threading.Event()
    try:
        frontier = Frontier(result, figure, time.perf_counter() + time_limit, stop)
        wait_for(frontier.tighten, stop)
    except KeyboardInterrupt:
        raise Interrupted(replace(result, interrupted=True)) from None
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
    bounded = replace(result, lower_bound=bound, optimal=result.optimal or proven)
    vars(bounded)["audit"] = result.audit
    return bounded
