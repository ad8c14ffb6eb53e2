"""How fair the default `rosterx run` gets within a time limit, as a whole process on two cores."""

import json
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from common import ROSTERX, measured, parser, print_table, require_audit

import rosterx


def run(arguments: list[object], out: Path) -> tuple[dict, float, float]:
    """The result, the process's seconds, and its peak memory in MB."""
    seconds, memory = measured([ROSTERX, "run", *arguments, "--workers", 2, "--out", out])
    if (result := json.loads(out.read_text()))["unassigned"]:
        raise SystemExit(f"Not every pairing was covered: {arguments}")
    return result, seconds, memory


def rows(
    works: list[tuple[str, int, list[object], list[object]]], seeds: int, audit: Path | None
) -> Iterator[list[object]]:
    for name, seconds, inputs, audited_as in works:
        with tempfile.TemporaryDirectory() as folder:
            out, runs = Path(folder, "result.json"), []
            run([*inputs, "--iterations", 1], out)
            for seed in range(seeds):
                runs.append(run([*inputs, "--time-limit", seconds, "--seed", seed], out))
                require_audit(audit, out, *audited_as)
            last = rosterx.read_result(out)
        began = time.perf_counter()
        bounded = rosterx.with_lower_bound(last)
        bound, took = bounded.lower_bound, time.perf_counter() - began
        verdict = "optimal" if bounded.optimal else "weak" if bound.weak else f"gap {bounded.gap:.2%}"
        reached = [result["total_sd"] for result, _, _ in runs]
        yield [
            name,
            f"{seconds} s",
            f"{median(reached):.6f}",
            f"{max(reached):.6f}",
            f"{bound.value:.6f}, {verdict} ({took:.1f} s)",
            f"{median(each[1] for each in runs):.1f} s (worst {max(each[1] for each in runs):.1f} s)",
            f"{max(each[2] for each in runs):.0f} MB",
        ]


if __name__ == "__main__":
    arguments = parser(__doc__)
    arguments.add_argument("--large", type=Path, help="a folder with a large airline's legs.csv and crew.csv")
    arguments.add_argument("--seeds", type=int, default=5)
    options = arguments.parse_args()
    ta84m = Path(__file__).parent.parent / "instances" / "data" / "TA84M" / "pairings.csv"
    months = [(options.data / f"gerad-{number}", 10) for number in (1, 4, 7)]
    works = [("TA84M", 1, ["TA84M"], [ta84m, 30, "--rules", "thesis", "--days", 14])]
    for folder, seconds in [*months, *([(options.large, 15)] if options.large else [])]:
        legs, crew = folder / "legs.csv", folder / "crew.csv"
        works.append((folder.name, seconds, [legs, "--crew", crew], [legs, crew]))
    headers = ["Instance", "Time limit", "Median", "Worst", "Lower bound", "Whole process", "Memory"]
    print_table(headers, rows(works, options.seeds, options.audit))
