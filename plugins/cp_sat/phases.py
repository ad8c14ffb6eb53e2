"""Solves for cover and then for fairness, a group of crew at a time."""

import threading
import time
from collections import defaultdict
from collections.abc import Callable

from ortools.sat.python import cp_model

import rosterx
from rosterx import Assignment, InputError, Member, Task
from rosterx.plugins.cp_sat.model import Choices, Model
from rosterx.plugins.cp_sat.spread import minimise_deviation, minimise_distance
from rosterx.plugins.rules.days_off import DaysOff
from rosterx.plugins.rules.limits import BlockLimit, DutyLimit
from rosterx.plugins.rules.rest import Rest
from rosterx.plugins.search.objectives import Both, Perdiem, Weighted, Workload

_SECONDS_BY_DEFAULT = 30.0
_DETERMINISTIC_SECONDS_AN_ITERATION = 0.1
_COVER_SHARE = 0.8
_STAND_IN_SHARE = 0.25
_MOST_PAIRS = 3_000_000
_SMALL = 400
"""With up to this many Booleans a proof is in reach, so all crew go in one finely measured model."""


def solve(task: Task) -> bool:
    _refuse_what_cannot_be_modelled(task)
    seconds = task.time_limit if task.time_limit is not None or task.iterations else _SECONDS_BY_DEFAULT
    search = _Search(task, None if seconds is None else time.perf_counter() + seconds)
    in_time_order = sorted(task.instance.pairings, key=lambda pairing: pairing.start)
    choices: Choices = {
        member: [(each, rank) for each in in_time_order if (rank := task.seat_for(member, each)) is not None]
        for member in task.instance.crew
    }
    small = _size(choices) <= _SMALL
    groups = [choices] if small else sorted(_independent_groups(choices), key=_size)
    covered = search.run_each(
        [each for each in groups if search.open_seats(each)], Model.maximise_cover, _COVER_SHARE
    )
    covering = search.roster
    search.run_each(groups, minimise_distance, _STAND_IN_SHARE if small else 1.0)
    if _standing(task, covering) < _standing(task, search.roster):
        search.roster = covering
        task.report(covering)
    return small and search.run_each(groups, minimise_deviation, 1.0) and covered


def _standing(task: Task, roster: set[Assignment]) -> tuple[int, float]:
    instance, (workload, perdiem) = task.instance, task.objective.emphasis
    spread = rosterx.check(instance, roster).fairness.overall
    workload_term = workload * spread.workload_sd / (instance.largest_workload or 1)
    return -len(roster), workload_term + perdiem * spread.perdiem_sd / (instance.largest_perdiem or 1)


def _refuse_what_cannot_be_modelled(task: Task) -> None:
    for rule in task.instance.rules:
        if type(rule) not in (BlockLimit, DutyLimit, DaysOff, Rest):
            raise InputError(f"cp-sat cannot model the rule '{rule.name}'. Every other technique obeys it.")
    if type(task.objective) not in (Both, Workload, Perdiem, Weighted):
        raise InputError(f"cp-sat cannot model the objective '{task.objective.name}'.")
    if len(task.instance.crew) * len(task.instance.pairings) > _MOST_PAIRS:
        raise InputError(
            f"cp-sat takes up to {_MOST_PAIRS:,} pairs of member and pairing. Use anneal for this size."
        )


def _size(choices: Choices) -> int:
    return 1 + sum(map(len, choices.values()))


def _independent_groups(choices: Choices) -> list[Choices]:
    pools: defaultdict[tuple[str, str], list[Member]] = defaultdict(list)
    for member in choices:
        pools[member.base, member.rank].append(member)
    groups: list[tuple[set[tuple[str, str]], list[Member]]] = []
    for members in pools.values():
        seats = {(pairing.id, rank) for member in members for pairing, rank in choices[member]}
        joined = [group for group in groups if group[0] & seats]
        groups = [group for group in groups if not group[0] & seats]
        groups.append(
            (seats.union(*(each[0] for each in joined)), [*members, *(m for each in joined for m in each[1])])
        )
    return [{member: choices[member] for member in members} for _, members in groups]


class _Search(cp_model.CpSolverSolutionCallback):
    def __init__(self, task: Task, deadline: float | None) -> None:
        super().__init__()
        self.task, self.deadline, self.roster = task, deadline, set(task.start)
        self.flies: dict[Assignment, cp_model.IntVar] = {}

    def open_seats(self, group: Choices) -> int:
        seats = {
            (each.id, rank): dict(each.needs)[rank] for options in group.values() for each, rank in options
        }
        crew = {member.id for member in group}
        return sum(seats.values()) - sum(each.crew in crew for each in self.roster)

    def on_solution_callback(self) -> None:
        values = list(self.response_proto.solution)
        chosen = {each for each, flies in self.flies.items() if values[flies.index]}
        self.roster = {each for each in self.roster if each not in self.flies} | chosen
        self.task.report(self.roster)

    def run_each(self, groups: list[Choices], aim: Callable[[Model], None], time_share: float) -> bool:
        sizes = list(map(_size, groups))
        proofs = [
            self.run(group, aim, time_share * sizes[at] / sum(sizes[at:])) for at, group in enumerate(groups)
        ]
        return all(proofs)

    def run(self, group: Choices, aim: Callable[[Model], None], time_share: float) -> bool:
        """Improve the group's lines, and return whether they are proven best."""
        began = time.perf_counter()
        if self.task.stopped() or (self.deadline is not None and began >= self.deadline):
            return False
        model = Model(self.task, group, self.roster)
        aim(model)
        self.flies, solver = model.flies, cp_model.CpSolver()
        settings = solver.parameters
        settings.num_workers, settings.random_seed = self.task.workers, self.task.seed % 2**31
        settings.catch_sigint_signal = False
        if self.deadline is not None:
            settings.max_time_in_seconds = max(
                (self.deadline - began) * time_share - (time.perf_counter() - began), 0.01
            )
        if self.task.iterations:
            settings.interleave_search = True
            settings.max_deterministic_time = (
                self.task.iterations * _DETERMINISTIC_SECONDS_AN_ITERATION * time_share
            )
        if _size(group) > _SMALL:
            # Measured to be several times better at these sizes, where no proof is in reach anyway.
            settings.cp_model_presolve, settings.use_lns_only = False, aim is minimise_distance
            settings.interleave_search |= self.task.workers == 1
        finished = threading.Event()

        def stop_when_told() -> None:
            while not finished.wait(0.05):
                if self.task.stopped():
                    solver.stop_search()

        threading.Thread(target=stop_when_told, daemon=True).start()
        try:
            status = solver.solve(model.cp, self)
        finally:
            finished.set()
        if status in (cp_model.MODEL_INVALID, cp_model.INFEASIBLE) and model.exact:
            raise RuntimeError(
                f"CP-SAT rejects the model of a legal roster: {model.cp.validate() or 'infeasible'}"
            )
        return status == cp_model.OPTIMAL and model.exact
