"""What a roster gives of the requests: all of it for the planner, and what everybody may see."""

from collections.abc import Iterator, Sequence

from rosterx import Result
from rosterx.plugins.formats.tables import Cell, name_of

_LEAST_IN_PUBLIC = 5
"""From the mean and SD of fewer, two or three members could work out the figures of the rest."""
_LEAST_FOR_A_TENTH = 11
"""The worst tenth of fewer is one member."""


def wish_rows(result: Result) -> Iterator[Sequence[Cell]]:
    """In the order of the requests."""
    names = {member.id: name_of(member) for member in result.instance.crew}
    named, crew = any(names.values()), result.instance.member_by_id
    yield [
        "crew",
        *["name"] * named,
        "pool",
        "request",
        "status",
        "times",
        "points earned",
        "cause",
        "reason",
    ]
    for each in result.reasons:
        who = [each.crew, *[names[each.crew]] * named, crew[each.crew].pool]
        yield [*who, each.wish, each.status, each.times, each.points, each.cause, each.reason]


def with_satisfaction(result: Result, pool_rows: Iterator[Sequence[Cell]]) -> Iterator[Sequence[Cell]]:
    """The table of pools, with more columns if there are requests."""
    if not result.instance.requests:
        yield from pool_rows
        return
    awards = result.audit.awards
    yield [*next(pool_rows), "crew with wishes", "mean satisfaction", "SD of satisfaction", "worst tenth"]
    for row in pool_rows:
        pool = awards.pools.get(str(row[0])) if row[0] in result.fairness.pools else awards.overall
        yield [
            *row,
            *((pool.crew_count, pool.mean, pool.sd, pool.worst_tenth) if pool else (0, None, None, None)),
        ]


def public_rows(result: Result) -> Iterator[Sequence[Cell]]:
    """There is no row for all, since the figures of a pool that is left out would follow from it."""
    pools = result.audit.awards.pools
    tenths = any(pool.crew_count >= _LEAST_FOR_A_TENTH for pool in pools.values())
    yield ["pool", "crew with wishes", "mean", "SD", *["worst tenth"] * tenths]
    for name, pool in pools.items():
        if pool.crew_count >= _LEAST_IN_PUBLIC:
            worst = 100 * pool.worst_tenth if pool.crew_count >= _LEAST_FOR_A_TENTH else None
            yield [name, pool.crew_count, 100 * pool.mean, 100 * pool.sd, *[worst] * tenths]


def public_facts(result: Result) -> Iterator[tuple[str, str]]:
    if result.tolerance is not None:
        yield "Tolerance", f"Wishes may take workload and per diem {result.tolerance:g}% from fair share."
    if before := result.without_requests:
        yield (
            "Cost of wishes",
            f"The total SD is {result.total_sd:.4f}, and was {before.total_sd:.4f} without wishes.",
        )


def planner_facts(result: Result) -> Iterator[tuple[str, str]]:
    if not result.instance.requests:
        return
    yield "Wishes", "This workbook holds everybody's. For crew, save the private pages: --out crew.pages."
    yield "Points", f"{result.audit.awards.points:,.10g}"
    if ceiling := result.ceiling:
        yield "Ceiling", f"{ceiling.value:,.10g} points, a gap of {ceiling.gap:.2%}"
    yield from public_facts(result)
