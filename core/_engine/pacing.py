"""Runs walks side by side in threads, in short batches, within a budget."""

import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from rosterx._engine.walk import Walk

_BATCH_SECONDS = 0.02
_LEAST_BATCHES = 50

Runner = Callable[[Walk, float, float, Callable[[], bool], Callable[[Walk], None]], None]
"""Takes the arguments of `run_walk`."""


@dataclass(frozen=True)
class Budget:
    iterations: int | None = None
    seconds: float | None = None

    def share(self, fraction: float) -> "Budget":
        return Budget(
            None if self.iterations is None else int(self.iterations * fraction),
            None if self.seconds is None else self.seconds * fraction,
        )


def _lanes(efforts: Mapping[Walk, float], workers: int) -> list[list[Walk]]:
    """Deal the walks, largest first, each to the least loaded lane. A lane runs its smallest first."""
    lanes: list[list[Walk]] = [[] for _ in range(min(workers, len(efforts)))]
    loads = [0.0] * len(lanes)
    for walk in sorted(efforts, key=lambda each: -efforts[each]):
        lightest = loads.index(min(loads))
        lanes[lightest].insert(0, walk)
        loads[lightest] += efforts[walk]
    return lanes


def run_walks(
    efforts: Mapping[Walk, float],
    budget: Budget,
    workers: int,
    stop: threading.Event,
    after_batch: Callable[[Walk], None],
    runner: Runner | None = None,
) -> None:
    """A walk's effort is its steps in an iteration, and its claim on its lane's time."""
    deadline = math.inf if budget.seconds is None else time.perf_counter() + budget.seconds
    errors: list[BaseException] = []

    def run_lane(lane: list[Walk]) -> None:
        try:
            for at, walk in enumerate(lane):
                seconds = (
                    (deadline - time.perf_counter())
                    * efforts[walk]
                    / sum(map(efforts.__getitem__, lane[at:]))
                )
                steps = (
                    math.inf
                    if budget.iterations is None
                    else walk.steps_for(budget.iterations * efforts[walk])
                )
                (runner or run_walk)(walk, steps, seconds, stop.is_set, after_batch)
        except BaseException as error:
            errors.append(error)
            stop.set()

    threads = [
        threading.Thread(target=run_lane, args=(lane,), daemon=True) for lane in _lanes(efforts, workers)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    if errors:
        raise errors[0]


def run_walk(
    walk: Walk,
    steps: float,
    seconds: float,
    stopped: Callable[[], bool],
    after_batch: Callable[[Walk], None] = lambda _: None,
) -> None:
    engine, progress = walk.engine, walk.engine.progress
    engine.fraction_per_step = 1 / steps if steps else 0.0
    # Beside a limit on steps the clock has no say in the first half of its time, so that a run that
    # ends by then is repeatable, and one that does not is still brought to a close.
    slope, offset = (1, 0) if steps == math.inf else (2, -1)
    batch_seconds = min(_BATCH_SECONDS, seconds / _LEAST_BATCHES)
    began, batch, step_seconds = time.perf_counter(), 4, 0.0
    while progress.step < steps and not progress.stopped and not stopped():
        before = time.perf_counter()
        if before - began >= seconds:
            break
        engine.clock_fraction = slope * (before - began) / seconds + offset
        engine.clock_fraction_per_step = slope * step_seconds / seconds
        batch = int(min(batch, steps - progress.step))
        walk.advance(batch)
        step_seconds = max(time.perf_counter() - before, 1e-9) / batch
        batch = max(1, min(2 * batch, int(batch_seconds / step_seconds)))
        after_batch(walk)
