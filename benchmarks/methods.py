"""The literature's methods beside anneal, and the cost of a rule across the crew, on two cores."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from common import load_month, parser, print_table

import rosterx

OPTIMUM = 0.238702


def methods(month: rosterx.Instance, seeds: int) -> Iterator[list[object]]:
    ta84m, reached = rosterx.load("TA84M"), {}
    for plugin in ("anneal", "iterated", "alns", "tabu"):
        small = [rosterx.solve(ta84m, plugin, time_limit=1, seed=seed, workers=2) for seed in range(seeds)]
        large = [rosterx.solve(month, plugin, time_limit=10, seed=seed, workers=2) for seed in range(seeds)]
        reached[plugin] = median(each.total_sd for each in large)
        optimal = sum(round(each.total_sd, 6) <= OPTIMUM for each in small)
        yield [
            f"`{plugin}`",
            f"{optimal} of {seeds}",
            f"{reached[plugin]:.5f}",
            f"{reached[plugin] / reached['anneal']:.2f}",
        ]


def two_pilots(month: rosterx.Instance) -> rosterx.Instance:
    """A captain and a first officer for each pairing and for each member; every third of a rank is new."""
    crew = tuple(
        replace(
            member, id=f"{member.id}-{rank}", rank=rank, qualifications=frozenset(["new"] * (at % 3 == 0))
        )
        for rank in ("CA", "FO")
        for at, member in enumerate(month.crew)
    )
    pairings = tuple(replace(each, needs=(("CA", 1), ("FO", 1))) for each in month.pairings)
    return replace(month, crew=crew, pairings=pairings)


def crew_rule(month: rosterx.Instance, seeds: int) -> Iterator[list[object]]:
    free = two_pilots(month)
    rule = rosterx.load("TA84M", rules={"on_board": {"qualification": "new", "at_most": 1}}).rules
    for label, instance in (("None", free), ("At most one new", replace(free, rules=(*free.rules, *rule)))):
        runs = [rosterx.solve(instance, time_limit=10, seed=seed, workers=2) for seed in range(seeds)]
        yield [
            label,
            max(len(each.unassigned) for each in runs),
            f"{median(each.total_sd for each in runs):.5f}",
        ]


if __name__ == "__main__":
    arguments = parser(__doc__)
    arguments.add_argument("--seeds", type=int, default=3)
    options = arguments.parse_args()
    gerad_4 = load_month(options.data / "gerad-4")
    print_table(
        ["Technique", "TA84M's optimum in 1 s", "gerad-4 in 10 s", "Against `anneal`"],
        methods(gerad_4, options.seeds),
    )
    print_table(["Rule", "Open seats", "`total_sd`"], crew_rule(gerad_4, options.seeds))
