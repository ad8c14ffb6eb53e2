"""Groups runs into cells, one for each instance, setting and plugin, and says which roster is better."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rosterx._study.intervals import CONFIDENCE, median_interval
from rosterx._study.records import OBJECTIVE_VALUE, TOTAL_SD, Design, Outcome, Run

# Sums taken in another order differ in their last bits, and that is no win.
_PLACES = 9
# A record is written with six decimals.
_RECORD_ROUNDING = 1e-6


class Standing(NamedTuple):
    """Less is better, and cover comes first: leaving work undone must not pass for fairness."""

    open_seats: int
    score: float


def standing_of(outcome: Outcome, figure: str) -> Standing:
    return Standing(outcome.open_seats, round(outcome.score(figure), _PLACES))


@dataclass(frozen=True, kw_only=True)
class Cell:
    instance: str
    setting: str
    plugin: str
    figure: str
    runs: Sequence[Run]

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return [run.outcome for run in self.runs if run.outcome]

    @property
    def complete(self) -> bool:
        """Only these are tested: the runs that survive a failure are no fair sample."""
        return len(self.outcomes) == len(self.runs)

    @cached_property
    def standings(self) -> list[Standing]:
        return sorted(standing_of(outcome, self.figure) for outcome in self.outcomes)

    @property
    def sample(self) -> list[Standing]:
        """If every seed gave the very same roster, the seed had no say, and there is one value."""
        varies = len({outcome.roster_sha256 for outcome in self.outcomes}) > 1
        return self.standings if varies else self.standings[:1]

    @property
    def median(self) -> Standing:
        """Where the two middle runs differ in cover, they have no mean, and the worse one stands."""
        low, high = self.standings[(len(self.standings) - 1) // 2], self.standings[len(self.standings) // 2]
        if low.open_seats != high.open_seats:
            return high
        return Standing(low.open_seats, round((low.score + high.score) / 2, _PLACES))

    def median_interval(self, confidence: float = CONFIDENCE) -> tuple[Standing, Standing] | None:
        """None if there are too few runs, or if its ends differ in cover."""
        ends = median_interval(self.standings, confidence)
        return ends if ends and ends[0].open_seats == ends[1].open_seats else None


Contests = dict[tuple[str, str], list[Cell]]
"""By instance and setting, a cell for each plugin."""


def contests_of(design: Design, runs: Iterable[Run]) -> Contests:
    grouped = defaultdict(list)
    for run in runs:
        grouped[run.slot.instance, run.slot.setting, run.slot.plugin].append(run)
    contests: Contests = {}
    for (instance, setting, plugin), own in grouped.items():
        cell = Cell(
            instance=instance, setting=setting, plugin=plugin, figure=design.figures[setting], runs=own
        )
        contests.setdefault((instance, setting), []).append(cell)
    return contests


def _value_of(design: Design, setting: str) -> tuple[str, str]:
    return design.figures[setting], design.objective(design.plugins[0], setting)


def best_known(
    design: Design, contests: Contests, instance: str, setting: str
) -> tuple[Standing | None, str]:
    """The best roster by a setting's figure, under any that has it, and whether it is the "record"."""
    figure = design.figures[setting]
    found = [
        standing_of(outcome, figure)
        for other in design.figures
        if figure != OBJECTIVE_VALUE or _value_of(design, other) == _value_of(design, setting)
        for cell in contests[instance, other]
        for outcome in cell.outcomes
    ]
    record = next(facts.best_known for facts in design.instances if facts.name == instance)
    if record is None or figure != TOTAL_SD:
        return min(found, default=None), "study"
    best = min([*found, Standing(0, record)])
    return best, "record" if best.score > record - _RECORD_ROUNDING else "study"


def excess(standing: Standing, over: Standing | None) -> float | None:
    """How far above `over`, as a part of its size. None if the two fill different numbers of seats."""
    if over is None or standing.open_seats != over.open_seats:
        return None
    if standing.score == over.score:
        return 0.0
    return (standing.score / over.score - 1) * (1 if over.score > 0 else -1) if over.score else None


def reduction(standing: Standing, start: Standing) -> float | None:
    above = excess(standing, start)
    return None if above is None else 0.0 - above
