"""A study's runs, and the rows that are worked out from them when first asked for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from rosterx._study.cells import Contests, contests_of
from rosterx._study.records import OBJECTIVE_VALUE, TOTAL_SD, Design, Run
from rosterx._study.summary import Row, neighborhood_rows, run_rows, summary_rows


@dataclass(frozen=True)
class Findings:
    planned: Design
    runs: Sequence[Run]

    @cached_property
    def design(self) -> Design:
        """As planned, but for an objective that could not score a whole roster: total_sd stands in for it."""
        unscored = {
            run.slot.setting for run in self.runs if run.outcome and run.outcome.objective_value is None
        }
        figures = {
            setting: TOTAL_SD if figure == OBJECTIVE_VALUE and setting in unscored else figure
            for setting, figure in self.planned.figures.items()
        }
        return replace(self.planned, figures=figures)

    @cached_property
    def contests(self) -> Contests:
        return contests_of(self.design, self.runs)

    @cached_property
    def rows(self) -> list[Row]:
        return list(run_rows(self.design, self.contests))

    @cached_property
    def summary(self) -> list[Row]:
        return list(summary_rows(self.design, self.contests))

    @cached_property
    def neighborhoods(self) -> list[Row]:
        return list(neighborhood_rows(self.contests))

    @cached_property
    def friedman(self) -> list[Row]:
        from rosterx._study.statistics import friedman_rows

        return list(friedman_rows(self.design, self.contests))

    @cached_property
    def ranks(self) -> list[Row]:
        from rosterx._study.statistics import rank_rows

        return list(rank_rows(self.design, self.contests))

    @cached_property
    def tests(self) -> list[Row]:
        from rosterx._study.statistics import test_rows

        return list(test_rows(self.design, self.contests, self.ranks))
