"""The problem: pairings, crew and the period.

Times are true minutes from the start of the period. Days are local to a base, by its `Clock`, and count from
0 in code and from 1 wherever a person reads them. History lies at negative times.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import date, timedelta
from functools import cached_property, partial, wraps
from itertools import repeat
from operator import itemgetter
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from rosterx._model.clock import MINUTES_PER_DAY, PLAIN_CLOCK, Clock
from rosterx._model.requests import Request

if TYPE_CHECKING:
    from rosterx._plugins.kinds import Rule

T = TypeVar("T")

_DERIVED = "_derived"

ACTIVITIES = ("flight", "airport-standby", "deadhead", "ground", "standby", "reserve")
"""Most demanding first. A duty or pairing that holds several is of the first."""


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
class Duty:
    """One stretch of work, from report to release."""

    report: int
    release: int
    activity: str = "flight"
    """`flight` if any flight is operated in it; else `deadhead`, `ground`, `airport-standby`, and so on."""
    fdp_end: int | None = None
    """The arrival of the last operated flight, which ends the flight duty period."""
    sectors: int = 0
    """Flights operated."""
    pilots: int = 2
    rest_class: int = 0
    """Of the rest facility on board, from 1 (a bunk) to 3; 0 if it is not given."""
    time_difference: int | None = None
    """Minutes by which local time where it ends is ahead of the base's. None if an airport is unknown."""
    longitude_difference: float | None = None
    """Degrees by which that place lies east of the base, from -180 to 180."""

    @property
    def fdp_minutes(self) -> int:
        return 0 if self.fdp_end is None else self.fdp_end - self.report


class _Dated:
    """Room for a pairing's days. They follow from its fields, and are asked for at every turn."""

    __slots__ = ("first_day", "last_day")
    first_day: int
    last_day: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Pairing(_Dated):
    """A trip that leaves base and returns, or other work, from report (`start`) to release (`end`).

    One that runs past the period's end is whole, but for `workload` and `perdiem`, which are the period's.
    """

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
    duties: tuple[Duty, ...] = ()
    """Empty where the input is too coarse to give them."""
    activity: str = "flight"
    credit: float | None = None
    """Paid hours, if they are not the block hours."""
    clock: Clock = field(default=PLAIN_CLOCK, compare=False, repr=False)
    """Of its base."""
    doubtful_hours: tuple[tuple[str, float], ...] = field(default=(), compare=False, repr=False)
    """(column, factor) for hours that were taken as decimal, and are so much more if they are h.mm."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "first_day", self.clock.day(self.start))
        object.__setattr__(self, "last_day", self.clock.day(self.end - 1))

    def __reduce__(self) -> tuple[Any, ...]:
        # A copy that is made from the fields alone would lack the days.
        return partial(type(self), **{each.name: getattr(self, each.name) for each in fields(self)}), ()

    @property
    def credit_hours(self) -> float:
        return self.block_hours if self.credit is None else self.credit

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
    """Runs of days, as (first, last), both included. Those outside `joins` and `leaves` are among them."""
    prior_workload: float = 0.0
    prior_perdiem: float = 0.0
    history: tuple[Pairing, ...] = ()
    """What they flew before the period, in time order."""
    extra: Mapping[str, str] = field(default_factory=dict, hash=False)
    other_ranks: tuple[str, ...] = ()
    """Those whose seats they may fill besides."""
    joins: int | None = None
    """Their first day with the airline, and `leaves` their last."""
    leaves: int | None = None
    ground_duties: tuple[Pairing, ...] = ()
    """Training, office days and the like that they have been given already, in time order."""
    min_credit: float | None = None
    max_credit: float | None = None
    seniority: int | None = None
    """The less, the more senior. Of equals, the one who stands first in the crew is the senior."""
    prior_satisfaction: float | None = None
    """From 0 to 1, in earlier periods."""
    clock: Clock = field(default=PLAIN_CLOCK, compare=False, repr=False)
    """Of their base."""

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
    """At which minute 0 is midnight, if the input or an option gave a zone."""
    notes: tuple[str, ...] = ()
    """What the user should know about how the input was read."""
    sources: tuple[str, ...] = field(default=(), compare=False)
    """Paths of the files it was read from, which no output may overwrite."""
    clock: Clock = field(default=PLAIN_CLOCK, compare=False)
    """Of the first base, or of all."""
    read_with: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """The arguments of `load` that placed its times, which a replanning and the next period inherit."""
    waived_rules: tuple[Rule, ...] = ()
    """The checks inside a pairing that the user has waived."""
    requests: tuple[Request, ...] = ()
    """Each is of one of the crew."""

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name}: {len(self.pairings)} pairings, {len(self.crew)} crew, {self.days} days>"
        )

    def __getstate__(self) -> dict[str, Any]:
        # What is derived can be large, and may go by the identity of objects.
        return {name: value for name, value in vars(self).items() if name != _DERIVED}

    @cached_property
    def pairing_by_id(self) -> Mapping[str, Pairing]:
        return {pairing.id: pairing for pairing in self.pairings}

    @cached_property
    def member_by_id(self) -> Mapping[str, Member]:
        return {member.id: member for member in self.crew}

    def day_label(self, day: int) -> str:
        """A day as people read it: its date, or its number from 1."""
        return str(self.start + timedelta(days=day)) if self.start else f"day {day + 1}"

    def time_label(self, minute: int, clock: Clock | None = None) -> str:
        """A moment as people read it, at the base whose clock is given."""
        day, minute_of_day = divmod((clock or self.clock).wall(minute), MINUTES_PER_DAY)
        return f"{self.day_label(day)} {minute_of_day // 60:02}:{minute_of_day % 60:02}"


def once_for_an_instance(derive: Callable[[Instance], T]) -> Callable[[Instance], T]:
    """What `derive` gives is kept with the instance, and nobody may change it."""

    @wraps(derive)
    def derived(instance: Instance) -> T:
        known: dict[object, T] = vars(instance).setdefault(_DERIVED, {})
        if derive not in known:
            known[derive] = derive(instance)
        return known[derive]

    return derived


@once_for_an_instance
def pairing_places(instance: Instance) -> Mapping[str, int]:
    """By id."""
    return {pairing.id: place for place, pairing in enumerate(instance.pairings)}


@once_for_an_instance
def _member_places(instance: Instance) -> Mapping[str, int]:
    return {member.id: place for place, member in enumerate(instance.crew)}


def numbered(instance: Instance, assignments: Sequence[Assignment]) -> tuple[np.ndarray, np.ndarray]:
    """The place of each one's pairing, and of its member. An unknown id is a KeyError."""
    pairings, members = (
        np.fromiter(map(places.__getitem__, map(itemgetter(at), assignments)), np.int64, len(assignments))
        for at, places in enumerate((pairing_places(instance), _member_places(instance)))
    )
    return pairings, members


def assignments_of(pairs: Iterable[tuple[str, str]]) -> Iterator[Assignment]:
    """Quicker than calling the class for each."""
    return map(tuple.__new__, repeat(Assignment), pairs)
