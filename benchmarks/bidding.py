"""The three ways to award requests, on the personalised problem of Kasirzadeh, Saddoune and Soumis (2017).

BIDS is an outside program. `BIDS draw MONTH SEED FOLDER` writes legs.csv, crew.csv, requests.csv and
rules.toml. `BIDS score FOLDER RESULT` prints a result's figures as JSON, and fails if it is not legal.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations
from pathlib import Path
from statistics import median
from typing import Any

from common import parser, print_table

import rosterx
from rosterx._checking.checker import line_breaches

CORES, SECONDS, LONGER_SECONDS, DRAW_SEED = 2, 20, 60, 1


class Month:
    def __init__(self, bids: Path, source: Path, scratch: Path) -> None:
        self.bids, self.name, self.folder = bids, source.name, scratch / source.name
        subprocess.run([sys.executable, bids, "draw", source, str(DRAW_SEED), self.folder], check=True)
        tables = {name: self.folder / f"{name}.csv" for name in ("crew", "requests")}
        self.instance = rosterx.load(
            self.folder / "legs.csv",
            rules=self.folder / "rules.toml",
            report_minutes=0,
            release_minutes=0,
            **tables,
        )

    def solve(self, **options: Any) -> tuple[rosterx.Result, dict[str, Any]]:
        """The result and the outside score. Stops unless it is legal and covered, and the points agree."""
        result, path = rosterx.solve(self.instance, workers=CORES, **options), self.folder / "result.json"
        path.write_text(json.dumps({"assignments": [each._asdict() for each in result.assignments]}))
        done = subprocess.run(
            [sys.executable, self.bids, "score", self.folder, path], capture_output=True, check=True
        )
        score = json.loads(done.stdout)
        if score["uncovered_pairings"] or score["points"] != result.audit.awards.points:
            sys.exit(f"{self.name} with {options} scores {score}")
        return result, score


def outside_tolerance(result: rosterx.Result, percent: float) -> set[str]:
    return {
        crew
        for crew, load in result.fairness.members.items()
        for total, share in ((load.workload, load.workload_share), (load.perdiem, load.perdiem_share))
        if abs(total - share) > share * percent / 100 + 1e-6
    }


def claims_left(result: rosterx.Result) -> int:
    """Legal handovers and one-for-one trades by which a senior would gain, by the plain checker."""
    instance, lines, count = result.instance, result.audit.lines, 0
    flights, vacation = ({member.id: set() for member in instance.crew} for _ in range(2))
    for crew, _, conditions, _ in instance.requests:
        flights[crew].update(conditions.flight)
        vacation[crew].update(conditions.dates)

    def merit(crew: str, line: list[rosterx.Pairing]) -> int:
        """In flights, of which a vacation is worth ten."""
        away = vacation[crew].isdisjoint(
            day for each in line for day in range(each.first_day, each.last_day + 1)
        )
        return 10 * away + sum(
            leg.flight in flights[crew] and not leg.deadhead for each in line for leg in each.legs
        )

    def traded(member: rosterx.Member, loses: object, gets: Any) -> list[rosterx.Pairing]:
        line = [each for each in (*lines[member.id], gets) if each and each is not loses]
        return sorted(line, key=lambda each: each.start)

    for senior, junior in permutations(instance.crew, 2):
        if senior.pool == junior.pool and senior.seniority < junior.seniority:
            now = merit(senior.id, lines[senior.id])
            for given in (None, *lines[senior.id]):
                for taken in (None, *lines[junior.id]):
                    if merit(senior.id, own := traded(senior, given, taken)) > now:
                        both = (senior, own), (junior, traded(junior, taken, given))
                        count += not any(any(line_breaches(instance, *each)) for each in both)
    return count


def by_points(months: list[Month], seeds: int, kept: dict[str, rosterx.Result]) -> Iterator[list[object]]:
    for month in months:
        rosterx.with_lower_bound(rosterx.solve(month.instance, objective="points", iterations=1), 0.1)
        runs = [month.solve(objective="points", time_limit=SECONDS, seed=seed) for seed in range(seeds)]
        points, (kept[month.name], _) = [score["points"] for _, score in runs], runs[0]
        longer, score = month.solve(objective="points", time_limit=LONGER_SECONDS)
        ceiling = rosterx.with_lower_bound(longer).ceiling
        shares = (f"{score[name]:.1f}%" for name in ("preferred_legs_percent", "vacations_percent"))
        figures = (f"{each:,.0f}" for each in (median(points), min(points), score["points"], ceiling.value))
        yield [month.name, *figures, f"{ceiling.gap:.2%}", *shares]


def by_other_ways(months: list[Month], kept: dict[str, rosterx.Result]) -> Iterator[list[object]]:
    for month in months:
        instance, most = month.instance, kept[month.name].audit.awards.points
        free, tolerant, ranked = (
            month.solve(**options)[0] for options in ({"tolerance": "none"}, {}, {"objective": "seniority"})
        )
        louder = [
            each._replace(points=each.points * 100) if each.crew == instance.crew[0].id else each
            for each in instance.requests
        ]
        scaled = rosterx.solve(replace(instance, requests=tuple(louder)), tolerance="none", workers=CORES)
        without = rosterx.solve(replace(instance, requests=()), workers=CORES)
        pushed_out = outside_tolerance(tolerant, 10) - outside_tolerance(without, 10)
        for way, result, checked in (
            ("points", kept[month.name], ""),
            (
                "fair-share, no tolerance",
                free,
                f"same roster with 100 times one member's points: {scaled.assignments == free.assignments}",
            ),
            ("fair-share", tolerant, f"{len(pushed_out)} pushed outside the tolerance"),
            ("seniority", ranked, f"{claims_left(ranked)} claims left"),
        ):
            awards = result.audit.awards
            satisfaction = f"{awards.overall.mean:.3f}", f"{awards.overall.worst_tenth:.3f}"
            yield [
                month.name,
                way,
                f"{result.seconds:.0f} s",
                f"{awards.points / most:.1%}",
                *satisfaction,
                f"{result.total_sd:.3f}",
                checked,
            ]


if __name__ == "__main__":
    arguments = parser(__doc__)
    arguments.add_argument("--bids", type=Path, required=True)
    arguments.add_argument("--seeds", type=int, default=5)
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        months = [Month(options.bids, options.data / f"gerad-{number}", Path(folder)) for number in (1, 4, 7)]
        by_month: dict[str, rosterx.Result] = {}
        print_table(
            [
                "Month",
                f"Median, {SECONDS} s",
                "Worst",
                f"{LONGER_SECONDS} s",
                "Ceiling",
                "Gap",
                "Preferred flights",
                "Vacations",
            ],
            by_points(months, options.seeds, by_month),
        )
        print_table(
            [
                "Month",
                "Objective",
                "Search",
                "Points",
                "Mean satisfaction",
                "Worst tenth",
                "total_sd",
                "Checked",
            ],
            by_other_ways(months, by_month),
        )
