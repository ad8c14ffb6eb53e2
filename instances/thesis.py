"""Reruns the thesis's experiments on TA84M, beside its published figures."""

import csv
import math
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import rosterx
from rosterx import Instance

TOLERANCE = 0.0005
"""The thesis prints its data to two places, so its figures cannot be met more closely."""
CAUSES = {
    "ties": "probably tied moves, which the thesis's 32-bit arithmetic settles differently",
    "copies": "the thesis's program books a moved pairing on the receiver and leaves it with the giver",
    "unknown": "the cause has not been found",
}
_PUBLISHED = Path(__file__).parent / "data" / "TA84M" / "published.csv"


def reproduce() -> list[dict[str, Any]]:
    """A row for the construction, for each published cell, and for hill climbing under each setting.

    `agrees` is whether both SDs lie within 0.05% of the published ones, and None where there are none.
    """
    with _PUBLISHED.open(encoding="utf-8", newline="") as file:
        return list(_rows(rosterx.load("TA84M"), list(csv.DictReader(file))))


def _rows(instance: Instance, cells: list[dict[str, str]]) -> Iterator[dict[str, Any]]:
    for (objective, bound), own in groupby(cells, lambda cell: (cell["objective"], cell["bound"])):
        for cell in own:
            row = _rerun(instance, cell["technique"], objective, bound, int(cell["iterations"]))
            published = {f"published_{name}": float(cell[name]) for name in ("workload_sd", "perdiem_sd")}
            agrees = all(
                math.isclose(row[name.removeprefix("published_")], value, rel_tol=TOLERANCE)
                for name, value in published.items()
            )
            cause = None if agrees else _cause(row)
            yield row | published | {"agrees": agrees, "cause": cause, "tables": cell["tables"]}
        yield _rerun(instance, "hill-climbing", objective, bound, None)


def _rerun(
    instance: Instance, technique: str, objective: str, bound: str, iterations: int | None
) -> dict[str, Any]:
    plugin = "direct" if technique == "construction" else technique
    result = rosterx.solve(
        instance, plugin, objective=objective, bound=bound, iterations=iterations, workers=1
    )
    return {
        "objective": objective,
        "bound": bound,
        "technique": technique,
        "iterations": iterations,
        **{
            name: getattr(result.fairness.overall, name) for name in ("workload_sd", "perdiem_sd", "total_sd")
        },
        **dict.fromkeys(("published_workload_sd", "published_perdiem_sd", "agrees", "cause", "tables")),
    }


def _cause(row: dict[str, Any]) -> str:
    if row["technique"] in ("direct", "descending", "ascending"):
        return "ties"
    return "copies" if row["bound"] != "none" and row["iterations"] > 1 else "unknown"
