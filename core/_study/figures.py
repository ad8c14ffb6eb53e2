"""The figures of a study, for one setting."""

import io
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from rosterx._study.drawing import (
    GREY,
    STYLE,
    WIDTH_INCHES,
    Contest,
    colour,
    dot,
    hollow_entry,
    legend,
    panels,
    wrapped,
)
from rosterx._study.findings import Findings
from rosterx._study.gap_figures import convergence, profile, spread
from rosterx._study.gaps import Gaps
from rosterx._study.records import TOTAL_SD


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    png: bytes
    svg: bytes


def draw(study: Findings, setting: str) -> Iterator[Picture]:
    """Each caption begins with a title and a colon."""
    gaps = Gaps.of(study, setting)
    makers: tuple[tuple[str, Callable[[], tuple[Figure, str]]], ...] = (
        ("total-sd", lambda: _total_sd(gaps.contests)),
        ("convergence", lambda: convergence(study, setting)),
        ("spread", lambda: spread(gaps)),
        ("profile", lambda: profile(gaps)),
        ("trade-off", lambda: _trade_off(gaps.contests)),
    )
    for name, make in makers:
        with matplotlib.rc_context(STYLE), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
            figure, caption = make()
            png, svg = io.BytesIO(), io.BytesIO()
            figure.savefig(png, format="png", dpi=200)
            # The layout is settled, and working it out is most of the cost.
            figure.set_layout_engine("none")
            figure.savefig(svg, format="svg", metadata={"Date": None})
        yield Picture(name, caption, png.getvalue(), svg.getvalue())


def _any_open(contests: Sequence[Contest]) -> bool:
    return any(outcome.open_seats for cells in contests for cell in cells for outcome in cell.outcomes)


def _total_sd(contests: Sequence[Contest]) -> tuple[Figure, str]:
    width = 0.84 / (len(contests[0]) + 1)
    figure = Figure(figsize=(min(max(WIDTH_INCHES, 0.5 * len(contests)), 60), 3.4), layout="constrained")
    axes = figure.subplots()
    for at, cells in enumerate(contests):
        if starts := [outcome.initial.total_sd for cell in cells for outcome in cell.outcomes]:
            axes.bar(at - 0.42 + width / 2, np.median(starts), width, color=GREY)
        for place, cell in enumerate(cells):
            if values := [outcome.reached.total_sd for outcome in cell.outcomes]:
                x, hatch = at - 0.42 + (place + 1.5) * width, "////" if cell.median.open_seats else ""
                height = cell.median.score if cell.figure == TOTAL_SD else np.median(values)
                axes.bar(x, height, width, color=colour(place), hatch=hatch, ec="white", lw=0.3)
                if len(values) > 1:
                    ends = [min(values), max(values)]
                    axes.plot([x, x], ends, color="black", lw=0.7, marker="_", ms=4, mew=0.7)
    names = [wrapped(cells[0].instance, max(11, 90 // len(contests))) for cells in contests]
    axes.set_xticks(range(len(contests)), names)
    axes.set_ylabel("Total SD (lower is fairer)")
    axes.grid(True, axis="y")
    entries = [(Patch(color=colour(place)), cell.plugin) for place, cell in enumerate(contests[0])]
    if _any_open(contests):
        entries.append((Patch(fc="grey", ec="white", hatch="////"), "leaves pairings open"))
    alike = all(len({run.initial for cell in cells for run in cell.outcomes}) < 2 for cells in contests)
    legend(figure, [(Patch(color=GREY), "construction" if alike else "median construction"), *entries])
    caption = "Total SD by instance and technique: the median, with a line from the least to the greatest."
    return figure, caption + ("" if contests[0][0].figure == TOTAL_SD else " The runs are not ranked by it.")


def _trade_off(contests: Sequence[Contest]) -> tuple[Figure, str]:
    def paint(axes: Axes, cells: Contest) -> None:
        for place, cell in enumerate(cells):
            for hollow in (False, True):
                if own := [run.reached for run in cell.outcomes if bool(run.open_seats) == hollow]:
                    x, y = [each.workload_sd for each in own], [each.perdiem_sd for each in own]
                    axes.plot(x, y, alpha=0.8, clip_on=False, **dot(place, hollow))
        axes.set_xlim(0, 1.08 * axes.dataLim.x1 if axes.dataLim.x1 > 0 else 1)
        axes.set_ylim(0, 1.08 * axes.dataLim.y1 if axes.dataLim.y1 > 0 else 1)

    figure = panels(contests, "Workload SD", "Per diem SD", paint)
    entries = [(Line2D([], [], **dot(place)), cell.plugin) for place, cell in enumerate(contests[0])]
    legend(figure, [*entries, *([hollow_entry("leaves pairings open")] if _any_open(contests) else [])])
    return figure, "Workload SD against per diem SD: a mark for each run. Nearer the origin is fairer."
