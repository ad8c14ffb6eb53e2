"""The plugins that are a whole way to search: a recipe for the engine, or a solver of its own."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from rosterx._base.errors import InputError
from rosterx._model.instance import Assignment, Instance, Member, Pairing
from rosterx._plugins.kinds import Acceptance, Neighborhood, Objective, Plugin, Selection


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """What a technique is made of. Parts are given by name or as objects."""

    neighborhoods: Sequence[str | Neighborhood]
    acceptance: str | Acceptance
    weights: Sequence[float] | None = None
    """How often each neighborhood is asked; equally often if left out."""
    objective: str | Objective = "both"
    iterations: int | None = None
    """The limit when the user sets none. Left out, it is fitted to the instance's size."""
    random: bool = True
    """False if the seed makes no difference."""
    may_open: bool = False
    """Whether the acceptance may let a move leave more seats open. The best roster never has more."""
    selection: str | Selection = "fixed"
    proposals: int = 1
    """How many times a step asks a neighborhood. The best legal move of them all is put to the acceptance."""
    fixed_length: bool = False
    """True if `iterations` holds beside a time limit too."""


class Technique(Plugin):
    """A named way to search, made of neighborhoods, an acceptance and an objective."""

    kind = "technique"

    def recipe(self) -> Recipe:
        raise NotImplementedError


class Trial(NamedTuple):
    """A legal roster and its worth. The better of two is the lesser."""

    open_seats: int
    score: float
    assignments: tuple[Assignment, ...]


def _unavailable(*_: Any, **__: Any) -> Trial:
    raise InputError("Only a task that `solve` has made can score and search.")


@dataclass(frozen=True, kw_only=True)
class Task:
    """What a `Solver` is asked to do."""

    instance: Instance
    start: tuple[Assignment, ...]
    """A legal roster to improve on."""
    objective: Objective
    share_fractions: Mapping[str, float]
    """By member: the part of their pool's total that is their fair share."""
    seat_for: Callable[[Member, Pairing], str | None]
    """The rank of the seat that a member could fill on a pairing if they flew nothing else, or None."""
    time_limit: float | None
    iterations: int | None
    seed: int
    workers: int
    report: Callable[[Iterable[Assignment]], None]
    """Call with each better roster. The last one is checked and becomes the result."""
    stopped: Callable[[], bool]
    """True once the time limit has passed, or the user has interrupted."""
    score: Callable[[Iterable[Assignment]], Trial] = _unavailable
    """The roster with its score, less what is not legal beside the pins and the assignments before it."""
    search: Callable[..., Trial] = _unavailable
    """`search(assignments, plugin="anneal", iterations=10)`: the best of a short search from there."""


class Solver(Plugin):
    """A technique that hands the whole problem to an outside solver."""

    kind = "technique"

    def solve(self, task: Task) -> bool:
        """Report rosters through `task.report`, and return whether the last is proven optimal."""
        raise NotImplementedError
