"""The four figures of a study, for one setting."""

import io
import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from rosterx._study.cells import Cell
from rosterx._study.records import Outcome
from rosterx._study.tables import FIGURE_NAMES, label_lines

# Okabe and Ito's colours, which colour-blind readers tell apart. Shapes and dashes do it in grey print.
_COLOURS = ("#0072B2", "#56B4E9", "#009E73", "#E69F00", "#D55E00", "#CC79A7", "#000000", "#B8AC1B")
_MARKERS = ("s", "v", "^", "D", "o", "P", "X")
_DASHES = ("--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)), "-")
_GREY = "#B5B5B5"
_WIDTH_INCHES = 7.2
_STYLE: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#E6E6E6",
    "legend.frameon": False,
    "svg.hashsalt": "rosterx",
    # A name with dollar signs in it is no formula.
    "text.parse_math": False,
    "text.usetex": False,
}

Contest = Sequence[Cell]


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    png: bytes
    svg: bytes


def draw(contests: Sequence[Contest]) -> Iterator[Picture]:
    """From the cells of each instance."""
    for name, make in (
        ("total-sd", _total_sd),
        ("convergence", _convergence),
        ("spread", _spread),
        ("trade-off", _trade_off),
    ):
        with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
            figure, caption = make(contests)
            png, svg = io.BytesIO(), io.BytesIO()
            figure.savefig(png, format="png", dpi=200)
            # The layout is settled, and working it out is most of the cost.
            figure.set_layout_engine("none")
            figure.savefig(svg, format="svg", metadata={"Date": None})
        yield Picture(name, caption, png.getvalue(), svg.getvalue())


def _colour(place: int) -> str:
    return _COLOURS[place % len(_COLOURS)]


def _dot(place: int, hollow: bool = False) -> dict[str, Any]:
    face = "none" if hollow else _colour(place)
    marker = _MARKERS[place % len(_MARKERS)]
    return {"marker": marker, "color": _colour(place), "markerfacecolor": face, "markersize": 4, "ls": ""}


def _line(place: int) -> dict[str, Any]:
    return {"color": _colour(place), "ls": _DASHES[place % len(_DASHES)], "lw": 1.2}


def _wrapped(text: str, width: int) -> str:
    return "\n".join(label_lines(text, width))


def _any_open(contests: Sequence[Contest]) -> bool:
    return any(outcome.open_seats for cells in contests for cell in cells for outcome in cell.outcomes)


def _legend(figure: Figure, entries: Sequence[tuple[Any, str]]) -> None:
    handles, labels = [handle for handle, _ in entries], [_wrapped(label, 40) for _, label in entries]
    fits = sum(len(label) + 7 for label in labels) < 125
    columns = len(labels) if fits else max(1, 125 // (min(max(map(len, labels)), 40) + 7))
    figure.legend(handles, labels, loc="outside upper center", ncols=columns, columnspacing=1.2)


def _panels(
    contests: Sequence[Contest], x: str, y: str, paint: Callable[[Axes, Contest], None], **sharing: Any
) -> Figure:
    columns = min(len(contests), 2 if len(contests) == 4 else 3)
    rows = math.ceil(len(contests) / columns)
    height = 3.8 if rows == 1 else min(0.8 + 1.8 * rows, 200)
    figure = Figure(figsize=(_WIDTH_INCHES, height), layout="constrained")
    grid = list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)
    for axes, cells in zip(grid, contests, strict=False):
        axes.set_title(_wrapped(cells[0].instance, 32))
        axes.grid(True)
        paint(axes, cells)
    for axes in grid[len(contests) :]:
        axes.remove()
    figure.supxlabel(x, fontsize=9)
    if y:
        figure.supylabel(y, fontsize=9)
    return figure


