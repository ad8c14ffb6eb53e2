"""Does runs here, in processes through joblib, or on a Dask cluster. Each is given back as it ends."""

import logging
import signal
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from typing import Any

from rosterx._base.errors import InputError, RosterxError, describe_exception
from rosterx._solving.course import Witness
from rosterx._solving.solve import solve
from rosterx._study.job import Job, pack, perform, perform_packed, solve_arguments
from rosterx._study.plan import Plan
from rosterx._study.records import Run, Slot

Runs = Generator[Run, None, None]

_CONNECT_SECONDS = 10
_NO_TIME = 1e-9


def in_this_process(plan: Plan, slots: Sequence[Slot]) -> Runs:
    def perform_here(slot: Slot) -> Run:
        return perform(slot, lambda: (plan.instances[slot.instance], solve_arguments(plan, slot)))

    yield from map(perform_here, slots)


def in_processes(plan: Plan, slots: Sequence[Slot], count: int) -> Runs:

    _compile_once(plan, slots)
    jobs, instances = pack(plan, slots)
    waiting = {job.slot.key: job for job in jobs}
    # joblib would do a lone worker's jobs in this process.
    count = max(2, min(count, len(jobs)))

    def attempt(batch: Sequence[Job]) -> Iterator[Run]:
        from joblib import Parallel, delayed

        parallel = Parallel(
            count, backend="loky", return_as="generator_unordered", batch_size=1, initializer=_leave_ctrl_c
        )
        with suppress(BrokenProcessPool):
            for run in parallel(delayed(perform_packed)(job, instances[job.slot.instance]) for job in batch):
                del waiting[run.slot.key]
                yield run

    while waiting:
        yield from attempt(list(waiting.values()))
        # Jobs are left only if a process died and took the pool with it. Alone, the guilty one shows.
        for suspect in list(waiting.values())[:count]:
            yield from attempt([suspect])
            if waiting.pop(suspect.slot.key, None):
                yield Run(slot=suspect.slot, error="Its process died: it crashed, or ran out of memory.")


def _leave_ctrl_c() -> None:
    """The parent answers it, and ends the workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _compile_once(plan: Plan, slots: Sequence[Slot]) -> None:
    """Fill the cache of compiled code, or every worker would compile the same."""
    largest_first = sorted(slots, key=lambda slot: -len(plan.instances[slot.instance].pairings))
    smallest_of_each_kind = {
        (slot.plugin, slot.setting, *map(type, plan.instances[slot.instance].rules)): slot
        for slot in largest_first
    }
    for slot in smallest_of_each_kind.values():
        searches = plan.entrants[slot.plugin, slot.setting].choice.method is not None
        briefly: dict[str, Any] = {"iterations": int(searches), "time_limit": _NO_TIME, "workers": 1}
        # The run itself will meet the same fault, and record it.
        with suppress(Exception):
            solve(plan.instances[slot.instance], **solve_arguments(plan, slot) | briefly, progress=Witness())


def on_dask(plan: Plan, slots: Sequence[Slot], scheduler: str) -> Runs:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError('A scheduler needs Dask. In a clone of rosterx: pip install ".[dask]"') from None
    jobs, instances = pack(plan, slots)
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {scheduler}: {error}") from None
    with client:
        if not client.nthreads():
            logging.getLogger("rosterx.study").info("The cluster has no workers yet. Waiting for one.")
        # As tasks, which the scheduler can do again. Scattered data would die with its worker.
        sent = {name: client.submit(bytes, content, pure=False) for name, content in instances.items()}
        futures = {
            client.submit(perform_packed, job, sent[job.slot.instance], pure=False): job.slot for job in jobs
        }
        for future in as_completed(futures, loop=client.loop):
            slot = futures.pop(future)
            try:
                run = future.result()
            except (CancelledError, OSError):
                raise RosterxError(f"The Dask scheduler at {scheduler} was lost.") from None
            except Exception as error:
                run = Run(slot=slot, error=describe_exception(error))
            yield run
