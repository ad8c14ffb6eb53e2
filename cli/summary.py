"""A result as the planner reads it on the terminal."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rich.console import RenderableType
from rich.text import Text

from rosterx import Audit, Result
from rosterx._frontend import WAYS_TO_AWARD
from rosterx.cli.awards import awards
from rosterx.cli.progress import phase
from rosterx.cli.terminal import console, plain, table
from rosterx.cli.timetable import timetable

_MOST_ROWS = 30
_MOST_NAMED = 8
_FIGURES = {"workload_sd": "SD of workload", "perdiem_sd": "SD of per diem", "total_sd": "total_sd"}


def print_result(result: Result, with_neighborhoods: bool = False) -> None:
    output = console()
    sections = [
        _heading(result),
        timetable(result, output.width),
        _pools(result),
        _neighborhoods(result) if with_neighborhoods else iter(()),
        _fairness(result),
        awards(result.audit, result),
    ]
    with phase("Summing up"):
        printed = [
            parts
            for each in (*sections, _changes(result), _open_seats(result), _closing(result))
            if (parts := list(each))
        ]
    for number, parts in enumerate(printed):
        if number:
            output.print()
        for part in parts:
            output.print(part)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _heading(result: Result) -> Iterator[RenderableType]:
    instance = result.instance
    pairings, days = _counted(len(instance.pairings), "pairing"), _counted(instance.days, "day")
    size = f"{pairings}, {len(instance.crew):,} crew, {days}"
    yield plain(f"{instance.name}: {size}, rules: {instance.rules_name}", "bold")
    bound = "" if result.bound == "none" else f", bound on {result.bound}"
    yield plain(f"{result.plugin}, objective {result.objective}{bound}, seed {result.seed}")


def _fairness(result: Result) -> Iterator[RenderableType]:
    start = "Construction" if result.changes is None else "Published"
    made = table("Fairness", "", start, "Result", "Change")
    for figure, label in _FIGURES.items():
        before, after = (getattr(each.overall, figure) for each in (result.initial_fairness, result.fairness))
        decimals = 2 if before >= 100 else 4
        change = f"{after / before - 1:+.1%}" if before > 1e-12 else "-"
        made.add_row(label, f"{before:,.{decimals}f}", f"{after:,.{decimals}f}", change)
    yield made
    # Points and satisfaction say the same in a planner's terms.
    if result.objective not in ("both", *WAYS_TO_AWARD) and result.objective_value is not None:
        yield plain(f"The objective's value is {result.objective_value:,.6f}.")
    if bound := result.lower_bound:
        proof = "The roster is optimal." if result.optimal else f"The gap is {result.gap:.2%}."
        yield plain(f"Lower bound on {_FIGURES[bound.figure]}: {bound.value:,.6f}. {proof}")
        yield plain(("The bound is weak. " if bound.weak else "") + bound.method, "dim")
    elif result.optimal:
        yield Text("The roster is proven optimal.")


def _neighborhoods(result: Result) -> Iterator[RenderableType]:
    if result.neighborhoods:
        made = table("Neighborhoods", "", "Proposed", "Legal", "Accepted", "Gain", "Seconds")
        for each in result.neighborhoods:
            counts = (f"{count:,}" for count in (each.proposed, each.legal, each.accepted))
            made.add_row(plain(each.name), *counts, f"{each.gain:,.4f}", f"{each.seconds:.2f}")
        yield made


def _pools(result: Result) -> Iterator[RenderableType]:
    pools = sorted(result.fairness.pools.items())
    if len(pools) > 1:
        made = table("Pools", "Pool", "Crew", *_FIGURES.values())
        for name, pool in pools[:_MOST_ROWS]:
            made.add_row(
                plain(name), f"{pool.crew_count:,}", *(f"{getattr(pool, each):,.4f}" for each in _FIGURES)
            )
        yield made
        yield from _more(pools)


def _changes(result: Result) -> Iterator[RenderableType]:
    if result.changes is None:
        return
    forced = sum(change.forced for change in result.changes)
    title = f"{_counted(len(result.changes), 'change')} to the published roster, {forced:,} forced"
    if not result.changes:
        yield Text("No change to the published roster.", "bold")
        return
    made = table(title, "Pairing", "Loses it", "Gains it", "Why", text_columns=range(4))
    for change in result.changes[:_MOST_ROWS]:
        made.add_row(
            *(plain(each or "-") for each in (change.pairing, change.loses, change.gains, change.reason))
        )
    yield made
    yield from _more(result.changes)


def _open_seats(result: Result) -> Iterator[RenderableType]:
    if result.unassigned:
        made = table("Unassigned", "Pairing", "Why", text_columns=range(2))
        alike = list(Counter(result.unassigned).items())
        for seat, count in alike[:_MOST_ROWS]:
            wanted = f" ({count} {seat.rank or 'seats'})" if seat.rank or count > 1 else ""
            made.add_row(plain(seat.pairing + wanted), plain(seat.reason))
        yield made
        yield from _more(alike)


def _more(rows: Sequence[object]) -> Iterator[RenderableType]:
    if len(rows) > _MOST_ROWS:
        yield Text(f"And {len(rows) - _MOST_ROWS:,} more, which --out and --json give in full.", "dim")


def cautions(audit: Audit) -> Iterator[Text]:
    """What stands beside the verdict."""
    if short := sorted(audit.shortfalls.items(), key=lambda each: -each[1]):
        named = ", ".join(f"{crew} by {hours:.2f} h" for crew, hours in short[:_MOST_NAMED])
        more = f" and {len(short) - _MOST_NAMED:,} more; --json has all" if len(short) > _MOST_NAMED else ""
        yield plain(f"Short of their least credit: {named}{more}.", "yellow")
    for caution in audit.cautions:
        yield plain(caution, "yellow")


def _closing(result: Result) -> Iterator[RenderableType]:
    pairings, short = len(result.instance.pairings), len({seat.pairing for seat in result.unassigned})
    cover = f"{short:,} of {pairings:,} pairings lack crew" if short else "every pairing is covered"
    effort = (
        f"{result.moves_evaluated:,} moves scored in {result.seconds:.2f} s"
        if result.moves_evaluated
        else f"It took {result.seconds:.2f} s"
    )
    lead = "Interrupted. The best roster so far" if result.interrupted else "The roster"
    yield plain(
        f"{lead} is {result.audit.verdict}; {cover}.", "yellow" if short or result.interrupted else "green"
    )
    yield from cautions(result.audit)
    yield Text(f"{effort}.", "dim")
