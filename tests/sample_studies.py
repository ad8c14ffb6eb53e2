"""Studies with made-up figures, and plugin files for studies that really run."""

from rosterx import Comparison, Spread
from rosterx._study.identity import sha256
from rosterx._study.records import Design, InstanceFacts, Outcome, Run, Slot

HOP = """
import multiprocessing
import os
from rosterx import Neighborhood

STRIDE = 1


class Hop(Neighborhood):
    fault: str = ""

    def propose(self, roster, move, random):
        if self.fault == "raise" and roster.crew_count == 3:
            raise ValueError("three is a crowd")
        if self.fault == "die" and multiprocessing.current_process().name.startswith("Loky"):
            os._exit(9)
        move.give(random.below(roster.seat_count), STRIDE * random.below(roster.crew_count))
"""


def hop_file(folder):
    path = folder / "hop.py"
    path.write_text(HOP)
    return path


def made_up(scores, baseline=None, best_known=None, figure="total_sd"):
    """From {instance: {plugin: runs}}. A run is a score, (open seats, score), or None if it failed."""
    runs = [
        _run(instance, plugin, seed, value)
        for instance, by_plugin in scores.items()
        for plugin, values in by_plugin.items()
        for seed, value in enumerate(values)
    ]
    sizes = {"pairings": 5, "crew": 2, "days": 3, "rules": "thesis", "files": {}, "best_known": best_known}
    design = Design(
        instances=tuple(InstanceFacts(name=name, sha256=sha256(name.encode()), **sizes) for name in scores),
        plugins=tuple(next(iter(scores.values()))),
        figures={"default": figure},
        seeds=tuple(sorted({run.slot.seed for run in runs})),
        iterations=None,
        time_limit=1.0,
        workers=1,
        baseline=baseline,
        components={},
        versions={"rosterx": "0.1.0"},
        slots=tuple(run.slot for run in runs),
    )
    return Comparison(design, runs)


def _spread(score):
    return Spread(crew_count=2, workload_sd=10 * score, perdiem_sd=1000 * score, total_sd=score)


def _run(instance, plugin, seed, value):
    key = sha256(repr((instance, plugin, seed)).encode())
    slot = Slot(name=key[:10], key=key, instance=instance, plugin=plugin, setting="default", seed=seed)
    if value is None:
        return Run(slot=slot, error="it broke")
    open_seats, score = value if isinstance(value, tuple) else (0, value)
    # Equal figures stand for the very same roster.
    roster = f"pairing,crew\r\n{open_seats},{score}\r\n".encode()
    outcome = Outcome(
        reached=_spread(score),
        initial=_spread(2.0),
        open_seats=open_seats,
        open_pairings=open_seats,
        optimal=False,
        iterations=None,
        seconds=1.0 + seed,
        moves_evaluated=1000,
        trace=((0.1, 1.5), (1.0 + seed, score)),
        roster_sha256=sha256(roster),
        machine="made up",
        objective_value=score,
    )
    return Run(slot=slot, outcome=outcome, roster=roster)
