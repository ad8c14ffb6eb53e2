"""What each technique, and the re-division of two lines, is worth on gerad-7 at equal time."""

from collections.abc import Iterator
from statistics import mean, median
from typing import Any

from common import load_month, parser, print_table

import rosterx

SECONDS, SEEDS = 3, 3
VARIANTS: dict[str, dict[str, Any]] = {
    "`anneal`": {},
    "`late-acceptance`": {"plugin": "late-acceptance"},
    "`anneal` with `--objective range`": {"objective": "range"},
    "`anneal` with `--acceptance no-worse`": {"acceptance": "no-worse"},
    "`anneal` with only `relocate`, `swap`, `exchange`": {"neighborhoods": ["relocate", "swap", "exchange"]},
    "`hill-climbing`": {"plugin": "hill-climbing"},
    "`direct`": {"plugin": "direct"},
}


def workload_range(result: rosterx.Result) -> float:
    """In minutes, between the most and least loaded of a pool, averaged over the crew."""
    loads = {pool: [] for pool in result.fairness.pools}
    for member in result.instance.crew:
        loads[member.pool].append(result.fairness.members[member.id].workload)
    return 60 * mean(max(pool) - min(pool) for pool in loads.values() for _ in pool)


def rows(instance: rosterx.Instance) -> Iterator[list[str]]:
    for label, options in VARIANTS.items():
        runs = [
            rosterx.solve(instance, time_limit=SECONDS, seed=seed, workers=2, **options)
            for seed in range(SEEDS)
        ]
        yield [
            label,
            f"{median(each.total_sd for each in runs):.4f}",
            f"{median(map(workload_range, runs)):.0f} min",
        ]


if __name__ == "__main__":
    month = load_month(parser(__doc__).parse_args().data / "gerad-7")
    print_table(["Technique", "total_sd", "Range of block time"], rows(month))
