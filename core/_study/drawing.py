"""The look that a study's figures share."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from rosterx._study.cells import Cell
from rosterx._study.wording import label_lines

# Okabe and Ito's colours, which colour-blind readers tell apart. Shapes and dashes do it in grey print.
_COLOURS = ("#0072B2", "#56B4E9", "#009E73", "#E69F00", "#D55E00", "#CC79A7", "#000000", "#B8AC1B")
_MARKERS = ("s", "v", "^", "D", "o", "P", "X")
_DASHES = ("--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)), "-")
GREY = "#B5B5B5"
WIDTH_INCHES = 7.2
STYLE: dict[Any, Any] = {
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


def colour(place: int) -> str:
    return _COLOURS[place % len(_COLOURS)]


def dot(place: int, hollow: bool = False) -> dict[str, Any]:
    face = "none" if hollow else colour(place)
    marker = _MARKERS[place % len(_MARKERS)]
    return {"marker": marker, "color": colour(place), "markerfacecolor": face, "markersize": 4, "ls": ""}


def line(place: int) -> dict[str, Any]:
    return {"color": colour(place), "ls": _DASHES[place % len(_DASHES)], "lw": 1.2}


def wrapped(text: str, width: int) -> str:
    return "\n".join(label_lines(text, width))


def legend(figure: Figure, entries: Sequence[tuple[Any, str]]) -> None:
    handles, labels = [handle for handle, _ in entries], [wrapped(label, 40) for _, label in entries]
    fits = sum(len(label) + 7 for label in labels) < 125
    columns = len(labels) if fits else max(1, 125 // (min(max(map(len, labels)), 40) + 7))
    figure.legend(handles, labels, loc="outside upper center", ncols=columns, columnspacing=1.2)


def panels(
    contests: Sequence[Contest], x: str, y: str, paint: Callable[[Axes, Contest], None], **sharing: Any
) -> Figure:
    columns = min(len(contests), 2 if len(contests) == 4 else 3)
    rows = math.ceil(len(contests) / columns)
    height = 3.8 if rows == 1 else min(0.8 + 1.8 * rows, 200)
    figure = Figure(figsize=(WIDTH_INCHES, height), layout="constrained")
    grid = list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)
    for axes, cells in zip(grid, contests, strict=False):
        axes.set_title(wrapped(cells[0].instance, 32))
        axes.grid(True)
        paint(axes, cells)
    for axes in grid[len(contests) :]:
        axes.remove()
    figure.supxlabel(x, fontsize=9)
    if y:
        figure.supylabel(y, fontsize=9)
    return figure


def hollow_entry(label: str) -> tuple[Any, str]:
    return Line2D([], [], color="grey", marker="o", mfc="none", ms=4, ls=""), f"hollow: {label}"
