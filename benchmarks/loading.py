"""Time and memory of `rosterx.load`, on a month and on that month many times over.

    python benchmarks/loading.py FOLDER [--times 1 10 23]

FOLDER holds legs.csv and crew.csv. Each size gets a process of its own; the time is the best of three.
"""

import argparse
import csv
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime, timedelta
from multiprocessing import get_context
from pathlib import Path

import rosterx

REPEATS = 3


def multiply(source: Path, target: Path, id_column: str, times: int) -> None:
    """Each copy has ids of its own and runs a little later, so that the reader meets new values."""
    with source.open(newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    with target.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        for copy in range(times):
            for row in rows:
                changed = row | {id_column: f"{row[id_column]}/{copy}"}
                for column in {"departure", "arrival"} & row.keys():
                    later = datetime.fromisoformat(row[column]) + timedelta(minutes=7 * copy)
                    changed[column] = later.isoformat(" ", "minutes")
                writer.writerow(changed)


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def measure(folder: Path) -> tuple[int, int, int, float, float]:
    """Legs, pairings, crew, seconds, and the megabytes that loading adds to the process's peak."""
    rosterx.load("example-air")  # Imports are not what is measured.
    before, seconds = peak_megabytes(), []
    for _ in range(REPEATS):
        began = time.perf_counter()
        instance = rosterx.load(folder / "legs.csv", crew=folder / "crew.csv")
        seconds.append(time.perf_counter() - began)
        sizes = sum(len(each.legs) for each in instance.pairings), len(instance.pairings), len(instance.crew)
        del instance
    return *sizes, min(seconds), peak_megabytes() - before


def main() -> None:
    parser = argparse.ArgumentParser(description="Time and memory of rosterx.load.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--times", type=int, nargs="+", default=[1, 10])
    arguments = parser.parse_args()
    print("| Size | Legs | Pairings | Crew | Seconds | Added MB | µs a leg |\n" + "| ---: " * 7 + "|")
    for times in arguments.times:
        with tempfile.TemporaryDirectory() as name, ProcessPoolExecutor(1, get_context("spawn")) as pool:
            for file, id_column in (("legs.csv", "pairing"), ("crew.csv", "crew")):
                multiply(arguments.folder / file, Path(name, file), id_column, times)
            legs, pairings, crew, seconds, megabytes = pool.submit(measure, Path(name)).result()
        print(
            f"| {times}x | {legs:,} | {pairings:,} | {crew:,} | {seconds:.2f} | {megabytes:.0f} "
            f"| {seconds / legs * 1e6:.0f} |"
        )


if __name__ == "__main__":
    main()
