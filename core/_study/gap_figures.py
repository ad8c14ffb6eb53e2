"""The figures of the gap to the best known, on a log scale that parts good methods from better ones."""

import math
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import (
    FixedLocator,
    FuncFormatter,
    LogLocator,
    MaxNLocator,
    NullFormatter,
    NullLocator,
    PercentFormatter,
)

from rosterx._study.drawing import (
    WIDTH_INCHES,
    Contest,
    colour,
    dot,
    hollow_entry,
    legend,
    line,
    panels,
    wrapped,
)
from rosterx._study.findings import Findings
from rosterx._study.gaps import Gaps
from rosterx._study.records import TOTAL_SD

_MOST_DECADES = 6
_TIMES = 240
_BARS = 5
_LESS_COVER = "fills fewer seats than the best"


def _gap_axis(
    axes: Axes, which: Literal["x", "y"], gaps: Gaps, values: Iterable[float], most_ticks: int
) -> float:
    """Logarithmic, but for a linear stretch down to 0. Returns its far end."""
    above = [value for value in values if 1e-6 < value < math.inf] or [0.01]
    top = math.log10(max(above))
    low = max(math.floor(math.log10(min(above))), math.ceil(top) - _MOST_DECADES)
    end = float(10 ** (top + 0.08 * (top - low + 1)))
    powers = range(low, math.floor(math.log10(end)) + 1)
    step = math.ceil((len(powers) + 1) / most_ticks)
    getattr(axes, f"set_{which}scale")("symlog", linthresh=10.0**low, linscale=0.7 * step)
    getattr(axes, f"set_{which}lim")(-0.2 * 10.0**low, end)
    axis, multiples = getattr(axes, f"{which}axis"), (1, 3) if len(powers) < 3 else (1,)
    axis.set_major_locator(
        FixedLocator([0, *(each * 10.0**power for power in powers[::step] for each in multiples)])
    )
    axis.set_major_formatter(
        FuncFormatter(lambda at, _: f"{100 * at:g}%" if gaps.relative and at else f"{at:g}")
    )
    axis.set_minor_locator(NullLocator())
    return end


def _label(gaps: Gaps) -> str:
    return wrapped(f"Gap to the best known {gaps.name}", 48)


def _entries(gaps: Gaps) -> list[tuple[Any, str]]:
    return [(Line2D([], [], **dot(at) | line(at)), cell.plugin) for at, cell in enumerate(gaps.contests[0])]


def _any_less_cover(gaps: Gaps) -> bool:
    return any(math.inf in gaps.final(cell) for cells in gaps.contests for cell in cells)


def convergence(study: Findings, setting: str) -> tuple[Figure, str]:
    own = Gaps.of(study, setting)
    gaps = own if own.traced else Gaps.of(study, setting, TOTAL_SD)

    def paint(axes: Axes, cells: Contest) -> None:
        moments = [at for cell in cells for at in gaps.moments(cell)] or [1.0]
        times = np.geomspace(min(moments) / 1.1, max(moments) * 1.1, _TIMES)
        drawn = {place: gaps.quartiles(cell, times) for place, cell in enumerate(cells) if cell.outcomes}
        top = _gap_axis(axes, "y", gaps, [value for each in drawn.values() for value in each.flat], 8)
        for place, (low, middle, high) in drawn.items():
            # Drawing only the corners keeps the SVG small.
            kept = np.r_[True, middle[1:-1] != middle[:-2], True] & (middle < math.inf)
            axes.step(times[kept], middle[kept], where="post", **line(place))
            # Each plugin has its bars at times of its own, so that none hides another's.
            at = ((np.arange(_BARS) + (place + 1) / len(cells)) / _BARS * (_TIMES - 1)).astype(int)
            at = at[high[at] < math.inf]
            axes.vlines(times[at], low[at], high[at], color=colour(place), lw=2.2, alpha=0.45)
            stop = np.median([outcome.seconds for outcome in cells[place].outcomes])
            height = middle[-1]
            axes.plot(
                stop, min(height, top), clip_on=False, zorder=3, **dot(place, hollow=height == math.inf)
            )
        axes.set_xscale("log")
        span = times[-1] / times[0]
        ticks = MaxNLocator(4) if span < 8 else LogLocator(subs=(1, 2, 5) if span < 30 else (1,))
        axes.xaxis.set_major_locator(ticks)
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())

    figure = panels(gaps.contests, "Seconds of search", _label(gaps), paint)
    legend(figure, [*_entries(gaps), *([hollow_entry(_LESS_COVER)] if _any_less_cover(gaps) else [])])
    caption = (
        "Convergence: the median gap of the best roster so far, with bars between the quartiles of the "
        "seeds, and a mark at the median time of stopping. A run counts from when it has filled its last "
        "seat, and a value that it later gave up is left out."
    )
    other = f" These runs recorded only total SD over time, and not the {own.name} that ranks them."
    return figure, caption + ("" if gaps is own else other)


def spread(gaps: Gaps) -> tuple[Figure, str]:
    def paint(axes: Axes, cells: Contest) -> None:
        finals = [np.array(gaps.final(cell)) for cell in cells]
        end = _gap_axis(axes, "x", gaps, np.concatenate(finals), 4 if len(gaps.contests) > 1 else 8)
        for place, final in enumerate(finals):
            heights = place + np.linspace(-0.3, 0.3, len(final) + 2)[1:-1]
            for hollow in (False, True):
                if (own := np.isinf(final) == hollow).any():
                    axes.plot(
                        final[own].clip(max=end), heights[own], alpha=0.8, clip_on=False, **dot(place, hollow)
                    )
            if len(final) > 1 and (median := np.median(final)) < math.inf:
                axes.vlines(median, place - 0.42, place + 0.42, color="black", lw=0.8, zorder=3)
        axes.set_yticks(range(len(cells)), [wrapped(cell.plugin, 24) for cell in cells])
        axes.set_ylim(len(cells) - 0.4, -0.6)

    figure = panels(gaps.contests, _label(gaps), "", paint, sharey=True)
    if _any_less_cover(gaps):
        legend(figure, [hollow_entry(_LESS_COVER)])
    return figure, "Spread by plugin: a mark for each run, and a line at the median."


def profile(gaps: Gaps) -> tuple[Figure, str]:
    figure = Figure(figsize=(WIDTH_INCHES, 3.6), layout="constrained")
    axes = figure.subplots()
    profiles = [gaps.profile(place) for place in range(len(gaps.contests[0]))]
    end = _gap_axis(axes, "x", gaps, np.concatenate([within for within, _ in profiles]), 8)
    for place, (within, shares) in enumerate(profiles):
        x, y = np.r_[0, within, end], np.r_[0, shares, shares[-1] if len(shares) else 0]
        first = np.searchsorted(x, 0, side="right") - 1
        marks = (0.1 * place / len(profiles), 0.1)
        axes.step(x[first:], y[first:], where="post", markevery=marks, **dot(place) | line(place))
    axes.set(xlabel=_label(gaps), ylabel="Runs within that gap", ylim=(-0.03, 1.03))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(True)
    legend(figure, _entries(gaps))
    return figure, (
        "Performance profile: the share of each plugin's runs that end within a gap, with all instances "
        "weighing alike. Higher is better. A run that failed, or fills fewer seats than the best, is "
        "within none."
    )
