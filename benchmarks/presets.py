"""Cover, fairness and speed under easa and faa-117, beside thai, on two cores.

The months' times must be on their bases' clock. Their pairings predate these rules, and are trusted.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from common import parser, print_table

import rosterx


def require_lawful(checker: Path, preset: str, folder: Path, result: rosterx.Result) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        result.save(path := Path(scratch, "result.json"))
        done = subprocess.run(
            [sys.executable, checker, preset, folder / "legs.csv", path], capture_output=True
        )
    if done.returncode:
        sys.exit(f"The outside check refuses a result:\n{done.stdout.decode()}{done.stderr.decode()}")


def rows(folder: Path, seconds: float, seeds: int, checker: Path | None) -> Iterator[list[object]]:
    for preset in ("thai", "easa", "faa-117"):
        instance = rosterx.load(
            folder / "legs.csv", crew=folder / "crew.csv", rules=preset, trust_pairings=True
        )
        runs = [rosterx.solve(instance, time_limit=seconds, seed=seed, workers=2) for seed in range(seeds)]
        for result in runs if checker and preset != "thai" else ():
            require_lawful(checker, preset, folder, result)
        reached = median(each.total_sd for each in runs)
        rate = median(each.moves_evaluated / each.seconds for each in runs)
        if preset == "thai":
            thai = reached, rate
        unproven = max(sum(not seat.proven for seat in each.unassigned) for each in runs)
        proven = max(sum(seat.proven for seat in each.unassigned) for each in runs)
        against = f"{reached / thai[0]:.2f}", f"{rate / thai[1]:.2f}"
        yield [folder.name, f"`{preset}`", proven, unproven, f"{reached:.5f}", *against]


if __name__ == "__main__":
    arguments = parser(__doc__)
    arguments.add_argument("--law", type=Path, help="an outside checker, run as LAW PRESET PAIRINGS RESULT")
    arguments.add_argument("--seeds", type=int, default=3)
    options = arguments.parse_args()
    months = [options.data / f"gerad-{number}" for number in (1, 4, 7)]
    print_table(
        [
            "Month",
            "Rules",
            "Impossible",
            "Not found",
            "`total_sd`",
            "Against `thai`",
            "Moves a second, likewise",
        ],
        (row for folder in months for row in rows(folder, 10, options.seeds, options.law)),
    )
