"""The kinds of plugin. Each is a class whose annotated attributes are its parameters."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self, TypeVar, dataclass_transform

from rosterx._base.errors import InputError
from rosterx._model.audit import Breach
from rosterx._model.instance import Instance, Member, Pairing
from rosterx._model.result import Result
from rosterx._plugins.parameters import build, parameters_of
from rosterx._plugins.views.move import Move
from rosterx._plugins.views.randomness import Random
from rosterx._plugins.views.roster import Roster
from rosterx._plugins.views.search import Change, Crew, Line, Lines, Search, Step
from rosterx._plugins.views.struct import Floats


@dataclass_transform(kw_only_default=True, eq_default=False)
class Plugin:
    """What all kinds share: a name and validated parameters."""

    kind: ClassVar[str]
    name: ClassVar[str]
    _compiled: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        if "name" not in vars(cls):
            cls.name = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "-", cls.__name__).lower()
        if "__init__" in vars(cls):
            raise TypeError(
                "a plugin takes no __init__: annotate its parameters, and set up state in prepare"
            )
        cls._compiled = False
        summary = cls.__doc__
        dataclass(cls, kw_only=True, eq=False)
        cls.__doc__ = summary

    def __post_init__(self) -> None:
        for each in parameters_of(type(self)):
            setattr(self, each.name, each.validated(getattr(self, each.name), self.name))

    @property
    def parameters(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in parameters_of(type(self))}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plugin) and type(other) is type(self) and other.parameters == self.parameters

    def __hash__(self) -> int:
        return hash(type(self))

    def __str__(self) -> str:
        """The name, with the parameters that differ from their defaults, as the command line takes it."""
        given = [
            f"{each.name}={getattr(self, each.name)}"
            for each in parameters_of(type(self))
            if getattr(self, each.name) != each.default
        ]
        return f"{self.name}:{','.join(given)}" if given else self.name


@dataclass(frozen=True, kw_only=True)
class Context:
    """What `prepare` is told about the search ahead."""

    instance: Instance
    roster: Roster
    pairings: Sequence[Pairing]
    """By seat."""
    members: Sequence[Member]
    """By number."""
    objective: Objective
    bound: str
    """`none`, `workload` or `perdiem`."""
    weights: Sequence[float] = (1.0,)
    """The recipe's, one for each neighborhood."""
    budgets: Callable[[], Sequence[tuple[Floats, Floats]]] = tuple
    """Gives the rules' budgets, the tightest first: what each seat uses, and each member's room."""


class Component(Plugin):
    """A plugin that the engine calls while it searches. Each search works on its own copy."""

    def prepare(self, context: Context) -> None:
        """Set up attributes of `self` before a search. This always runs as plain Python."""

    def after_move(self, roster: Roster, change: Change) -> None:
        """`change` has just been made, by whichever neighborhood."""


C = TypeVar("C", bound=Component)


def compiled(component: type[C]) -> type[C]:
    """Have a component's methods, and the functions that they call, compiled to machine code."""
    if not (isinstance(component, type) and issubclass(component, Component)):
        raise TypeError("@compiled goes on a class that the search calls, such as a Neighborhood or a Rule")
    component._compiled = True
    return component


def is_compiled(plugin: Plugin | type[Plugin]) -> bool:
    return plugin._compiled


class Neighborhood(Component):
    """Proposes moves. The engine alone scores them, checks them and applies them."""

    kind = "neighborhood"

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        """Fill `move` by calling `move.give(seat, member)`, or leave it empty."""
        raise NotImplementedError("a neighborhood must define propose")

    def after_step(self, search: Search, step: Step) -> None:
        """Learn what became of the proposal that it has just made."""


class Construction(Component):
    """Builds the first roster. Of its moves, the legal one that fills most seats and scores best is taken."""

    kind = "construction"

    def propose(self, roster: Roster, move: Move, random: Random) -> None:
        """As a neighborhood does. The construction ends when it leaves the move empty."""
        raise NotImplementedError("a construction must define propose")


class Selection(Component):
    """Chooses the neighborhood to ask."""

    kind = "selection"

    def choose(self, search: Search, random: Random) -> int:
        """Its place in the recipe."""
        raise NotImplementedError("a selection must define choose")

    def after_step(self, search: Search, step: Step) -> None:
        """Learn what became of each proposal."""


class Acceptance(Component):
    """Decides how much worse a move may make the score."""

    kind = "acceptance"

    def threshold(self, search: Search, random: Random) -> float:
        """The highest score to accept in this step."""
        raise NotImplementedError("an acceptance must define threshold")

    def permits(self, search: Search, change: Change) -> bool:
        """Whether a move that is within the threshold may be taken."""
        return True

    def after_step(self, search: Search, step: Step) -> None:
        """Learn what became of each proposal."""


class Objective(Component):
    """A score to minimise."""

    kind = "objective"

    @property
    def emphasis(self) -> tuple[float, float]:
        """How much workload and per diem matter, each against its largest. Neighborhoods aim by it."""
        return 1.0, 1.0

    def value(self, roster: Roster) -> float:
        """The score of the roster as it stands, worked out afresh."""
        raise NotImplementedError("an objective must define value")

    def predict(self, roster: Roster, change: Change) -> float:
        """The score that the roster would have after `change`."""
        raise NotImplementedError("an objective must define predict")

    def applied(self, roster: Roster, change: Change) -> None:
        """Bring running figures up to date: `change` has just been made."""

    def __add__(self, other: Objective) -> Objective:
        return (
            Sum(parts=(*terms_of(self), *terms_of(other))) if isinstance(other, Objective) else NotImplemented
        )

    def __mul__(self, weight: float) -> Objective:
        if not 0 <= weight < math.inf:
            raise InputError(f"An objective's weight must be a number of at least 0, not {weight!r}.")
        return Sum(parts=tuple((float(weight * own), term) for own, term in terms_of(self)))

    __rmul__ = __mul__


