"""What a run gives back."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from rosterx._model.audit import Audit
from rosterx._model.fairness import Fairness, Spread, measure
from rosterx._model.instance import Assignment, Instance
from rosterx._model.lineage import Lineage
from rosterx._model.reason import Reason


@dataclass(frozen=True, slots=True, kw_only=True)
class OpenSeat:
    """A seat that nobody fills, and why."""

    pairing: str
    reason: str
    rank: str = ""
    proven: bool = False
    """True if no roster can do without an open seat here; false if the search only found none."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Reassignment:
    """One difference from the published roster. `loses` or `gains` is None where nobody does."""

    pairing: str
    loses: str | None
    gains: str | None
    reason: str
    forced: bool
    """True if the changed inputs leave no choice but to make a change here."""


@dataclass(frozen=True, slots=True, kw_only=True)
class LowerBound:
    """No roster that fills the same seats has a smaller `figure` than `value`."""

    value: float
    figure: str = "total_sd"
    """`total_sd`, `workload_sd` or `perdiem_sd`: the field of `Spread` that the run minimised."""
    weak: bool = False
    method: str = ""
    """How it was found, and if it is weak, why."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Ceiling:
    """No roster that fills the same seats earns more points than `value`."""

    value: float
    gap: float
    """The part of `value` that the roster does not earn."""
    method: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Usage:
    """What one neighborhood did in the technique's own search."""

    name: str
    asked: int
    proposed: int
    """How often it gave a move."""
    legal: int
    """How many of those were legal: an estimate from a sample, as is `seconds`."""
    accepted: int
    gain: float
    """The sum of the falls in score that its moves brought."""
    seconds: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """A legal roster, with how it was made. Its figures are computed from the roster by the checker."""

    instance: Instance
    assignments: tuple[Assignment, ...]
    unassigned: tuple[OpenSeat, ...]
    initial: tuple[Assignment, ...]
    """The construction, the initial roster, or the published one less the pairings and crew now gone."""
    plugin: str
    objective: str
    bound: str = "none"
    seed: int = 0
    workers: int = 1
    iterations: int | None = None
    time_limit: float | None = None
    components: Mapping[str, Any] = field(default_factory=dict)
    """The technique and its parts, each with all its parameters."""
    seconds: float = 0.0
    """Spent searching; loading and compiling do not count."""
    moves_evaluated: int = 0
    trace: tuple[tuple[float, float], ...] = ()
    """(seconds, total_sd of the best roster so far), as the search went."""
    lower_bound: LowerBound | None = None
    optimal: bool = False
    """True only if proven."""
    interrupted: bool = False
    changes: tuple[Reassignment, ...] | None = None
    """The differences from the published roster, if the run began from one."""
    objective_value: float | None = None
    """The objective's score, worked out afresh. None in a result of the first release."""
    neighborhoods: tuple[Usage, ...] = ()
    lineage: Lineage | None = field(default=None, compare=False)
    """None if the result was built by hand."""
    tolerance: float | None = None
    """The percentage by which wishes could take workload and per diem from fair share; None for any."""
    without_requests: Spread | None = None
    """How even the search had made the roster before it looked at wishes."""
    ceiling: Ceiling | None = None

    def __repr__(self) -> str:
        return (
            f"<Result {self.instance.name} by {self.plugin}: "
            f"total_sd {self.total_sd:.4f}, {len(self.unassigned)} unassigned>"
        )

    @cached_property
    def audit(self) -> Audit:
        from rosterx._checking.checker import check

        return check(self.instance, self.assignments)

    @cached_property
    def reasons(self) -> tuple[Reason, ...]:
        """For each of the instance's requests, what it got and why no more."""
        from rosterx._checking.reasons.telling import reasons_of

        return reasons_of(self.audit, self)

    @property
    def fairness(self) -> Fairness:
        return self.audit.fairness

    @cached_property
    def initial_fairness(self) -> Fairness:
        return measure(self.instance, self.initial)

    @property
    def total_sd(self) -> float:
        return self.fairness.overall.total_sd

    @property
    def gap(self) -> float | None:
        """The part of the minimised figure that the lower bound leaves room to remove."""
        if self.lower_bound is None:
            return None
        reached: float = getattr(self.fairness.overall, self.lower_bound.figure)
        return max(0.0, 1 - self.lower_bound.value / reached) if reached else 0.0

    def to_dict(self) -> dict[str, Any]:
        """The result as it is stored in JSON."""
        from rosterx._storing.result_json import result_to_dict

        return result_to_dict(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result, whole or not at all, in the format that the path's ending names."""
        from rosterx._storing.outputs import save

        save(self, path)

    def save_changes(self, path: str | os.PathLike[str]) -> None:
        """Write the differences from the published roster as CSV."""
        from rosterx._storing.outputs import save_changes

        save_changes(self, path)


def objectives_of(result: Result) -> set[str]:
    """The names of the objective's terms."""
    return {re.sub(r"^.*\*|:.*$", "", each).strip() for each in result.objective.split("+")}


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `result` holds the best roster so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result
