"""`rosterx check`: audits any roster."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Annotated, Any

import typer
from rich.console import Group, RenderableType

import rosterx
from rosterx import Audit, Breach, Instance, Miscount
from rosterx._frontend import awards_to_dict, holds_instance, reasons_of
from rosterx.cli.awards import awards
from rosterx.cli.inputs import Inputs, with_inputs
from rosterx.cli.progress import phase
from rosterx.cli.summary import cautions
from rosterx.cli.terminal import Status, console, plain, print_json, table

SHOWN = 30


@with_inputs
def command(
    roster: Annotated[
        str, typer.Argument(metavar="ROSTER", help="A table with pairing and crew, or a saved result.")
    ],
    inputs: Inputs,
    source: Annotated[
        str | None,
        typer.Argument(
            metavar="INSTANCE",
            help="A bundled name or a pairings file. Default: what a saved result holds, or else TA84M.",
            show_default=False,
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print everything found, as JSON.")] = False,
) -> None:
    """Audit a roster: breaches, missing and doubled pairings, and the hours left."""
    instance = inputs.load(source or (roster if holds_instance(roster) else "TA84M"))
    assignments = inputs.read_roster(roster, instance)
    with phase("Checking"):
        audit = rosterx.check(instance, assignments)
        content, parts = (_as_dict(audit), []) if as_json else (None, list(_report(audit)))
    if as_json:
        print_json(content)
    else:
        screen = console()
        for part in parts:
            screen.print(part)
            screen.print()
        screen.print(plain(_verdict(audit), "bold red" if _has_faults(audit) else "bold green"))
        for caution in cautions(audit):
            screen.print(caution)
        if audit.unknown_pairings and source is None and not holds_instance(roster):
            screen.print(plain("This was checked against TA84M. Name your pairings file after the roster."))
    if _has_faults(audit):
        raise typer.Exit(Status.FAULTS)


def _has_faults(audit: Audit) -> bool:
    return bool(audit.missing) or not audit.legal


def _as_dict(audit: Audit) -> dict[str, Any]:
    instance, overall = audit.instance, audit.fairness.overall
    return {
        "format": 1,
        "instance": instance.name,
        "rules": instance.rules_name,
        "legal": audit.legal,
        "verdict": audit.verdict,
        "cautions": audit.cautions,
        "shortfalls": audit.shortfalls,
        "complete": not audit.missing,
        "breaches": [_breach_as_dict(instance, breach) for breach in audit.breaches],
        "missing": [asdict(each) for each in audit.missing],
        "doubled": [asdict(each) for each in audit.doubled],
        "unknown_pairings": audit.unknown_pairings,
        "unknown_crew": audit.unknown_crew,
        "hours_left": audit.hours_left,
        "sd": {"workload": overall.workload_sd, "perdiem": overall.perdiem_sd},
        "total_sd": overall.total_sd,
        "pools": {name: asdict(spread) for name, spread in audit.fairness.pools.items()},
        **({"requests": awards_to_dict(audit, reasons_of(audit))} if instance.requests else {}),
        "notes": instance.notes,
    }


def _breach_as_dict(instance: Instance, breach: Breach) -> dict[str, Any]:
    """People count days from 1."""
    days = {"first": breach.first_day, "last": breach.last_day}
    return {
        **asdict(breach),
        **{f"{end}_day": day + 1 for end, day in days.items()},
        **{f"{end}_date": instance.day_label(day) if instance.start else None for end, day in days.items()},
    }


def _report(audit: Audit) -> Iterable[RenderableType]:
    instance, overall = audit.instance, audit.fairness.overall
    yield plain(
        f"{instance.name}: {len(instance.pairings):,} pairings, {len(instance.crew):,} crew, "
        f"{instance.days} days, rules: {instance.rules_name}\n"
        f"SD of workload {overall.workload_sd:,.4f}, of per diem {overall.perdiem_sd:,.2f}, "
        f"total_sd {overall.total_sd:.4f}"
    )
    if any(audit.hours_left.values()):
        yield _hours_left(audit)
    if instance.requests:
        yield Group(*awards(audit))
    if audit.breaches:
        headers = ["Crew", "Days", "Breach", "Pairings", "By"]
        rows = [_breach_row(instance, breach) for breach in audit.breaches]
        yield _listing("Breaches", headers, rows, text_columns=range(4))
    for title, miscounts in (("Missing", audit.missing), ("Doubled", audit.doubled)):
        if miscounts:
            seats = [_miscount_row(instance, each) for each in miscounts]
            yield _listing(title, ["Pairing", "Starts", "Rank", "Needs", "Has"], seats, (0, 1, 2, 4))
    for title, ids in (("Unknown pairings", audit.unknown_pairings), ("Unknown crew", audit.unknown_crew)):
        if ids:
            more = f" and {len(ids) - SHOWN:,} more; --json has all" if len(ids) > SHOWN else ""
            yield plain(f"{title}: ", "bold") + plain(", ".join(ids[:SHOWN]) + more, "not bold")


def _listing(
    title: str, headers: Sequence[str], rows: Sequence[Sequence[object]], text_columns: Iterable[int]
) -> RenderableType:
    if len(rows) > SHOWN:
        title += f" (first {SHOWN} of {len(rows):,}; --json has all)"
    made = table(title, *headers, text_columns=text_columns)
    made.min_width = len(title)
    for row in rows[:SHOWN]:
        made.add_row(*map(plain, row))
    return made


def _hours_left(audit: Audit) -> RenderableType:
    crew = list(audit.hours_left.items())
    if len(crew) > SHOWN:
        crew.sort(key=lambda member: min(member[1].values(), default=0))
    limits = list(dict.fromkeys(label for _, left in crew for label in left))
    # Adding zero keeps a line that is exactly on its limit from showing as -0.00.
    rows = [
        [member, *(f"{round(left[label], 2) + 0:,.2f}" if label in left else "" for label in limits)]
        for member, left in crew
    ]
    title = "Hours left, least first" if len(crew) > SHOWN else "Hours left"
    return _listing(
        title,
        [
            "Crew",
            *map(_heading, limits),
        ],
        rows,
        (0,),
    )


def _heading(label: str) -> str:
    """A limit's label without its section, narrow enough that six stand side by side."""
    short = label.partition(" (")[0].replace("_limit", "").replace("calendar ", "")
    return short.replace(" in ", " in\n").replace(" ", "\n", 1)


