"""A study's tables and sentences, worded once for the terminal, Markdown, LaTeX and the report."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from rosterx._study.findings import Findings
from rosterx._study.records import DEFAULT_SETTING
from rosterx._study.statistics import ALPHA
from rosterx._study.summary import Row

NOTHING = "-"
FIGURE_NAMES = {"total_sd": "total SD", "workload_sd": "workload SD", "perdiem_sd": "per diem SD"}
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


def _number(value: float | None) -> str:
    if value is None:
        return NOTHING
    return f"{value:.4f}" if value < 10 else f"{value:.2f}" if value < 1000 else f"{value:.0f}"


def _percent(value: float | None) -> str:
    return NOTHING if value is None else f"{value:.{1 if abs(value) < 10 else 0}%}"


def _count(value: int | None) -> str:
    if value is None:
        return NOTHING
    size, mark = next((each for each in ((1e9, "G"), (1e6, "M"), (1e3, "k")) if value >= each[0]), (1, ""))
    return f"{value / size:.{1 if mark and value < 10 * size else 0}f}{mark}"


def _p(value: float | None) -> str:
    return NOTHING if value is None else "<0.001" if value < 0.001 else f"{value:.3f}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def label_lines(label: str, width: int) -> list[str]:
    """A long label, broken between its parameters where it can be."""
    if len(label) <= width:
        return [label]
    return textwrap.wrap(re.sub(r"[:,](?=\S)", r"\g<0> ", label), width)


def under(setting: str) -> str:
    return "" if setting == DEFAULT_SETTING else f", setting {setting}"


def protocol(study: Findings) -> str:
    design = study.design
    limits = [f"{design.time_limit:g} s"] if design.time_limit else []
    limits += [] if design.iterations is None else [_counted(design.iterations, "iteration")]
    own: dict[int, dict[str, None]] = {}
    for row in study.rows:
        if design.iterations is None and row["iterations"] is not None:
            own.setdefault(row["iterations"], {})[row["plugin"]] = None
    sooner = "; ".join(f"{', '.join(names)} after {_counted(n, 'iteration')}" for n, names in own.items())
    return (
        f"Budget: {' or '.join(limits)} on {_counted(design.workers, 'core')} for every run, compiling not "
        f"counted. A technique may stop sooner by its own rule{f' ({sooner})' if sooner else ''}. "
        f"{_counted(len(design.seeds), 'seed')}; a technique with no randomness runs once."
    )


def results(study: Findings) -> Iterator[Table]:
    """A table for each instance and setting."""
    by_contest: dict[tuple[str, str], list[Row]] = {}
    for row in study.summary:
        by_contest.setdefault((row["instance"], row["setting"]), []).append(row)
    for (instance, setting), rows in by_contest.items():
        source = "on record" if rows[0]["best_known_from"] == "record" else "the best in this study"
        yield Table(
            title=f"{instance}{under(setting)}: {FIGURE_NAMES[rows[0]['figure']]}; "
            f"best known {_number(rows[0]['best_known'])} ({source})",
            headers=("Plugin", "Runs", "Best", "Median", "IQR", "Cut", "Gap", "Open", "Seconds", "Moves"),
            rows=[_result(row) for row in rows],
            bold={(place, 3) for place in _leaders(rows)},
            notes=list(_cover_notes(rows)),
        )


def _cover_notes(rows: Sequence[Row]) -> Iterator[str]:
    if any(row["most_open_seats"] for row in rows):
        yield "Fewer open seats rank ahead of a lower SD, and a gap is given only at equal cover."
    for row in rows:
        if row["fewest_open_seats"] != row["most_open_seats"]:
            yield f"{row['plugin']} left {row['fewest_open_seats']} to {row['most_open_seats']} seats open."


def _result(row: Row) -> list[str]:
    return [
        row["plugin"],
        f"{row['runs']}/{row['runs'] + row['failed']}" if row["failed"] else str(row["runs"]),
        *(_number(row[name]) for name in ("best", "median", "iqr")),
        *(_percent(row[name]) for name in ("reduction", "gap")),
        NOTHING if row["open_pairings"] is None else str(row["open_pairings"]),
        NOTHING if row["seconds"] is None else f"{row['seconds']:.3f}",
        _count(row["moves_evaluated"]),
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
        rows.append([facts.name, *(_number(row["median"]) + m for row, m in zip(own, marks, strict=True))])
        bold |= {(line, place + 1) for place in _leaders(own)}
    means = {row["plugin"]: f"{row['mean_rank']:.2f}" for row in study.ranks if row["setting"] == setting}
    return Table(
        title=f"Median {FIGURE_NAMES[design.figures[setting]]}{under(setting)}",
        headers=("Instance", *design.plugins),
        rows=[*rows, ["Mean rank", *(means.get(plugin, NOTHING) for plugin in design.plugins)]],
        bold=bold,
    )


def ranks(study: Findings, setting: str) -> Table:
    rows = [row for row in study.ranks if row["setting"] == setting]
    return Table(
        title=f"Mean ranks over {_counted(rows[0]['instances'] if rows else 0, 'instance')}{under(setting)}",
        headers=("Plugin", "Mean rank"),
        rows=[[row["plugin"], f"{row['mean_rank']:.2f}"] for row in rows],
    )


def widest_scope(study: Findings) -> str | None:
    """The `instance` of the tests that speak for the whole study."""
    instances = study.design.instances
    return instances[0].name if len(instances) == 1 else None


def _duels(study: Findings, setting: str, instance: str | None) -> list[Row]:
    return [row for row in study.tests if (row["setting"], row["instance"]) == (setting, instance)]


def tests(study: Findings, setting: str, instance: str | None) -> Table:
    duels = _duels(study, setting, instance)
    tested = [row for row in duels if row["test"]]
    shown = tested or duels
    notes = ["Lower: by how much the first plugin's median is. Effect: rank-biserial correlation, -1 to 1."]
    if methods := [_TESTS[row["test"]] for row in tested if row["p"] is not None]:
        notes[0] += (
            f" p: two-sided {' or '.join(dict.fromkeys(methods))}; "
            f"Holm's correction for {_counted(len(tested), 'comparison')}."
        )
    scope = "across instances" if instance is None else f"on {instance} alone"
    return Table(
        title=f"Tests {scope}{under(setting)}",
        headers=("Plugin", "Against", "Won-tied-lost", "Lower", "Effect", "p", "Holm p"),
        rows=[
            [
                *(row["plugin"], row["other"], f"{row['wins']}-{row['ties']}-{row['losses']}"),
                _percent(row["reduction"]),
                NOTHING if row["effect"] is None else f"{row['effect']:.2f}",
                *(_p(row["p"]), _p(row["p_holm"])),
            ]
            for row in shown
        ],
        text_columns=2,
        bold={(line, 6) for line, row in enumerate(shown) if row["significant"]},
        notes=[*notes, *dict.fromkeys(row["note"] for row in shown if row["note"])],
    )


def verdict(study: Findings, setting: str) -> str | None:
    """The plugin that ranks first, or the baseline, against its closest rival."""
    design, instance = study.design, widest_scope(study)
    duel = next((row for row in _duels(study, setting, instance) if row["n"]), None)
    if duel is None:
        return None
    text = f"{duel['plugin']} against {duel['other']}"
    text += f"{', the best of the others' if len(design.plugins) > 2 else ''}{under(setting)}: "
    count = duel["wins"] + duel["ties"] + duel["losses"]
    unit = {"wilcoxon": "instance", "mann-whitney": "run pair"}.get(duel["test"], "run")
    text += f"better in {duel['wins']} of {_counted(count, unit)}{f' on {instance}' if instance else ''}"
    text += f", worse in {duel['losses']}" if duel["losses"] else ""
    if duel["reduction"]:
        way = "lower" if duel["reduction"] > 0 else "higher"
        figure = FIGURE_NAMES[design.figures[setting]]
        text += f", with {figure} {_percent(abs(duel['reduction']))} {way} at the median"
    if duel["p_holm"] is None:
        return f"{text}. {duel['note']}"
    p = _p(duel["p_holm"])
    return (
        f"{text}. The difference is {'' if duel['significant'] else 'not '}significant at the {ALPHA:.0%} "
        f"level (Holm p {p.replace('<', '< ') if '<' in p else f'= {p}'})."
    )


def failures(study: Findings) -> list[str]:
    """A line for each distinct fault."""
    seen: dict[tuple[str, str], list[Row]] = {}
    for row in study.rows:
        if row["error"]:
            seen.setdefault((row["plugin"], row["error"]), []).append(row)
    return [
        f"{plugin} failed in {_counted(len(rows), 'run')}, first on {rows[0]['instance']} with seed "
        f"{rows[0]['seed']}: {error}"
        for (plugin, error), rows in seen.items()
    ]
