"""How fast the engine scores moves, starts and stops. Run it on a quiet machine."""

import argparse
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median

from common import ROSTERX, load_month, print_table

import rosterx
from rosterx import Move, Random, Roster

REPEATS = 5
CALLS = 1000


class PlainSwap(rosterx.Neighborhood):
    """The built-in `swap`, as a third party would write it."""

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        seat, partner = random.below(roster.seat_count), random.below(roster.crew_count)
        holder, line = roster.holder(seat), roster.line(partner)
        move.give(seat, partner)
        if len(line) and holder != partner:
            move.give(random.choice(line), holder)


@rosterx.compiled
class CompiledSwap(PlainSwap):
    pass


def enlarged(instance: rosterx.Instance, times: int) -> rosterx.Instance:
    """Still one pool, so that it is searched as a whole."""
    pairings = [replace(each, id=f"{each.id}.{copy}") for each in instance.pairings for copy in range(times)]
    crew = [replace(each, id=f"{each.id}.{copy}") for each in instance.crew for copy in range(times)]
    return replace(instance, pairings=tuple(pairings), crew=tuple(crew))


def rate(instance: rosterx.Instance, plugin: str | type[rosterx.Neighborhood]) -> str:
    runs = [
        rosterx.solve(
            instance, plugin, acceptance="no-worse", time_limit=1, iterations=10**9, seed=seed, workers=1
        )
        for seed in range(REPEATS)
    ]
    return f"{median(each.moves_evaluated / each.seconds for each in runs) / 1e6:.2f} million a second"


def seconds_of(*command: str | Path, **environment: str) -> float:
    began = time.perf_counter()
    subprocess.run(command, env=os.environ | environment, capture_output=True, check=True)
    return time.perf_counter() - began


def seconds_to_answer_ctrl_c() -> float:
    # A shell's background job ignores Ctrl-C, and would hand that on.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen([ROSTERX, "run", "--time-limit", "60"], stdout=subprocess.DEVNULL) as process:
        time.sleep(4)
        began = time.perf_counter()
        process.send_signal(signal.SIGINT)
        process.wait()
    return time.perf_counter() - began


def milliseconds_a_call(call: Callable[[], object]) -> float:
    """In CPU time, after a first call that compiles."""
    call()
    began = time.process_time()
    for _ in range(CALLS):
        call()
    return 1000 * (time.process_time() - began) / CALLS


def solver_overheads(instance: rosterx.Instance) -> list[tuple[str, str]]:
    measured = []

    class Measures(rosterx.Solver):
        def solve(self, task: rosterx.Task) -> bool:
            for label, call in (
                ("`task.score`", lambda: task.score(task.start)),
                ("`task.search` of no iterations", lambda: task.search(task.start, iterations=0)),
            ):
                cost = median(milliseconds_a_call(call) for _ in range(REPEATS))
                measured.append((f"{label}, on {len(instance.pairings)} pairings", f"{cost:.2f} ms"))
            task.report(task.start)
            return False

    rosterx.solve(instance, Measures)
    return measured


def rows(data: Path | None) -> Iterator[tuple[str, str]]:
    ta84m = rosterx.load("TA84M")
    yield from solver_overheads(load_month(data / "gerad-1") if data else ta84m)
    large = enlarged(ta84m, 100)
    for plugin in ("hill-climbing", "direct"):
        yield f"Moves scored by `{plugin}` on TA84M", rate(ta84m, plugin)
        yield "The same with 100 times the crew and pairings", rate(large, plugin)
    yield "Moves scored with the built-in `swap`", rate(ta84m, "swap")
    yield "With a plugin's `swap`, `@compiled`", rate(ta84m, CompiledSwap)
    yield "With the same in plain Python", rate(ta84m, PlainSwap)

    climbs = [rosterx.solve(ta84m, "hill-climbing", seed=seed, workers=1) for seed in range(10)]
    reached, longest = [each.total_sd for each in climbs], max(each.seconds for each in climbs)
    outcome = f"median {median(reached):.6f}, worst {max(reached):.6f}, at most {longest:.2f} s"
    yield "`hill-climbing` on TA84M, ten seeds", outcome

    greedy = ROSTERX, "run", "--plugin", "high-distribution"
    for label, command in (("`run --plugin high-distribution`", greedy), ("`run`", (ROSTERX, "run"))):
        with tempfile.TemporaryDirectory() as empty:
            yield f"First {label}, compiling", f"{seconds_of(*command, ROSTERX_CACHE=empty):.1f} s"
    seconds_of(*greedy)
    imports = sys.executable, "-c", "import numba, typer, rich"
    warm, floor = map(
        median, zip(*((seconds_of(*greedy), seconds_of(*imports)) for _ in range(9)), strict=True)
    )
    yield (
        "Warm `run --plugin high-distribution`",
        f"{warm:.2f} s: {warm / floor:.1f} times importing numba, typer and rich",
    )
    yield "From Ctrl-C to exit", f"{median(seconds_to_answer_ctrl_c() for _ in range(3)):.2f} s"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", help="a folder that holds gerad-1")
    print_table(["What", "Measured"], rows(parser.parse_args().data))