def _breach_row(instance: Instance, breach: Breach) -> list[str]:
    days = dict.fromkeys(instance.day_label(day) for day in (breach.first_day, breach.last_day))
    amount = (
        "" if breach.amount is None else f"{round(breach.amount, 2):g} {breach.unit.replace('hours', 'h')}"
    )
    described = f"{breach.rule}: {breach.message}"
    return [breach.crew, " to\n".join(days), described, ", ".join(breach.pairings), amount]


def _miscount_row(instance: Instance, miscount: Miscount) -> list[object]:
    day = instance.day_label(instance.pairing_by_id[miscount.pairing].first_day)
    return [
        miscount.pairing,
        day,
        miscount.rank or "any",
        miscount.needed,
        ", ".join(miscount.crew) or "nobody",
    ]


def _verdict(audit: Audit) -> str:
    counts = (
        (len(audit.breaches), "breach", "breaches"),
        (len({each.pairing for each in audit.missing}), "pairing short of crew", "pairings short of crew"),
        (len({each.pairing for each in audit.doubled}), "doubled pairing", "doubled pairings"),
        (len(audit.unknown_pairings), "unknown pairing", "unknown pairings"),
        (len(audit.unknown_crew), "unknown crew member", "unknown crew members"),
    )
    found = ", ".join(f"{count:,} {one if count == 1 else many}" for count, one, many in counts if count)
    if not found:
        return f"The roster is {audit.verdict}, and covers every pairing."
    return f"The roster is {audit.verdict}{', but not complete' if audit.legal else ''}: {found}."
