"""A study's tables, worded once for the terminal, Markdown, LaTeX and the report."""

import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from rosterx._study.findings import Findings
from rosterx._study.intervals import CONFIDENCE
from rosterx._study.remarks import duels_of, friedman
from rosterx._study.summary import Row
from rosterx._study.wording import (
    NOTHING,
    counted,
    figure_name,
    interval,
    number,
    p_value,
    percent,
    rough_count,
    title_of,
    under,
)

_INTERVAL = f"{CONFIDENCE:.0%} interval"
NEIGHBORHOODS_KEY = (
    "Means over runs, in the technique's own stage. Gain: the falls in the run's objective that a "
    "neighborhood's moves brought, rises not taken off. Legal and seconds are estimated from a sample."
)
REQUESTS_KEY = (
    "Medians over runs. Satisfaction, from 0 to 1, is the mean over the crew who have something at stake, "
    "and then over the tenth of them who have least."
)
RESULTS_KEY = (
    "IQR: interquartile range over seeds. Cut: the median's reduction from the construction. "
    "Gap: how far the median lies above the best known. "
    "Open (pairings), seconds and moves scored are medians."
)
_TESTS = {
    "wilcoxon": "Wilcoxon signed-rank test on each instance's median",
    "sign": "sign test of the seeds against a technique's one result",
    "mann-whitney": "Mann-Whitney test of seeds against seeds",
}


@dataclass(frozen=True, kw_only=True)
class Table:
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    """So many come first, and the rest hold numbers."""
    bold: set[tuple[int, int]] = field(default_factory=set)
    notes: Sequence[str] = ()


def _with_intervals(table: Table, after: str, cells: Sequence[str]) -> Table:
    """Unless there is too little data for any."""
    if set(cells) <= {NOTHING}:
        return table
    at = table.headers.index(after) + 1
    return replace(
        table,
        headers=(*table.headers[:at], _INTERVAL, *table.headers[at:]),
        rows=[[*row[:at], cell, *row[at:]] for row, cell in zip(table.rows, cells, strict=True)],
        bold={(line, column + (column >= at)) for line, column in table.bold},
    )


def results(study: Findings, wide: bool = False) -> Iterator[Table]:
    """A table for each instance and setting. Only a wide one has room for intervals."""
    by_contest: dict[tuple[str, str], list[Row]] = {}
    for row in study.summary:
        by_contest.setdefault((row["instance"], row["setting"]), []).append(row)
    for (instance, setting), rows in by_contest.items():
        source = "on record" if rows[0]["best_known_from"] == "record" else "the best in this study"
        name = figure_name(study.design, setting)
        table = Table(
            title=f"{instance}{'' if name.endswith(f' of {setting}') else under(setting)}: {name}; "
            f"best known {number(rows[0]['best_known'])} ({source})",
            headers=("Plugin", "Runs", "Best", "Median", "IQR", "Cut", "Gap", "Open", "Seconds", "Moves"),
            rows=[_result(row) for row in rows],
            bold={(place, 3) for place in _leaders(rows)},
            notes=list(_cover_notes(rows)),
        )
        ends = [interval(number(row["median_low"]), number(row["median_high"])) for row in rows]
        yield _with_intervals(table, "Median", ends) if wide else table


def _cover_notes(rows: Sequence[Row]) -> Iterator[str]:
    if any(row["most_open_seats"] for row in rows):
        yield "Fewer open seats rank ahead of a lower score, and a gap is given only at equal cover."
    for row in rows:
        if row["fewest_open_seats"] != row["most_open_seats"]:
            yield f"{row['plugin']} left {row['fewest_open_seats']} to {row['most_open_seats']} seats open."


def _result(row: Row) -> list[str]:
    return [
        row["plugin"],
        f"{row['runs']}/{row['runs'] + row['failed']}" if row["failed"] else str(row["runs"]),
        *(number(row[name]) for name in ("best", "median", "iqr")),
        *(percent(row[name]) for name in ("reduction", "gap")),
        NOTHING if row["open_pairings"] is None else str(row["open_pairings"]),
        NOTHING if row["seconds"] is None else f"{row['seconds']:.3f}",
        rough_count(row["moves_evaluated"]),
    ]


def _leaders(rows: Sequence[Row]) -> list[int]:
    standings = {place: (row["open_seats"], row["median"]) for place, row in enumerate(rows) if row["runs"]}
    return [place for place, standing in standings.items() if standing == min(standings.values())]


