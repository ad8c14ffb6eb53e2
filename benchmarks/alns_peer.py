"""The same problem solved with the `alns` package, as a peer for peers.py.

It knows one seat a pairing, bases, rest and limits on block hours, which is all that the benchmarks use.
"""

import copy
import math
import time
from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any, NamedTuple, Self

import numpy as np
from alns import ALNS
from alns.accept import SimulatedAnnealing
from alns.select import RouletteWheel
from alns.stop import MaxRuntime
from numpy.random import Generator
from numpy.typing import NDArray

import rosterx

OPEN = -1
TOLERANCE = 1e-7
OPEN_PENALTY = 10.0
MOST_REMOVED = 14
SHORTLIST = 8
MOST_OPEN_RETRIED = 5
PILOT_SHARE = 0.05
TEMPERATURES = 0.2, 0.01
"""First and last, as a part of one member's share of the unevenness."""


class Problem:
    """Tables that never change. Pairings and members are known by their places."""

    def __init__(self, instance: rosterx.Instance) -> None:
        pairings, crew = instance.pairings, instance.crew
        if (
            instance.pins
            or any(rule.name not in ("block_limit", "rest") for rule in instance.rules)
            or any(each.needs != (("", 1),) or each.qualifications for each in pairings)
            or any(each.history or each.leave or each.rank or each.fte != 1 for each in crew)
            or any(each.prior_workload or each.prior_perdiem for each in crew)
            or {each.base for each in pairings} != {each.base for each in crew}
        ):
            raise ValueError(f"{instance.name} needs more than the alns peer models.")
        self.load = np.array([(each.workload, each.perdiem) for each in pairings])
        self.load = self.load / (instance.largest_workload, instance.largest_perdiem)
        bases, self.member_pool = np.unique([each.base for each in crew], return_inverse=True)
        self.pool = np.searchsorted(bases, [each.base for each in pairings])
        self.members = [np.flatnonzero(self.member_pool == pool) for pool in range(len(bases))]
        self.pairings = [np.flatnonzero(self.pool == pool) for pool in range(len(bases))]
        self.share = np.array([self.load[self.pool == pool].sum(axis=0) for pool in self.member_pool])
        self.share /= np.bincount(self.member_pool)[self.member_pool, None]
        self.start = np.array([each.start for each in pairings])
        rests = [max([0, *(rule.rest_minutes(each) for rule in instance.rules)]) for each in pairings]
        ready = np.array([each.end for each in pairings]) + rests
        clash = (self.start[:, None] < ready) & (self.start < ready[:, None])
        self.clashes = [
            int.from_bytes(np.packbits(row, bitorder="little").tobytes(), "little") for row in clash
        ]
        """For each pairing, a bit for each one that cannot share a line with it."""
        horizon, windows, limits = max(each.last_day for each in pairings) + 1, [], []
        hours = np.zeros((len(pairings), horizon))
        for row, pairing in zip(hours, pairings, strict=True):
            row[pairing.first_day : pairing.first_day + len(pairing.block_by_day)] = pairing.block_by_day
        for rule in instance.rules:
            if rule.name == "block_limit":
                for first in range(max(horizon - rule.days, 0) + 1):
                    windows.append(hours[:, first : first + rule.days].sum(axis=1))
                    limits.append(rule.hours + TOLERANCE)
        self.hours, self.limits = np.column_stack(windows), np.array(limits)


