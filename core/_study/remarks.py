"""A study's sentences, worded once for the terminal and the report."""

import re
from collections.abc import Callable, Iterator

from rosterx._study.findings import Findings
from rosterx._study.intervals import ALPHA, CONFIDENCE
from rosterx._study.records import OBJECTIVE_VALUE, SD_BY_OBJECTIVE, Design
from rosterx._study.summary import Row
from rosterx._study.wording import counted, figure_name, interval, p_is, percent, title_of, under


def protocol(study: Findings) -> str:
    design = study.design
    limits = [f"{design.time_limit:g} s"] if design.time_limit else []
    limits += [] if design.iterations is None else [counted(design.iterations, "iteration")]
    own: dict[int, dict[str, None]] = {}
    for row in study.rows:
        if design.iterations is None and row["iterations"] is not None:
            own.setdefault(row["iterations"], {})[row["plugin"]] = None
    sooner = "; ".join(f"{', '.join(names)} after {counted(n, 'iteration')}" for n, names in own.items())
    once = any(len(cell.runs) < len(design.seeds) for cells in study.contests.values() for cell in cells)
    shared = "; ".join(f"{kind} {names}" for kind, names in design.shared_parts.items())
    return (
        f"Budget: {' or '.join(limits)} on {counted(design.workers, 'core')} for every run, compiling not "
        f"counted. A technique may stop sooner by its own rule{f' ({sooner})' if sooner else ''}. "
        f"{counted(len(design.seeds), 'seed')}{'; a technique with no randomness runs once' if once else ''}."
        f"{f' In place of its own, every plugin has: {shared}.' if shared else ''}"
        f"{_tolerances(design)}"
    )


def _tolerances(design: Design) -> str:
    given = dict.fromkeys(
        f"{'none' if (own := parts['tolerance']) is None else f'{own:g}%'} under {parts['minimises']}"
        for by_setting in design.components.values()
        for parts in by_setting.values()
        if "tolerance" in parts
    )
    return f" Tolerance: {'; '.join(given)}." if given else ""


def widest_scope(study: Findings) -> str | None:
    """The `instance` of the tests that speak for the whole study."""
    instances = study.design.instances
    return instances[0].name if len(instances) == 1 else None


def duels_of(study: Findings, setting: str, instance: str | None) -> list[Row]:
    return [row for row in study.tests if (row["setting"], row["instance"]) == (setting, instance)]


def verdict(study: Findings, setting: str) -> str | None:
    """The plugin that ranks first, or the baseline, against its closest rival."""
    design, instance = study.design, widest_scope(study)
    duel = next((row for row in duels_of(study, setting, instance) if row["n"]), None)
    if duel is None:
        return None
    text = f"{duel['plugin']} against {duel['other']}"
    text += f"{', the best of the others' if len(design.plugins) > 2 else ''}{under(setting)}: "
    count = duel["wins"] + duel["ties"] + duel["losses"]
    unit = {"wilcoxon": "instance", "mann-whitney": "run pair"}.get(duel["test"], "run")
    text += f"better in {duel['wins']} of {counted(count, unit)}{f' on {instance}' if instance else ''}"
    text += f", worse in {duel['losses']}" if duel["losses"] else ""
    if duel["reduction"]:
        way = "lower" if duel["reduction"] > 0 else "higher"
        figure = figure_name(design, setting)
        text += f", with {figure} {percent(abs(duel['reduction']))} {way} at the median"
        if duel["reduction_low"] is not None:
            sign = 1 if duel["reduction"] > 0 else -1
            ends = sorted(sign * duel[end] + 0.0 for end in ("reduction_low", "reduction_high"))
            text += f" ({CONFIDENCE:.0%} interval {interval(*map(percent, ends))})"
    if duel["p_holm"] is None:
        return f"{text}. {duel['note']}"
    return (
        f"{text}. The difference is {'' if duel['significant'] else 'not '}significant at the {ALPHA:.0%} "
        f"level (Holm {p_is(duel['p_holm'])})."
    )


def friedman(study: Findings, setting: str) -> Iterator[str]:
    for row in study.friedman:
        if row["setting"] == setting:
            p = "too little data for a p-value" if row["p"] is None else p_is(row["p"])
            yield (
                f"Friedman's test of {row['plugins']} plugins on {row['instances']} instances: "
                f"statistic {row['statistic']:.2f}, Kendall's W {row['kendall_w']:.2f}, {p}."
            )


def judging(study: Findings, setting: str) -> Iterator[str]:
    """Says so if the runs are judged by a figure that some did not minimise, or that is easily misread."""
    design = study.design
    objectives = {plugin: design.objective(plugin, setting) for plugin in design.plugins}
    figure = design.figures[setting]
    others = [
        f"{plugin} minimised {own}"
        for plugin, own in objectives.items()
        if SD_BY_OBJECTIVE.get(own) != figure
    ]
    awards = "tolerance" in design.components.get(design.plugins[0], {}).get(setting, {})
    if awards and figure == OBJECTIVE_VALUE:
        yield f"The {figure_name(design, setting)} falls as wishes are granted, so lower is better."
    if others and figure != OBJECTIVE_VALUE:
        mixed = (
            " Values of different objectives cannot be compared." if len(set(objectives.values())) > 1 else ""
        )
        yield f"Runs are judged by {title_of(design, setting)}, though {'; '.join(others)}.{mixed}"


def failures(study: Findings) -> list[str]:
    """A line for each distinct fault."""
    return _gathered(study, "error", "failed", lambda text: text)


def cautions(study: Findings) -> list[str]:
    """A line for each distinct warning, whatever the numbers in it."""
    return _gathered(study, "warning", "gave a warning", lambda text: re.sub(r"\d[\d.e+-]*", "", text))


def _gathered(study: Findings, column: str, verb: str, gist: Callable[[str], str]) -> list[str]:
    seen: dict[tuple[str, str], list[Row]] = {}
    for row in study.rows:
        if row[column]:
            seen.setdefault((row["plugin"], gist(row[column])), []).append(row)
    return [
        f"{plugin} {verb} in {counted(len(rows), 'run')}, first on {rows[0]['instance']} with seed "
        f"{rows[0]['seed']}: {rows[0][column]}"
        for (plugin, _), rows in seen.items()
    ]
