"""What the checker finds in a roster."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from rosterx._base.errors import blame
from rosterx._model.awards import Awards, awards_of
from rosterx._model.credit import CREDIT_TOLERANCE, least_credits
from rosterx._model.fairness import Fairness, lines_of, measure
from rosterx._model.instance import Assignment, Instance, Pairing
from rosterx._model.suitability import seated_ranks
from rosterx._model.verdict import cautions_of, verdict_of


@dataclass(frozen=True, slots=True, kw_only=True)
class Breach:
    """One member's line breaks one rule, over the days from `first_day` to `last_day`."""

    crew: str
    rule: str
    first_day: int
    last_day: int
    pairings: tuple[str, ...]
    message: str
    amount: float | None = None
    """How far beyond the limit, in `unit`."""
    unit: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Miscount:
    """A pairing with too few or too many crew of one rank (the empty rank stands for any)."""

    pairing: str
    rank: str
    needed: int
    crew: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, repr=False)
class Audit:
    """What `check` found."""

    instance: Instance
    assignments: tuple[Assignment, ...]
    """Those whose pairing and member are known, each once."""
    breaches: tuple[Breach, ...]
    missing: tuple[Miscount, ...]
    doubled: tuple[Miscount, ...]
    unknown_pairings: tuple[str, ...]
    unknown_crew: tuple[str, ...]
    doubts: tuple[str, ...] = ()
    """Those of the cautions that say how another reading of the input would change the verdict."""

    def __repr__(self) -> str:
        return (
            f"<Audit: {'legal' if self.legal else 'not legal'}, {len(self.missing)} pairings short of crew>"
        )

    @property
    def legal(self) -> bool:
        """Whether nothing is wrong, seats left open aside."""
        return not (self.breaches or self.doubled or self.unknown_pairings or self.unknown_crew)

    @property
    def verdict(self) -> str:
        """What was checked and what was waived, such as "legal under easa"."""
        return verdict_of(self.instance, self.legal)

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        """Sentences that belong beside the verdict."""
        return (*self.doubts, *cautions_of(self.instance))

    @cached_property
    def seats(self) -> Mapping[Assignment, str]:
        """The rank of the seat that each fills. It is empty for a seat of any rank, and for no seat."""
        ranks = seated_ranks(self.instance, self.assignments)
        return {each: rank or "" for each, rank in zip(self.assignments, ranks, strict=True)}

    @cached_property
    def shortfalls(self) -> Mapping[str, float]:
        """By member, the hours by which they miss their least credit. That breaks no rule."""
        crew = self.instance.crew
        short = {
            member.id: least - sum(pairing.credit_hours for pairing in self.lines[member.id])
            for member, least in zip(crew, least_credits(self.instance, crew), strict=True)
            if least
        }
        return {member: hours for member, hours in short.items() if hours > CREDIT_TOLERANCE}

    @cached_property
    def fairness(self) -> Fairness:
        return measure(self.instance, self.assignments)

    @cached_property
    def awards(self) -> Awards:
        """What the roster gives of the instance's requests."""
        return awards_of(self.instance, self.lines)

    @cached_property
    def lines(self) -> Mapping[str, Sequence[Pairing]]:
        """Each member's pairings in time order."""
        return lines_of(self.instance, self.assignments)

    @cached_property
    def hours_left(self) -> Mapping[str, Mapping[str, float]]:
        """For each member, by the label of each limit on hours, the room in their fullest window."""
        left: dict[str, dict[str, float]] = {member.id: {} for member in self.instance.crew}
        for rule in self.instance.rules:
            with blame(rule):
                for member in self.instance.crew:
                    if (hours := rule.hours_left(member, self.lines[member.id])) is not None:
                        left[member.id][rule.label] = hours
        return left
