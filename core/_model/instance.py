"""The problem: pairings, crew and the period.

Times are whole minutes from midnight at the start of the period, on one clock. Days count from 0 in
code and from 1 wherever a person reads them. History lies at negative times.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rosterx._plugins.kinds import Rule

MINUTES_PER_DAY = 1440


class Assignment(NamedTuple):
    """One crew member on one pairing, both by id."""

    pairing: str
    crew: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Leg:
    """One flight of a pairing."""

    departure: int
    arrival: int
    flight: str = ""
    origin: str = ""
    destination: str = ""
    deadhead: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Pairing:
    """A trip that leaves base and returns, from report (`start`) to release (`end`, exclusive)."""

    id: str
    start: int
    end: int
    workload: float
    perdiem: float
    block_by_day: tuple[float, ...]
    """Block hours on each calendar day, from `first_day` on."""
    duty_by_day: tuple[float, ...] = ()
    """Duty hours likewise; empty in a day table, which does not give them."""
    last_duty_minutes: int | None = None
    """None in a day table, where rest lies inside the pairing's days."""
    base: str = ""
    needs: tuple[tuple[str, int], ...] = (("", 1),)
    """Seats by rank. The empty rank stands for any."""
    qualifications: frozenset[str] = frozenset()
    legs: tuple[Leg, ...] = ()
    extra: Mapping[str, str] = field(default_factory=dict, hash=False)
    """Columns of the input that rosterx carries along unread."""

    @property
    def first_day(self) -> int:
        return self.start // MINUTES_PER_DAY

    @property
    def last_day(self) -> int:
        return (self.end - 1) // MINUTES_PER_DAY

    @property
    def block_hours(self) -> float:
        return sum(self.block_by_day)


@dataclass(frozen=True, slots=True, kw_only=True)
class Member:
    """One of the crew. With no base, they may fly from any."""

    id: str
    base: str = ""
    rank: str = ""
    qualifications: frozenset[str] = frozenset()
    fte: float = 1.0
    leave: tuple[tuple[int, int], ...] = ()
    """Runs of days, as (first, last), both included."""
    prior_workload: float = 0.0
    prior_perdiem: float = 0.0
    history: tuple[Pairing, ...] = ()
    """What they flew before the period, in time order."""
    extra: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def pool(self) -> str:
        """The name of the pool inside which this member's fairness is measured."""
        return " / ".join(part for part in (self.base, self.rank) if part) or "all"


@dataclass(frozen=True, kw_only=True, repr=False)
class Instance:
    """Everything that a roster is made from. `rosterx.load` builds and validates one."""

    name: str
    pairings: tuple[Pairing, ...]
    crew: tuple[Member, ...]
    days: int
    largest_workload: float
    """Of one pairing, taken before any cut at the period's end; likewise `largest_perdiem`."""
    largest_perdiem: float
    rules: tuple[Rule, ...] = ()
    rules_name: str = ""
    pins: tuple[Assignment, ...] = ()
    start: date | None = None
    """The date of day 1, if the input has dates."""
    utc_offset_minutes: int | None = None
    """Of the instance's clock, if the input or an option gave a zone."""
    notes: tuple[str, ...] = ()
    """What the user should know about how the input was read."""
    sources: tuple[str, ...] = field(default=(), compare=False)
    """Paths of the files it was read from, which no output may overwrite."""

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name}: {len(self.pairings)} pairings, {len(self.crew)} crew, {self.days} days>"
        )

    @cached_property
    def pairing_by_id(self) -> Mapping[str, Pairing]:
        return {pairing.id: pairing for pairing in self.pairings}

    @cached_property
    def member_by_id(self) -> Mapping[str, Member]:
        return {member.id: member for member in self.crew}

    def day_label(self, day: int) -> str:
        """A day as people read it: its date, or its number from 1."""
        return str(self.start + timedelta(days=day)) if self.start else f"day {day + 1}"

    def time_label(self, minute: int) -> str:
        """A moment as people read it."""
        day, minute_of_day = divmod(minute, MINUTES_PER_DAY)
        return f"{self.day_label(day)} {minute_of_day // 60:02}:{minute_of_day % 60:02}"