class State:
    """A roster with running totals."""

    def __init__(self, problem: Problem, holders: Sequence[int]) -> None:
        self.problem, self.holder = problem, np.full(len(holders), OPEN)
        self.excess = -problem.share
        self.room = np.tile(problem.limits, (len(problem.share), 1))
        self.lines = [0] * len(problem.share)
        self.removed: list[int] = []
        self.slopes = np.ones(2)
        """What each measure's sum of squares added to total_sd before the removal, but for a constant."""
        self._objective: float | None = None
        for pairing, member in enumerate(holders):
            if member != OPEN:
                self.give(pairing, member)

    def objective(self) -> float:
        """The logarithm, so that one temperature suits instances whose figures differ a hundredfold."""
        if self._objective is None:
            unevenness = np.sqrt((self.excess**2).sum(axis=0)).sum()
            self._objective = OPEN_PENALTY * int((self.holder == OPEN).sum()) + math.log(unevenness + 1e-12)
        return self._objective

    def fits(self, pairing: int, member: int) -> bool:
        return not self.lines[member] & self.problem.clashes[pairing] and bool(
            (self.problem.hours[pairing] <= self.room[member]).all()
        )

    def give(self, pairing: int, member: int, sign: int = 1) -> None:
        self.holder[pairing] = member if sign > 0 else OPEN
        self.lines[member] ^= 1 << pairing
        self.excess[member] += sign * self.problem.load[pairing]
        self.room[member] -= sign * self.problem.hours[pairing]

    def without(self, pairings: NDArray[Any], rng: Generator) -> Self:
        """A copy with these pairings, and a few open ones, waiting to be placed."""
        state = copy.copy(self)
        state.holder, state.excess, state.room = self.holder.copy(), self.excess.copy(), self.room.copy()
        state.lines, state._objective = self.lines.copy(), None
        state.slopes = 1 / np.sqrt((self.excess**2).sum(axis=0) + 1e-18)
        state.removed = rng.permutation(np.flatnonzero(self.holder == OPEN))[:MOST_OPEN_RETRIED].tolist()
        for pairing in pairings.tolist():
            if (member := int(self.holder[pairing])) != OPEN:
                state.give(pairing, member, -1)
                state.removed.append(pairing)
        return state

    def best_places(self, pairing: int, count: int) -> list[tuple[float, int]]:
        """The cheapest legal (cost, member), up to `count` of them."""
        members, places = self.problem.members[self.problem.pool[pairing]], []
        costs = self.excess[members] @ (self.slopes * self.problem.load[pairing])
        for at in costs.argsort().tolist():
            if self.fits(pairing, members[at]):
                places.append((costs[at], int(members[at])))
                if len(places) == count:
                    break
        return places


def _how_many(rng: Generator) -> int:
    return int(rng.integers(2, MOST_REMOVED + 1))


def _uneven_member(state: State, rng: Generator) -> int:
    costs = np.cumsum(state.excess**2 @ (1 / np.sqrt((state.excess**2).sum(axis=0) + 1e-18)))
    return int(costs.searchsorted(rng.random() * costs[-1]))


def _focus(state: State, rng: Generator) -> int:
    """A pairing to work around: an open one, else one of a member far from their share."""
    choices = np.flatnonzero(state.holder == OPEN)
    if not len(choices):
        choices = np.flatnonzero(state.holder == _uneven_member(state, rng))
    return int(choices[rng.integers(len(choices))] if len(choices) else rng.integers(len(state.holder)))


def random_removal(state: State, rng: Generator, **_: Any) -> State:
    pool = state.problem.pairings[state.problem.pool[rng.integers(len(state.holder))]]
    return state.without(rng.permutation(pool)[: _how_many(rng)], rng)


def worst_member_removal(state: State, rng: Generator, **_: Any) -> State:
    """What an uneven member and one who is uneven the other way fly in a stretch of time."""
    problem, focus = state.problem, _focus(state, rng)
    others = rng.choice(problem.members[problem.pool[focus]], SHORTLIST)
    first = others[0] if state.holder[focus] == OPEN else state.holder[focus]
    second = others[(state.excess[others] @ state.excess[first]).argmin()]
    theirs = np.flatnonzero((state.holder == first) | (state.holder == second))
    nearest = np.abs(problem.start[theirs] - problem.start[focus]).argsort()
    return state.without(theirs[nearest[: _how_many(rng)]], rng)


def _removal_near(state: State, rng: Generator, by_load: float) -> State:
    problem, focus = state.problem, _focus(state, rng)
    pool = problem.pairings[problem.pool[focus]]
    distance = np.abs(problem.start[pool] - problem.start[focus]) / 1440 + 0.5
    distance += by_load * np.abs(problem.load[pool] - problem.load[focus]).sum(axis=1)
    distance = distance * rng.random(len(pool)) * (pool != focus)
    return state.without(pool[distance.argsort()[: _how_many(rng)]], rng)


def time_window_removal(state: State, rng: Generator, **_: Any) -> State:
    return _removal_near(state, rng, by_load=0.0)


def related_removal(state: State, rng: Generator, **_: Any) -> State:
    """Pairings alike in load and time, which can stand in for each other."""
    return _removal_near(state, rng, by_load=100.0)


def _insert_in_order(state: State, pairings: Sequence[int]) -> State:
    for pairing in pairings:
        for _, member in state.best_places(pairing, 1):
            state.give(pairing, member)
    return state


