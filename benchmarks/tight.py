"""Pairings left open as crew are taken from gerad-4, under the thai rules plus 2 days off in 7."""

import csv
import shutil
import tempfile
import warnings
from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import common

import rosterx

CORES = 2
PERCENTAGES = 80, 70, 66, 60
WARM_UP_SECONDS = 0.3
RULES = 'preset = "thai"\n\n[[days_off]]\ndays = 7\noff = 2\n'


def keep_first(source: Path, target: Path, percentage: int) -> None:
    """Write the crew table with the first part of each base's members."""
    bases = defaultdict(list)
    with source.open(newline="") as file:
        for row in csv.DictReader(file):
            bases[row["base"]].append(row)
    kept = [row for rows in bases.values() for row in rows[: round(len(rows) * percentage / 100)]]
    with target.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(kept[0]))
        writer.writeheader()
        writer.writerows(kept)


def rows(options: Namespace, folder: Path) -> Iterator[list[object]]:
    month, legs, crew, rules = (
        options.data / "gerad-4",
        folder / "legs.csv",
        folder / "crew.csv",
        folder / "rules.toml",
    )
    shutil.copyfile(month / "legs.csv", legs)
    rules.write_text(RULES)
    for percentage in PERCENTAGES:
        keep_first(month / "crew.csv", crew, percentage)
        instance = common.load_month(folder, rules)
        results = [rosterx.solve(instance, iterations=0, workers=CORES)]
        for plugin in None, "cp-sat":
            with warnings.catch_warnings(action="ignore"):  # Too short for cp-sat to report a roster.
                rosterx.solve(instance, plugin, time_limit=WARM_UP_SECONDS, workers=CORES)
            results.append(rosterx.solve(instance, plugin, time_limit=options.seconds, workers=CORES))
        for result in results:
            common.require_audit(options.audit, result, legs, crew, "--rules", rules)
        proven = sum(seat.proven for seat in results[1].unassigned)
        yield [f"{percentage}%", len(instance.crew), *(len(each.unassigned) for each in results), proven]


def main() -> None:
    parser = common.parser(__doc__)
    parser.add_argument("--seconds", type=float, default=10.0, help="for each run (default 10)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        common.print_table(
            ["Kept", "Crew", "Construction", "rosterx", "cp-sat", "Proven to stay open"],
            rows(options, Path(folder)),
        )


if __name__ == "__main__":
    main()
