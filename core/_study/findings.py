"""A study's runs, and the rows that are worked out from them when first asked for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from rosterx._study.cells import Contests, contests_of
from rosterx._study.records import Design, Run
from rosterx._study.summary import Row, run_rows, summary_rows


@dataclass(frozen=True)
class Findings:
    design: Design
    runs: Sequence[Run]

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
    def ranks(self) -> list[Row]:
        from rosterx._study.statistics import rank_rows

        return list(rank_rows(self.design, self.contests))

    @cached_property
    def tests(self) -> list[Row]:
        from rosterx._study.statistics import test_rows

        return list(test_rows(self.design, self.contests, self.ranks))
