"""What a roster gives of the requests, as the planner reads it on the terminal."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from rich.console import RenderableType

from rosterx import Audit, Load, Result
from rosterx._frontend import grants_of
from rosterx.cli.terminal import plain, say, table

_MOST_POOLS = 30
_ROUNDING = 1e-9


def awards(audit: Audit, result: Result | None = None) -> Iterator[RenderableType]:
    if not (requests := audit.instance.requests):
        return
    found = audit.awards
    rows = sorted(found.pools.items())
    if found.overall:
        made = table("Satisfaction", "Pool", "Crew", "Mean", "SD", "Worst tenth")
        for name, pool in rows[:_MOST_POOLS] + [("overall", found.overall)] * (len(rows) > 1):
            figures = (f"{each:.1%}" for each in (pool.mean, pool.sd, pool.worst_tenth))
            made.add_row(plain(name), f"{pool.crew_count:,}", *figures)
        yield made
        if len(rows) > _MOST_POOLS:
            yield plain(f"And {len(rows) - _MOST_POOLS:,} more pools, which --json gives in full.", "dim")
    grants = Counter(grants_of(audit))
    counts = ", ".join(f"{grants[each]:,} {each}" for each in ("granted", "partly", "not granted"))
    yield plain(
        f"Of {len(requests):,} wish{'es' * (len(requests) > 1)}: {counts}. Points: {_points(found.points)}."
    )
    if result:
        yield from _limits(result)


def _points(points: float) -> str:
    return f"{points:,.2f}".rstrip("0").rstrip(".") if not 0 < abs(points) < 1 else f"{points:.3g}"


def _limits(result: Result) -> Iterator[RenderableType]:
    if ceiling := result.ceiling:
        yield plain(f"Ceiling on points: {_points(ceiling.value)}. The gap is {ceiling.gap:.2%}.")
        yield plain(ceiling.method, "dim")
    if (tolerance := result.tolerance) is not None:
        count = sum(_is_outside(load, tolerance) for load in result.fairness.members.values())
        who = {0: "Nobody is", 1: "1 member is"}.get(count, f"{count:,} members are")
        cause = " No wish has put them there." * bool(count)
        yield plain(f"Tolerance: {tolerance:g}% of fair share. {who} outside it.{cause}")
    elif result.without_requests:
        yield plain("Tolerance: none.")
    if before := result.without_requests:
        yield plain(
            f"What the wishes cost in evenness: total_sd is {result.total_sd:,.4f}, "
            f"and was {before.total_sd:,.4f} without them."
        )


def _is_outside(load: Load, percent: float) -> bool:
    return any(
        abs(total - share) > (percent / 100 + _ROUNDING) * abs(share)
        for total, share in ((load.workload, load.workload_share), (load.perdiem, load.perdiem_share))
    )


def point_to_private_pages(result: Result, saved: Sequence[Path]) -> None:
    endings = {path.suffix.lower() for path in saved}
    if result.instance.requests and ".html" in endings and ".pages" not in endings:
        say("The page shows nobody's wishes. For a private page for each member, add --out crew.pages.")