def _total_sd(contests: Sequence[Contest]) -> tuple[Figure, str]:
    width = 0.84 / (len(contests[0]) + 1)
    figure = Figure(figsize=(min(max(_WIDTH_INCHES, 0.5 * len(contests)), 60), 3.4), layout="constrained")
    axes = figure.subplots()
    for at, cells in enumerate(contests):
        for first in [outcome for cell in cells for outcome in cell.outcomes][:1]:
            axes.bar(at - 0.42 + width / 2, first.initial.total_sd, width, color=_GREY)
        for place, cell in enumerate(cells):
            if values := [outcome.reached.total_sd for outcome in cell.outcomes]:
                x, hatch = at - 0.42 + (place + 1.5) * width, "////" if cell.median.open_seats else ""
                height = cell.median.score if cell.figure == "total_sd" else np.median(values)
                axes.bar(x, height, width, color=_colour(place), hatch=hatch, ec="white", lw=0.3)
                if len(values) > 1:
                    ends = [min(values), max(values)]
                    axes.plot([x, x], ends, color="black", lw=0.7, marker="_", ms=4, mew=0.7)
    names = [_wrapped(cells[0].instance, max(11, 90 // len(contests))) for cells in contests]
    axes.set_xticks(range(len(contests)), names)
    axes.set_ylabel("Total SD (lower is fairer)")
    axes.grid(True, axis="y")
    entries = [(Patch(color=_colour(place)), cell.plugin) for place, cell in enumerate(contests[0])]
    if _any_open(contests):
        entries.append((Patch(fc="grey", ec="white", hatch="////"), "leaves pairings open"))
    _legend(figure, [(Patch(color=_GREY), "construction"), *entries])
    return (
        figure,
        "Total SD by instance and technique: the median, with a line from the least to the greatest.",
    )


def _curve(outcome: Outcome, times: np.ndarray[Any, Any]) -> np.ndarray[Any, Any]:
    """The best roster's total SD at each time."""
    seconds, values = np.array([(0.0, outcome.initial.total_sd), *outcome.trace]).T
    return np.asarray(values[np.searchsorted(seconds, times, side="right") - 1])


def _convergence(contests: Sequence[Contest]) -> tuple[Figure, str]:
    def paint(axes: Axes, cells: Contest) -> None:
        moments = [at for cell in cells for each in cell.outcomes for at, _ in each.trace if at > 0] or [1.0]
        times = np.geomspace(min(moments) / 2, max(moments) * 1.1, 150)
        for place, cell in enumerate(cells):
            if curves := [_curve(outcome, times) for outcome in cell.outcomes]:
                low, middle, high = np.quantile(curves, [0, 0.5, 1], axis=0)
                # Drawing only the corners keeps the SVG small.
                kept = np.diff([low, middle, high], prepend=-1).any(axis=0) | (times == times[-1])
                axes.fill_between(
                    times[kept], low[kept], high[kept], step="post", fc=_colour(place), alpha=0.2
                )
                axes.step(times[kept], middle[kept], where="post", **_line(place))
                end = np.median([outcome.seconds for outcome in cell.outcomes])
                axes.plot(end, middle[-1], **_dot(place, hollow=cell.median.open_seats > 0))
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if times[-1] < 30 * times[0] else (1,)))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.set_ylim(0, 1.06 * axes.dataLim.y1 if axes.dataLim.y1 > 0 else 1)

    figure = _panels(contests, "Seconds of search", "Total SD of the best roster so far", paint)
    entries = [(Line2D([], [], **_dot(at) | _line(at)), cell.plugin) for at, cell in enumerate(contests[0])]
    _legend(figure, [*entries, *_open_entry(contests)])
    return figure, "Convergence: the median and range over seeds, with a mark at the median time of stopping."


def _open_entry(contests: Sequence[Contest]) -> list[tuple[Any, str]]:
    hollow = Line2D([], [], color="grey", marker="o", mfc="none", ms=4, ls="")
    return [(hollow, "hollow: leaves pairings open")] if _any_open(contests) else []


def _plot_runs(axes: Axes, cell: Cell, place: int, points: Sequence[tuple[float, float]]) -> None:
    for hollow in (False, True):
        own = [at for at, run in zip(points, cell.outcomes, strict=True) if bool(run.open_seats) == hollow]
        if own:
            axes.plot(*zip(*own, strict=True), alpha=0.8, clip_on=False, **_dot(place, hollow))


def _spread(contests: Sequence[Contest]) -> tuple[Figure, str]:
    def paint(axes: Axes, cells: Contest) -> None:
        for place, cell in enumerate(cells):
            scores = [getattr(outcome.reached, cell.figure) for outcome in cell.outcomes]
            offsets = np.linspace(-0.3, 0.3, len(scores) + 2)[1:-1]
            _plot_runs(axes, cell, place, list(zip(scores, place + offsets, strict=True)))
            if len(scores) > 1:
                axes.vlines(cell.median.score, place - 0.42, place + 0.42, color="black", lw=0.8, zorder=3)
        axes.set_yticks(range(len(cells)), [_wrapped(cell.plugin, 24) for cell in cells])
        axes.set_ylim(len(cells) - 0.4, -0.6)
        axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))

    name = FIGURE_NAMES[contests[0][0].figure]
    figure = _panels(contests, f"{name[0].upper()}{name[1:]} (lower is fairer)", "", paint, sharey=True)
    if entries := _open_entry(contests):
        _legend(figure, entries)
    return figure, "Spread by plugin: a mark for each run, and a line at the median."


def _trade_off(contests: Sequence[Contest]) -> tuple[Figure, str]:
    def paint(axes: Axes, cells: Contest) -> None:
        for place, cell in enumerate(cells):
            reached = [outcome.reached for outcome in cell.outcomes]
            _plot_runs(axes, cell, place, [(each.workload_sd, each.perdiem_sd) for each in reached])
        axes.set_xlim(0, 1.08 * axes.dataLim.x1 if axes.dataLim.x1 > 0 else 1)
        axes.set_ylim(0, 1.08 * axes.dataLim.y1 if axes.dataLim.y1 > 0 else 1)

    figure = _panels(contests, "Workload SD", "Per diem SD", paint)
    entries = [(Line2D([], [], **_dot(place)), cell.plugin) for place, cell in enumerate(contests[0])]
    _legend(figure, [*entries, *_open_entry(contests)])
    return figure, "Workload SD against per diem SD: a mark for each run. Nearer the origin is fairer."
