"""What each move of `award` adds: a study of it with one left out, on gerad-4 as bidding.py draws it."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median

from bidding import Month
from common import parser, print_table

import rosterx
from rosterx.plugins.search.wishes.award import Award

SECONDS, SEEDS = 4, 5


class Without(Award):
    move: str = ""

    def recipe(self) -> rosterx.Recipe:
        whole = super().recipe()
        names = [getattr(each, "name", each) for each in whole.neighborhoods]
        kept = [weight * (name != self.move) for name, weight in zip(names, whole.weights, strict=True)]
        return replace(whole, weights=kept)


def rows(month: Month) -> Iterator[list[object]]:
    plugins = ["award", *(Without(move=each) for each in ("bargain", "market")), "anneal"]
    for setting in "points", "fair-share":
        runs = rosterx.compare(
            [month.instance], plugins, settings=setting, seeds=SEEDS, time_limit=SECONDS
        ).rows
        for plugin in map(str, plugins):
            values = sorted(run["objective_value"] for run in runs if run["plugin"] == plugin)
            yield [setting, plugin, *(f"{each:,.2f}" for each in (median(values), values[0], values[-1]))]


if __name__ == "__main__":
    arguments = parser(__doc__)
    arguments.add_argument("--bids", type=Path, required=True)
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        month = Month(options.bids, options.data / "gerad-4", Path(folder))
        headers = ["Objective", "Technique", "Median value", "Best", "Worst"]
        print_table(headers, rows(month))
