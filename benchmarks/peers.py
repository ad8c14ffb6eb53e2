"""rosterx's default, cp-sat and the alns package, one after another at equal time and cores.

Figures are medians over the seeds. A peer's time is when it found its final roster. rosterx's time is the
least time limit, doubling from 5 ms, at which it covers every pairing with as low a total_sd;
where it ran over that limit, the time that it took. A ratio of 0 means that it did not get there.
"""

import math
import multiprocessing
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import cache
from statistics import median

import alns_peer
import common

import rosterx

CORES = 2
FIRST_LIMIT = 0.005
WARM_UP_SECONDS = 0.3
ROUNDING = 1e-9
"""The same roster may score this much apart when its members are in another order."""


def found_at(result: rosterx.Result) -> float:
    """Since when total_sd has stood at its final value."""
    moment = result.trace[-1][0]
    for seconds, total_sd in reversed(result.trace):
        if abs(total_sd - result.total_sd) > ROUNDING:
            break
        moment = seconds
    return moment


def time_to_match(peer: rosterx.Result, ours: Callable[[float, int], rosterx.Result], most: float) -> float:
    """Annealing paces itself by its limit, so each limit is a run of its own."""
    doublings = math.ceil(math.log2(most / FIRST_LIMIT))
    for limit in (*(FIRST_LIMIT * 2**power for power in range(doublings)), most):
        result = ours(limit, peer.seed)
        if not result.unassigned and result.total_sd <= peer.total_sd + ROUNDING:
            return max(limit, result.seconds)
    return math.inf


def rows_for(name: str, options: Namespace, processes: Executor) -> Iterator[list[str]]:
    if name == "TA84M":
        instance = rosterx.load(name)
        inputs = [instance.sources[0], len(instance.crew), "--rules", "thesis", "--days", instance.days]
    else:
        instance = common.load_month(options.data / name)
        inputs = [options.data / name / "legs.csv", options.data / name / "crew.csv", "--rules", "thai"]

    def run(solver: str, seconds: float, seed: int) -> rosterx.Result:
        if solver == "alns":
            result = alns_peer.solve(instance, seconds, seed, processes, CORES)
        else:
            plugin = None if solver == "rosterx" else solver
            result = rosterx.solve(instance, plugin, time_limit=seconds, seed=seed, workers=CORES)
        common.require_audit(options.audit, result, *inputs)
        return result

    ours = cache(lambda seconds, seed: run("rosterx", seconds, seed))
    for solver in "rosterx", "cp-sat", "alns":
        with warnings.catch_warnings(action="ignore"):  # Too short for cp-sat to report a roster.
            run(solver, WARM_UP_SECONDS, 0)
        results = [
            ours(options.seconds, seed) if solver == "rosterx" else run(solver, options.seconds, seed)
            for seed in range(options.seeds)
        ]
        row = [name, solver, f"{median(each.total_sd for each in results):.6f}"]
        row.append(f"{median(len(each.unassigned) for each in results):g}")
        if solver == "rosterx":
            yield [*row, "", "", ""]
            continue
        theirs = [found_at(each) for each in results]
        needed = [time_to_match(each, ours, options.seconds) for each in results]
        ratio = f"{median(a / b for a, b in zip(theirs, needed, strict=True)):.1f}"
        if short := sum(bool(each.unassigned) for each in results):
            ratio += f" (left pairings open in {short} of {len(results)} runs)"
        matched = f"{median(needed):.3f}" if median(needed) < math.inf else f"over {options.seconds:g}"
        yield [*row, f"{median(theirs):.2f}", matched, ratio]


def main() -> None:
    parser = common.parser(__doc__)
    parser.add_argument("--seconds", type=float, default=10.0, help="for each run (default 10)")
    parser.add_argument("--seeds", type=int, default=3, help="how many (default 3)")
    parser.add_argument("--instances", nargs="+", default=["TA84M", "gerad-1", "gerad-4", "gerad-7"])
    options = parser.parse_args()
    with ProcessPoolExecutor(CORES, multiprocessing.get_context("spawn")) as processes:
        common.print_table(
            ["Instance", "Solver", "total_sd", "Open", "Peer's time, s", "rosterx's time, s", "Ratio"],
            (row for name in options.instances for row in rows_for(name, options, processes)),
        )


if __name__ == "__main__":
    main()
