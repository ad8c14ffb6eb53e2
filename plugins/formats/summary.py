"""The tables that both the workbook and the page show. Each begins with its headers."""

from collections.abc import Iterator, Sequence

from rosterx import Result
from rosterx.plugins.formats.clocks import clock_names
from rosterx.plugins.formats.tables import Cell, when, when_headers

_MOST_RULES_IN_A_ROW = 8


def open_rows(result: Result) -> Iterator[Sequence[Cell]]:
    instance = result.instance
    yield ["pairing", "rank", "base", *when_headers(instance), "unavoidable", "reason"]
    for seat in result.unassigned:
        pairing = instance.pairing_by_id[seat.pairing]
        proof = "proven" if seat.proven else "not proven"
        yield [seat.pairing, seat.rank, pairing.base, *when(instance, pairing), proof, seat.reason]


def change_rows(result: Result) -> Iterator[Sequence[Cell]]:
    yield ["pairing", "loses", "gains", "forced", "reason"]
    for change in result.changes or ():
        yield [change.pairing, change.loses, change.gains, "yes" if change.forced else "no", change.reason]


def shortfall_rows(result: Result) -> Iterator[Sequence[Cell]]:
    yield ["crew", "pool", "credit hours short"]
    for crew, hours in result.audit.shortfalls.items():
        yield [crew, result.instance.member_by_id[crew].pool, hours]


def pool_rows(result: Result) -> Iterator[Sequence[Cell]]:
    figures = {"workload SD": "workload_sd", "per diem SD": "perdiem_sd", "total SD": "total_sd"}
    yield ["pool", "crew", *(f"{title} {moment}" for title in figures for moment in ("before", "after"))]
    before, after = result.initial_fairness, result.fairness
    pools = [(pool, before.pools[pool], spread) for pool, spread in after.pools.items()]
    overall = [("overall", before.overall, after.overall)] if len(pools) != 1 else []
    for pool, *spreads in pools + overall:
        yield [
            pool,
            spreads[1].crew_count,
            *(getattr(each, name) for name in figures.values() for each in spreads),
        ]


def limit_labels(result: Result) -> list[str]:
    """The rules under which members have hours left."""
    return list(dict.fromkeys(label for limits in result.audit.hours_left.values() for label in limits))


def distances(result: Result, crew: str) -> list[float]:
    """How far a member lies above their fair share: workload before and after, then per diem likewise."""
    loads = result.initial_fairness.members[crew], result.fairness.members[crew]
    return [
        *(load.workload - load.workload_share for load in loads),
        *(load.perdiem - load.perdiem_share for load in loads),
    ]


def facts(result: Result) -> Iterator[tuple[str, str]]:
    """What the roster covers and how it was made."""
    instance = result.instance
    yield "Period", f"{instance.day_label(0)} to {instance.day_label(max(instance.days - 1, 0))}"
    if clocks := clock_names(instance):
        yield "Clock", clocks
    yield "Verdict", f"The roster as saved is {result.audit.verdict}."
    for caution in result.audit.cautions:
        yield "Caution", caution
    labels = [rule.label for rule in instance.rules]
    if len(labels) <= _MOST_RULES_IN_A_ROW:
        yield "Rules", f"{instance.rules_name}: {'; '.join(labels) or 'none'}"
    else:
        yield "Rules", f"{instance.rules_name}:"
        yield from (("", label) for label in labels)
    stopped = ", interrupted" if result.interrupted else ""
    yield (
        "Made by",
        f"rosterx with {result.plugin}, objective {result.objective}, seed {result.seed}{stopped}",
    )
    start = "first construction" if result.changes is None else "published roster, under the new inputs"
    yield "Before", f"The {start}."
    if bound := result.lower_bound:
        weak = " (a weak bound)" if bound.weak else ""
        yield "Lower bound", f"{bound.figure} {bound.value:.6g}{weak}, a gap of {result.gap:.1%}"
    if result.optimal:
        yield "Optimal", "Proven."
    for note in instance.notes:
        yield "Note", note