def medians(study: Findings, setting: str) -> Table:
    """Instances by plugins, with the mean ranks below."""
    design, rows, bold = study.design, [], set[tuple[int, int]]()
    summary = [row for row in study.summary if row["setting"] == setting]
    for line, facts in enumerate(design.instances):
        own = [row for row in summary if row["instance"] == facts.name]
        marks = [f" ({row['open_pairings']} open)" if row["open_pairings"] else "" for row in own]
        rows.append([facts.name, *(number(row["median"]) + m for row, m in zip(own, marks, strict=True))])
        bold |= {(line, place + 1) for place in _leaders(own)}
    means = {row["plugin"]: f"{row['mean_rank']:.2f}" for row in study.ranks if row["setting"] == setting}
    return Table(
        title=f"Median {title_of(design, setting)}",
        headers=("Instance", *design.plugins),
        rows=[*rows, ["Mean rank", *(means.get(plugin, NOTHING) for plugin in design.plugins)]],
        bold=bold,
        notes=list(friedman(study, setting)),
    )


def ranks(study: Findings, setting: str) -> Table:
    rows = [row for row in study.ranks if row["setting"] == setting]
    return Table(
        title=f"Mean ranks over {counted(rows[0]['instances'] if rows else 0, 'instance')}{under(setting)}",
        headers=("Plugin", "Mean rank"),
        rows=[[row["plugin"], f"{row['mean_rank']:.2f}"] for row in rows],
        notes=list(friedman(study, setting)),
    )


def tests(study: Findings, setting: str, instance: str | None, *, wide: bool) -> Table:
    duels = duels_of(study, setting, instance)
    tested = [row for row in duels if row["test"]]
    shown = tested or duels
    notes = ["Lower: by how much the first plugin's median is. Effect: rank-biserial correlation, -1 to 1."]
    if methods := [_TESTS[row["test"]] for row in tested if row["p"] is not None]:
        notes[0] += (
            f" p: two-sided {' or '.join(dict.fromkeys(methods))}; "
            f"Holm's correction for {counted(len(tested), 'comparison')}."
        )
    scope = "across instances" if instance is None else f"on {instance} alone"
    table = Table(
        title=f"Tests {scope}{under(setting)}",
        headers=("Plugin", "Against", "Won-tied-lost", "Lower", "Effect", "p", "Holm p"),
        rows=[
            [
                *(row["plugin"], row["other"], f"{row['wins']}-{row['ties']}-{row['losses']}"),
                percent(row["reduction"]),
                NOTHING if row["effect"] is None else f"{row['effect']:.2f}",
                *(p_value(row["p"]), p_value(row["p_holm"])),
            ]
            for row in shown
        ],
        text_columns=2,
        bold={(line, 6) for line, row in enumerate(shown) if row["significant"]},
        notes=[*notes, *dict.fromkeys(row["note"] for row in shown if row["note"])],
    )
    ends = [interval(percent(row["reduction_low"]), percent(row["reduction_high"])) for row in shown]
    return _with_intervals(table, "Lower", ends) if wide else table


def requests(study: Findings) -> Iterator[Table]:
    """A table for each instance with requests, and each setting."""
    summary = {(row["instance"], row["setting"], row["plugin"]): row for row in study.summary}
    for (instance, setting), cells in study.contests.items():
        rows = [
            [
                cell.plugin,
                f"{row['points']:,.2f}".removesuffix(".00"),
                *(number(row[name]) for name in ("satisfaction", "satisfaction_worst_tenth")),
                number(statistics.median(each.reached.total_sd for each in cell.outcomes)),
            ]
            for cell in cells
            if (row := summary[instance, setting, cell.plugin]).get("points") is not None
        ]
        if rows:
            yield Table(
                title=f"Requests on {instance}{under(setting)}",
                headers=("Plugin", "Points", "Satisfaction", "Worst tenth", "Total SD"),
                rows=rows,
            )


def neighborhoods(study: Findings) -> Iterator[Table]:
    """A table for each instance and setting."""
    for (instance, setting), cells in study.contests.items():
        rows = []
        for cell in cells:
            by_run = [outcome.neighborhoods for outcome in cell.outcomes if outcome.neighborhoods]
            for place, uses in enumerate(zip(*by_run, strict=False)):
                proposed, legal, accepted, gain, seconds = (
                    statistics.fmean(getattr(each, name) for each in uses)
                    for name in ("proposed", "legal", "accepted", "gain", "seconds")
                )
                names = "" if place else cell.plugin, uses[0].name
                counts = (rough_count(round(each)) for each in (proposed, legal, accepted))
                rows.append([*names, *counts, number(gain), f"{seconds:.3f}"])
        if rows:
            yield Table(
                title=f"Neighborhoods on {instance}{under(setting)}",
                headers=("Plugin", "Neighborhood", "Proposed", "Legal", "Accepted", "Gain", "Seconds"),
                rows=rows,
                text_columns=2,
            )
