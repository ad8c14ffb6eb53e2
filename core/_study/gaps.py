"""How far each run lies above the best known: at its end, over time, and as a performance profile."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from rosterx._solving.course import Trace, never_rising
from rosterx._study.cells import Cell, Standing, best_known, standing_of
from rosterx._study.findings import Findings
from rosterx._study.records import TOTAL_SD, Outcome
from rosterx._study.wording import figure_name

Floats = NDArray[np.float64]


@dataclass(frozen=True, kw_only=True)
class Gaps:
    """Of one setting. A run that fills fewer seats than the best known has an infinite gap."""

    contests: Sequence[Sequence[Cell]]
    best: dict[str, Standing | None]
    figure: str
    name: str

    @classmethod
    def of(cls, study: Findings, setting: str, figure: str | None = None) -> Self:
        """By the setting's own figure, unless another is given."""
        design = replace(study.design, figures=study.design.figures | ({setting: figure} if figure else {}))
        names = [facts.name for facts in design.instances]
        return cls(
            contests=[study.contests[name, setting] for name in names],
            best={name: best_known(design, study.contests, name, setting)[0] for name in names},
            figure=design.figures[setting],
            name=figure_name(design, setting),
        )

    @property
    def relative(self) -> bool:
        """Nothing is a part of 0, so where that is a best, all gaps are plain differences."""
        return all(best.score for best in self.best.values() if best)

    @property
    def traced(self) -> bool:
        """The first release traced total_sd alone."""
        return all(self._trace(each) for cells in self.contests for cell in cells for each in cell.outcomes)

    def _trace(self, outcome: Outcome) -> Trace:
        return never_rising(outcome.trace) if self.figure == TOTAL_SD else outcome.own_trace

    def _gap(self, instance: str, outcome: Outcome, score: float) -> float:
        best = self.best[instance]
        if best is None or outcome.open_seats != best.open_seats:
            return math.inf
        return max(round(score, 9) - best.score, 0.0) / (abs(best.score) if self.relative else 1.0)

    def final(self, cell: Cell) -> list[float]:
        return [
            self._gap(cell.instance, each, standing_of(each, self.figure).score) for each in cell.outcomes
        ]

    def moments(self, cell: Cell) -> list[float]:
        return [seconds for outcome in cell.outcomes for seconds, _ in self._trace(outcome) if seconds > 0]

    def quartiles(self, cell: Cell, times: Floats) -> Floats:
        """Three rows, with a column for each time. A run's gap is infinite until its trace begins."""
        curves = []
        for outcome in cell.outcomes:
            trace = self._trace(outcome)
            gaps = np.array([math.inf, *(self._gap(cell.instance, outcome, score) for _, score in trace)])
            curves.append(gaps[np.searchsorted([seconds for seconds, _ in trace], times, side="right")])
        ordered, places = np.sort(curves, axis=0), np.array([0.25, 0.5, 0.75]) * (len(curves) - 1)
        # The mean of two neighbours, since interpolating between infinities gives no number.
        return np.asarray((ordered[np.floor(places).astype(int)] + ordered[np.ceil(places).astype(int)]) / 2)

    def profile(self, place: int) -> tuple[Floats, Floats]:
        """One plugin's gaps, rising, and the share of its runs within each. Instances weigh alike."""
        cells = [cells[place] for cells in self.contests]
        runs = sorted(
            (gap, 1 / len(cell.runs) / len(cells))
            for cell in cells
            for gap in self.final(cell)
            if gap < math.inf
        )
        return np.array([gap for gap, _ in runs]), np.cumsum([weight for _, weight in runs])
