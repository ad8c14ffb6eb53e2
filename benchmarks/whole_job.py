"""A national airline's cabin crew with every feature at once: a month, and then five sick calls.

The generator makes the inputs, so no data is needed.
"""

import argparse
import csv
import random
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from common import ROSTERX, WARM, measured, print_table

import rosterx

AIRLINE = "--airline --bases 2 --ranks IM:1,AP:1,F:2,E:3,R:3,Y:4 --block-hours 73 --training 1 --standby 4"
FEATURES = "--languages 1 --wishes 10 --previous-month"
MAY, JUNE = ["--start", "2027-05-01", "--days", 31], ["--start", "2027-06-01", "--days", 30]
SICK_CALLS, SICK_FROM, SICK_TO = 5, "2027-06-15", "2027-06-21"


def run_of(month: Path) -> list[object]:
    tables = [
        word for name in ("crew", "duties", "requests") for word in (f"--{name}", month / f"{name}.csv")
    ]
    return [ROSTERX, "run", month / "pairings.csv", *tables, "--rules", month / "rules.toml", "--workers", 2]


def call_in_sick(june: rosterx.Result, path: Path) -> None:
    """Members who are at home on the day, and have a pairing in the week."""
    week = range(14, 21)
    able = [
        crew
        for crew, line in june.audit.lines.items()
        if any(each.first_day in week for each in line)
        and not any(each.first_day < week.start <= each.last_day for each in line)
    ]
    with path.open("w", newline="") as file:
        sick = [(each, SICK_FROM, SICK_TO) for each in random.Random(0).sample(able, SICK_CALLS)]
        csv.writer(file).writerows([("crew", "from", "to"), *sick])


def rows(job: Path, crew: int, seconds: float, repeats: int = 1) -> Iterator[list[object]]:
    options = [*f"{AIRLINE} {FEATURES}".split(), "--crew", str(crew), "--out", job]
    subprocess.run([ROSTERX, "generate", *options], check=True, capture_output=True)
    may, june, replanned, sick = (job / each for each in ("may.json", "june.json", "june-2.json", "sick.csv"))
    measured([*run_of(job / "previous"), *MAY, "--time-limit", seconds / 3, "--out", may])
    month = [*run_of(job), *JUNE, "--history", may, "--time-limit", seconds, "--out", june]
    replanning = [*run_of(job), "--from", june, "--leave", sick, "--freeze-before", SICK_FROM]
    for name, command, out, times in (
        ("The month", month, june, 1),
        ("Five sick calls", [*replanning, "--out", replanned], replanned, repeats),
    ):
        # The smallest run, in turns with it, shows how quick the machine is meanwhile.
        took, memory, warm, _ = zip(
            *((*measured(command), *measured(WARM)) for _ in range(times)), strict=True
        )
        result = rosterx.read_result(out)
        if not result.audit.legal:
            raise SystemExit(f"{name} is not legal.")
        if result.changes is None:
            call_in_sick(result, sick)
        awards, changes = result.audit.awards.overall, result.changes or ()
        yield [
            name,
            f"{median(took):.1f} s" + f" ({min(took):.1f} to {max(took):.1f})" * (times > 1),
            f"{median(warm):.1f} s",
            f"{result.seconds:.1f} s",
            f"{max(memory):,.0f} MB",
            f"{len(result.unassigned)} of {len(result.assignments) + len(result.unassigned):,}",
            f"{awards.mean:.3f}, {awards.worst_tenth:.3f}",
            f"{len(changes)}, {sum(each.forced for each in changes)}",
        ]


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--crew", type=int, default=7000)
    arguments.add_argument("--seconds", type=float, default=45.0, help="the month's time limit (default 45)")
    arguments.add_argument("--repeats", type=int, default=5, help="of the replanning (default 5)")
    arguments.add_argument("--folder", type=Path, help="keep the files in a new folder, job, inside this one")
    given = arguments.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        # A small airline first, so that all is compiled.
        list(rows(Path(scratch, "small"), 200, 1))
        headers = [
            "Work",
            "Whole process",
            "A warm run",
            "Search",
            "Memory",
            "Open seats",
            "Satisfaction: mean, worst tenth",
        ]
        print_table(
            [*headers, "Changes, forced"],
            rows((given.folder or Path(scratch)) / "job", given.crew, given.seconds, given.repeats),
        )
