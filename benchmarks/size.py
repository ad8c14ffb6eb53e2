"""What a large airline's run costs around one second of search, against a warm run of the smallest kind.

The airline is gerad-7 copied 23 times, each copy 7 minutes later than the last.
"""

import csv
import shutil
import sys
import tempfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from statistics import median

from common import ROSTERX, WARM, measured, parser, print_table, require_audit

COPIES, STEP = 23, timedelta(minutes=7)
IMPORTS = [sys.executable, "-c", "import numba, typer, rich"]

Command = list[object]


def tiled(month: Path, copies: int, folder: Path) -> Path:
    folder.mkdir()
    for name, id_column in (("legs.csv", "pairing"), ("crew.csv", "crew")):
        with (month / name).open(newline="") as source, (folder / name).open("w", newline="") as target:
            table = list(csv.DictReader(source))
            writer = csv.DictWriter(target, list(table[0]))
            writer.writeheader()
            for copy in range(copies):
                writer.writerows(copy_of(row, id_column, copy) for row in table)
    return folder


def copy_of(row: dict[str, str], id_column: str, copy: int) -> dict[str, str]:
    made = row | {id_column: f"{row[id_column]}.{copy}"}
    for column in row.keys() & {"departure", "arrival"}:
        made[column] = (datetime.fromisoformat(row[column]) + copy * STEP).isoformat(" ", "minutes")
    return made


def run_of(airline: Path, *endings: str) -> Command:
    outs = [word for ending in endings for word in ("--out", airline / f"roster.{ending}")]
    zone = ["--timezone", "UTC"] * ("ics" in endings)
    inputs = [airline / "legs.csv", "--crew", airline / "crew.csv", *zone]
    return [ROSTERX, "run", *inputs, "--time-limit", 1, *outs]


def rows(
    month: Path, scratch: Path, repeats: int, tenfold: bool, audit: Path | None
) -> Iterator[list[object]]:
    large = tiled(month, COPIES, scratch / "large")
    # Each with the work that it is held against, and the most times that it may take.
    works: dict[str, tuple[Command, str, float | None]] = {
        "Importing numba, typer and rich": (IMPORTS, "", None),
        "Warm run": (WARM, "Importing numba, typer and rich", 3),
        "To JSON": (run_of(large, "json"), "Warm run", 5),
        "With xlsx, html and ics": (run_of(large, "json", "xlsx", "html", "ics"), "Warm run", 12),
    }
    for command in (IMPORTS, WARM, run_of(large, "json")):
        measured(command)
    require_audit(audit, large / "roster.json", large / "legs.csv", large / "crew.csv")
    runs: dict[str, list[tuple[float, float]]] = {name: [] for name in works}
    # In turns, so that a slow spell of the machine falls on all alike.
    for _ in range(repeats):
        shutil.rmtree(large / "roster.ics", ignore_errors=True)
        for name, (command, _, _) in works.items():
            runs[name].append(measured(command))
    if tenfold:
        command = run_of(tiled(month, 10 * COPIES, scratch / "tenfold"), "json")
        works["Ten times the size, to JSON"] = command, "To JSON", 10
        runs["Ten times the size, to JSON"] = [measured(command)]
    seconds = {name: median(each for each, _ in own) for name, own in runs.items()}
    for name, (_, against, most) in works.items():
        ratio = f"{seconds[name] / seconds[against]:.1f}" if against else ""
        memory = max(each for _, each in runs[name])
        yield [name, f"{seconds[name]:.1f} s", against, ratio, most or "", f"{memory:,.0f} MB"]


if __name__ == "__main__":
    arguments = parser(__doc__)
    arguments.add_argument("--repeats", type=int, default=5)
    arguments.add_argument("--tenfold", action="store_true", help="also 230 copies, once")
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        found = rows(options.data / "gerad-7", Path(folder), options.repeats, options.tenfold, options.audit)
        print_table(["Work", "Median", "Against", "Times that", "At most", "Memory"], found)
