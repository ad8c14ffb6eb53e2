"""Carries a study out: plans it, does the runs that are missing, and saves each as it ends."""

import logging
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from typing import Any

from rosterx._base.errors import InputError, require_whole
from rosterx._base.whole_files import AnyPath
from rosterx._model.instance import Instance
from rosterx._reading.load import load
from rosterx._solving.solve import available_cores
from rosterx._study import executors
from rosterx._study.entrants import listed
from rosterx._study.findings import Findings
from rosterx._study.folder import Folder
from rosterx._study.plan import Plan, make_plan
from rosterx._study.records import Run, Slot
from rosterx._study.studyfile import is_study_file, overridden, read_study

log = logging.getLogger("rosterx.study")


def plan_study(sources: Any, given: Mapping[str, Any], reading: Mapping[str, Any]) -> Plan:
    """From instances or a study file, the arguments of `make_plan`, and arguments of `load` for all."""
    sources = listed(sources)
    given = {name: value for name, value in given.items() if value is not None}
    if not any(map(is_study_file, sources)):
        return make_plan([s if isinstance(s, Instance) else load(s, **reading) for s in sources], **given)
    if len(sources) > 1:
        raise InputError("A study file lists its own instances, so it is given alone.")
    return make_plan(**overridden(read_study(sources[0], reading), given))


def conduct(
    plan: Plan,
    *,
    jobs: int | None,
    scheduler: str | None,
    out: AnyPath | None,
    progress: Callable[[int, int], None] | None,
) -> list[Run]:
    design = plan.design
    jobs = _jobs(jobs, scheduler, design.workers)
    folder = None if out is None else Folder(out)
    done: dict[Slot, Run] = {}
    if folder:
        folder.begin(design)
        # A run that failed is tried again, since the cause may have lain in the machine.
        done = {slot: run for slot in design.slots if (run := folder.recall(slot)) and run.outcome}
        if done:
            log.info("%d of %d runs are already in %s.", len(done), len(design.slots), out)
    missing = [slot for slot in design.slots if slot not in done]
    report = progress or (lambda done, total: None)
    report(len(done), len(design.slots))
    if missing:
        with closing(_start(plan, missing, jobs, scheduler)) as runs:
            for run in runs:
                if folder:
                    folder.keep(run)
                done[run.slot] = run
                report(len(done), len(design.slots))
    in_order = [done[slot] for slot in design.slots]
    if out is not None:
        from rosterx._study.report import save_study

        save_study(Findings(design, in_order), out)
    return in_order


def _jobs(jobs: int | None, scheduler: str | None, workers: int) -> int:
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise InputError(f"The scheduler must be an address such as tcp://host:8786, not {scheduler!r}.")
    if jobs is None:
        return max(1, available_cores() // workers)
    if scheduler:
        raise InputError("On Dask, the cluster decides how many runs go at a time. Leave out the jobs.")
    require_whole("number of jobs", jobs, 1, 256)
    if jobs * workers > available_cores():
        log.info("More jobs than cores: runs will slow each other, and their times will mean little.")
    return int(jobs)


def _start(plan: Plan, slots: Sequence[Slot], jobs: int, scheduler: str | None) -> executors.Runs:
    if scheduler:
        return executors.on_dask(plan, slots, scheduler)
    return executors.in_this_process(plan, slots) if jobs == 1 else executors.in_processes(plan, slots, jobs)