def greedy_insertion(state: State, rng: Generator, **_: Any) -> State:
    """The largest first, each to its cheapest legal member."""
    return _insert_in_order(state, sorted(state.removed, key=lambda each: -state.problem.load[each].sum()))


def random_order_insertion(state: State, rng: Generator, **_: Any) -> State:
    return _insert_in_order(state, rng.permutation(state.removed).tolist())


def regret_insertion(state: State, rng: Generator, **_: Any) -> State:
    """First the pairing that would lose most by taking its second choice."""
    places = {pairing: state.best_places(pairing, 2) for pairing in state.removed}
    while places := {pairing: each for pairing, each in places.items() if each}:
        pairing = max(places, key=lambda p: places[p][1][0] - places[p][0][0] if places[p][1:] else math.inf)
        _, member = places.pop(pairing)[0]
        state.give(pairing, member)
        for other, known in places.items():
            if any(each == member for _, each in known):
                places[other] = state.best_places(other, 2)
    return state


class Found(NamedTuple):
    objective: float
    seconds: float
    """When the search came upon it."""
    assignments: list[rosterx.Assignment]


@np.errstate(over="ignore")  # alns takes exp() of a gain, and infinity rightly means "accept".
def search(
    instance: rosterx.Instance, start: Sequence[rosterx.Assignment], seconds: float, seed: int
) -> Found:
    began, records = time.perf_counter(), []
    places = {member.id: place for place, member in enumerate(instance.crew)}
    holders = {pairing: places[crew] for pairing, crew in start}
    state: Any = State(Problem(instance), [holders.get(each.id, OPEN) for each in instance.pairings])
    alns: Any = ALNS(np.random.default_rng(seed))
    for removal in random_removal, worst_member_removal, time_window_removal, related_removal:
        alns.add_destroy_operator(removal)
    for insertion in greedy_insertion, random_order_insertion, regret_insertion:
        alns.add_repair_operator(insertion)
    records.append((state.objective(), 0.0))
    alns.on_best(lambda best, _: records.append((best.objective(), time.perf_counter() - began)))
    select = RouletteWheel([8, 4, 1, 0.5], decay=0.99, num_destroy=4, num_repair=3)
    hot, cold = (each / len(instance.crew) for each in TEMPERATURES)
    # alns cools by the iteration, so a short first run finds out how many there is time for.
    pilot = alns.iterate(state, select, SimulatedAnnealing(hot, hot, 1.0), MaxRuntime(PILOT_SHARE * seconds))
    left = max(seconds - (time.perf_counter() - began), 0.0)
    iterations = max(len(pilot.statistics.objectives) * left / (PILOT_SHARE * seconds), 1)
    cooling = SimulatedAnnealing(hot, cold, (cold / hot) ** (1 / iterations))
    best = alns.iterate(pilot.best_state, select, cooling, MaxRuntime(left)).best_state
    assignments = [
        rosterx.Assignment(pairing.id, instance.crew[member].id)
        for pairing, member in zip(instance.pairings, best.holder, strict=True)
        if member != OPEN
    ]
    # Running totals drift, so an equal roster can pass for a record.
    found_at = min(moment for objective, moment in records if objective <= best.objective() + 1e-9)
    return Found(best.objective(), found_at, assignments)


def solve(
    instance: rosterx.Instance, seconds: float, seed: int, processes: Executor, count: int
) -> rosterx.Result:
    """The best of `count` independent searches from the construction. Its trace says when it was found."""
    start = rosterx.solve(instance, iterations=0, seed=seed, workers=count)
    left = seconds - start.seconds
    runs = [
        processes.submit(search, instance, start.assignments, left, seed * count + n) for n in range(count)
    ]
    found = min(run.result() for run in runs)
    audit = rosterx.check(instance, found.assignments)
    if not audit.legal:
        raise RuntimeError(f"The alns peer made an illegal roster: {audit.breaches[:3]}")
    return rosterx.Result(
        instance=instance,
        assignments=audit.assignments,
        unassigned=tuple(
            rosterx.OpenSeat(pairing=each.pairing, reason="left open") for each in audit.missing
        ),
        initial=start.assignments,
        plugin="alns",
        objective="both",
        seed=seed,
        workers=count,
        time_limit=seconds,
        seconds=seconds,
        trace=((start.seconds + found.seconds, audit.fairness.overall.total_sd),),
    )
