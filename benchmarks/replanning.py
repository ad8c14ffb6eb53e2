"""Replanning gerad-7 with five members off for a week, for several draws of who and when."""

import csv
import random
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from common import ROSTERX, load_month, parser, print_table, require_audit

import rosterx

DRAWS, MEMBERS_OFF, DAYS_OFF, EXTRA_CHANGES = 5, 5, 7, 20


def rows(month: Path, scratch: Path, audit: Path | None) -> Iterator[list[object]]:
    instance = load_month(month)
    published, crew, out = scratch / "published.json", scratch / "crew.csv", scratch / "replanned.json"
    rosterx.solve(instance, iterations=2000, workers=2).save(published)
    for draw in map(random.Random, range(DRAWS + 1)):
        sick, first = draw.sample(instance.crew, MEMBERS_OFF), draw.randint(1, instance.days - DAYS_OFF)
        leave = f"{first}-{first + DAYS_OFF - 1}"
        with crew.open("w", newline="") as file:
            members = [(each.id, each.base, leave if each in sick else "") for each in instance.crew]
            csv.writer(file).writerows([("crew", "base", "leave"), *members])
        began = time.perf_counter()
        command = [ROSTERX, "run", month / "legs.csv", "--crew", crew, "--from", published, "--out", out]
        subprocess.run(command, capture_output=True, check=True)
        seconds, result = time.perf_counter() - began, rosterx.read_result(out)
        # The outside audit knows nothing of leave, so it is given the figures of the crew without any.
        require_audit(audit, replace(result, instance=instance), month / "legs.csv", month / "crew.csv")
        fairer = rosterx.solve(
            result.instance, published=rosterx.read_roster(published), extra_changes=EXTRA_CHANGES
        )
        forced = sum(each.forced for each in result.changes)
        yield [
            leave,
            len(result.changes),
            forced,
            f"{seconds:.1f} s",
            f"{result.total_sd:.4f}",
            f"{fairer.total_sd:.4f}",
        ]


if __name__ == "__main__":
    options = parser(__doc__).parse_args()
    headers = [
        "Days off",
        "Changes",
        "Forced",
        "Whole process",
        "total_sd",
        f"With {EXTRA_CHANGES} more changes",
    ]
    with tempfile.TemporaryDirectory() as folder:
        measured = rows(options.data / "gerad-7", Path(folder), options.audit)
        next(measured)  # Warms the cache of compiled code.
        print_table(headers, measured)