class LineObjective(Objective):
    """The sum of a score for each member's line. The engine keeps the sum up to date."""

    def score_line(self, roster: Roster, line: Line) -> float:
        """Of one line as it would be, whoever holds the other seats."""
        raise NotImplementedError("an objective over lines must define score_line")

    def total(self, lines: Lines) -> float:
        """The score, as a rising function of `lines.sum`."""
        return lines.sum


class Sum(Objective):
    """Objectives added together, each with a weight."""

    parts: Sequence[tuple[float, Objective]]

    @property
    def emphasis(self) -> tuple[float, float]:
        """That of the first, which is the fairness that neighborhoods aim at."""
        return self.parts[0][1].emphasis

    def __str__(self) -> str:
        return "+".join(str(term) if weight == 1 else f"{weight:g}*{term}" for weight, term in self.parts)


def terms_of(objective: Objective) -> Sequence[tuple[float, Objective]]:
    return objective.parts if isinstance(objective, Sum) else [(1.0, objective)]


class Rule(Component):
    """Says which lines are legal. A rules file calls for it as `[[name]]`."""

    kind = "rule"

    @classmethod
    def from_rows(cls, rows: Sequence[Mapping[str, Any]]) -> Sequence[Self]:
        """The rules that a file's `[[name]]` tables stand for: by default, one each."""
        return [build(cls, row) for row in rows]

    def to_rows(self) -> Sequence[Mapping[str, Any]]:
        """The tables that `from_rows` would make this rule from."""
        return [self.parameters]

    @property
    def label(self) -> str:
        """The rule as a planner would name it."""
        return str(self)

    def notes(self, instance: Instance) -> Iterable[str]:
        """Warnings about applying the rule to this instance. Raise InputError if it cannot be applied."""
        return ()

    def rest_minutes(self, pairing: Pairing) -> int:
        """The least time from this pairing's release to the member's next report."""
        return 0

    def implied_rest_minutes(self, pairings: Sequence[Pairing]) -> Sequence[int]:
        """After each of these, the minutes in which `allows` would refuse any of the others to begin.

        It changes no verdict, but lets neighborhoods see the rest as a clash.
        """
        return [0] * len(pairings)

    def budgets(
        self, pairings: Sequence[Pairing], members: Sequence[Member]
    ) -> Iterable[tuple[Sequence[float], Sequence[float]]]:
        """Sums that no legal line exceeds: what each of these pairings uses, and each member's room.

        It changes no verdict, but lets moves and the ceiling on points see a limit ahead.
        """
        return ()

    def pairing_faults(self, pairing: Pairing) -> Iterable[str]:
        """Why nobody may fly this pairing. `--trust-pairings` waives a rule that asks nothing else."""
        return ()

    def least_line_credit(self, member: Member) -> float:
        """The credit hours that the member's pairings should reach where they can."""
        return 0.0

    def allows(self, roster: Roster, line: Line) -> bool:
        """Whether one member may fly this line."""
        return True

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterable[Breach]:
        """Explain what is wrong with a line, given in time order. Left out, `allows` is asked instead."""
        return ()

    def hours_left(self, member: Member, line: Sequence[Pairing]) -> float | None:
        """For a limit on hours, the room in the member's fullest window."""
        return None


class CrewRule(Rule):
    """Says who may be on a pairing together. A rules file calls for it like any rule."""

    def concerns(self, member: Member) -> bool:
        """Whether the member can make a difference. Pools with such members are searched together."""
        return True

    def allows_crew(self, roster: Roster, crew: Crew) -> bool:
        """Whether these may be aboard. Never refuse them for what the seats still open could mend."""
        raise NotImplementedError("a rule across a crew must define allows_crew")

    def crew_faults(self, pairing: Pairing, members: Sequence[Member]) -> Iterable[str]:
        """Explain what is wrong with a crew. Left out, `allows_crew` is asked instead."""
        return ()


class Format(Plugin):
    """Writes a result. It is chosen for files that end in a dot and its name."""

    kind = "format"
    folder: ClassVar[bool] = False
    """True if `render` gives a folder of files, so that the target can be checked before the search."""

    def check(self, instance: Instance) -> None:
        """Raise InputError if no result of this instance could be written. Called before the search."""

    def render(self, result: Result) -> bytes | Mapping[str, bytes]:
        """The file's content, or for a folder, each file's by its name, which rosterx makes safe."""
        raise NotImplementedError

    def render_over_earlier(
        self, result: Result, earlier: Mapping[str, bytes], warn: Callable[[str], None]
    ) -> bytes | Mapping[str, bytes]:
        """In place of `render`, for a format that must see the files that it replaces, or warn the user."""
        return self.render(result)


@dataclass(frozen=True, kw_only=True)
class BundledInstance:
    """An instance that `load` finds by name."""

    kind: ClassVar[str] = "instance"
    name: str
    description: str
    credit: str
    arguments: Mapping[str, Any]
    """What `load` is called with: `source`, and such others as `crew`, `days` and `rules`."""
    best_known: float | None = None
    """The least total_sd on record for a roster that covers everything, under these arguments."""
