"""Rules about who flies together."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from rosterx import (
    Context,
    Crew,
    CrewRule,
    InputError,
    Instance,
    Member,
    Pairing,
    Roster,
    compiled,
    parameter,
)
from rosterx.plugins.rules.base import CitedRule, for_each
from rosterx.plugins.rules.seating import MOST_RANKS, contested_ranks, falls_short, may_hold, surely_holds

Needs = tuple[tuple[str, int], ...]


_READ: dict[str, Callable[[Pairing], Iterable[str]]] = {
    "pairing": lambda each: (each.id, each.id.partition("@")[0]),
    "base": lambda each: (each.base,),
    "activity": lambda each: (each.activity,),
    "flight": lambda each: (leg.flight for leg in each.legs),
    **dict.fromkeys(("from", "origin"), lambda each: (leg.origin for leg in each.legs)),
    **dict.fromkeys(("to", "destination"), lambda each: (leg.destination for leg in each.legs)),
    **dict.fromkeys(("qualification", "qualifications"), lambda each: each.qualifications),
}


def _texts(rule: str, key: str, given: object) -> tuple[str, ...]:
    if not isinstance(given, list | tuple) or not all(isinstance(each, str | int) for each in given):
        raise InputError(f'{rule}: {key} must be a list such as ["a", "b"], not {given!r}.')
    return tuple(dict.fromkeys(map(str, given)))


def _folded(names: Iterable[str]) -> set[str]:
    return {name.casefold() for name in names}


@compiled
class OnBoard(CitedRule, CrewRule):
    """At least, or at most, so many of a pairing's crew hold a qualification."""

    name = "on_board"
    qualification: str = parameter(help="such as a language, or a mark for those who are new")
    at_least: int | None = parameter(None, low=1)
    at_most: int | None = parameter(None, low=0)
    ranks: Sequence[str] = parameter((), help="count only these")
    pairings: Mapping[str, str | Sequence[str]] | None = parameter(
        None, help='only where columns match: {to = "NRT"}'
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self.ranks = _texts(self.name, "ranks", self.ranks)
        if self.at_least is None and self.at_most is None:
            raise InputError("on_board: give at_least, at_most or both.")
        if not isinstance(self.pairings or {}, Mapping):
            raise InputError('on_board: pairings must name a column and its value, as {to = "NRT"}.')

    @property
    def summary(self) -> str:
        limits = (
            f"{word} {count}"
            for word, count in (("at least", self.at_least), ("at most", self.at_most))
            if count is not None
        )
        return f"on_board {' and '.join(limits)} {self.qualification}"

    def notes(self, instance: Instance) -> Iterator[str]:
        if unknown := _folded(self.ranks) - _folded(
            r for m in instance.crew for r in (m.rank, *m.other_ranks)
        ):
            raise InputError(f"on_board: nobody is of rank {', '.join(sorted(unknown))}.")
        if any(len(each.needs) > MOST_RANKS for each in instance.pairings):
            raise InputError(f"on_board cannot judge a pairing that needs more than {MOST_RANKS} ranks.")
        for column in self.columns:
            if not any(_values(each, column) for each in instance.pairings):
                raise InputError(f"on_board: no pairing has a value in a column '{column}'.")
        if not any(map(self.applies_to, instance.pairings)):
            yield f"{self.label} applies to no pairing."
        if not any(map(self.holds, instance.crew)):
            yield f"{self.label}: nobody has the qualification {self.qualification}."

    @property
    def columns(self) -> Iterable[str]:
        """Of the pairings, which the reader then does not call unread."""
        return self.pairings or ()

    def applies_to(self, pairing: Pairing) -> bool:
        wanted = (self.pairings or {}).items()
        return all(
            _values(pairing, column)
            & _folded(map(str, value if isinstance(value, list | tuple) else [value]))
            for column, value in wanted
        )

    def holds(self, member: Member) -> bool:
        return self.qualification.casefold() in _folded(member.qualifications)

    def concerns(self, member: Member) -> bool:
        return not self.ranks or bool(_folded(self.ranks) & _folded((member.rank, *member.other_ranks)))

    def seats(self, needs: Needs) -> list[tuple[int, bool]]:
        """As `seating` takes them."""
        return [(n, not (self.ranks and rank) or rank.casefold() in _folded(self.ranks)) for rank, n in needs]

    def standing(self, needs: Needs, member: Member) -> tuple[int, int, bool]:
        """Their row of what `seating` takes as `aboard`."""
        needed = [rank for rank, _ in needs]
        ranks = [rank for rank in (member.rank, *member.other_ranks) if rank in needed] or [""] * (
            "" in needed
        )
        bits = [1 << needed.index(rank) for rank in dict.fromkeys(ranks)]
        return next(iter(bits), 0), sum(bits), self.concerns(member) and self.holds(member)

    def crew_faults(self, pairing: Pairing, members: Sequence[Member]) -> Iterator[str]:
        if not self.applies_to(pairing):
            return
        standings = tuple([self.standing(pairing.needs, each) for each in members])
        places, sure, is_short = _tally(tuple(self.seats(pairing.needs)), standings, self.at_least or 0)
        if self.at_most is not None and len(places) > self.at_most:
            yield f"{', '.join(members[at].id for at in places)} on board with {self.qualification}"
        if is_short:
            yield f"only {sure} on board with {self.qualification}, and too few seats left for more"

    def prepare(self, context: Context) -> None:
        kinds = {needs: at for at, needs in enumerate(dict.fromkeys(each.needs for each in context.pairings))}
        self.kind_of = np.array(
            for_each(context.pairings, lambda each: kinds[each.needs] if self.applies_to(each) else -1)
        )
        self.rooms = np.zeros((len(kinds), max(map(len, kinds)), 2), dtype=np.int64)
        for needs, at in kinds.items():
            self.rooms[at, : len(needs)] = self.seats(needs)
        self.standings = np.array(
            [[self.standing(needs, each) for each in context.members] for needs in kinds], dtype=np.int64
        )
        self.aboard = np.zeros((len(context.pairings), 3), dtype=np.int64)
        self.least, self.most = self.at_least or 0, 2**31 if self.at_most is None else self.at_most

    def allows_crew(self, roster: Roster, crew: Crew) -> bool:
        kind, members = self.kind_of[crew.seat], crew.members
        if kind < 0:
            return True
        seats, aboard, count = self.rooms[kind], self.aboard, len(members)
        for at in range(count):
            for column in range(3):
                aboard[at, column] = self.standings[kind, members[at], column]
        contested, holders = contested_ranks(seats, aboard, count), 0
        for at in range(count):
            holders += may_hold(seats, aboard, at, contested)
        too_few = self.least > 0 and falls_short(seats, aboard, count, contested, self.least)
        return holders <= self.most and not too_few


@lru_cache(maxsize=2**12)
def _tally(
    rooms: tuple[tuple[int, bool], ...], standings: tuple[tuple[int, int, bool], ...], least: int
) -> tuple[tuple[int, ...], int, bool]:
    """The places of those who may count, how many surely do, and whether they fall short."""
    seats, aboard, count = (
        np.array(rooms, dtype=int),
        np.array(standings, dtype=int).reshape(-1, 3),
        len(standings),
    )
    contested = contested_ranks(seats, aboard, count)
    places = tuple(at for at in range(count) if may_hold(seats, aboard, at, contested))
    sure = sum(surely_holds(seats, aboard, at, contested) for at in places)
    return places, sure, bool(least and falls_short(seats, aboard, count, contested, least))


def _values(pairing: Pairing, column: str) -> set[str]:
    """What a pairing has in one of its own columns, or in one that rosterx reads."""
    key = column.casefold()
    own = [text for header, text in pairing.extra.items() if header.casefold() == key]
    read = _READ[key](pairing) if key in _READ else ()
    found = [*read, *own, *(part for text in own for part in text.split(", "))]
    return _folded(found) - {""}


@compiled
class Apart(CitedRule, CrewRule):
    """No two of these members share a pairing."""

    name = "apart"
    crew: Sequence[str] = parameter(help='their ids, as ["a", "b"]')

    def __post_init__(self) -> None:
        super().__post_init__()
        self.crew = _texts(self.name, "crew", self.crew)
        if len(self.crew) < 2:
            raise InputError("apart: name at least two members.")

    @property
    def summary(self) -> str:
        return f"apart {', '.join(self.crew)}"

    def notes(self, instance: Instance) -> Iterable[str]:
        if unknown := [each for each in self.crew if each not in instance.member_by_id]:
            raise InputError(f"apart: {', '.join(unknown)} is not among the crew. Mend the id, or remove it.")
        return ()

    def concerns(self, member: Member) -> bool:
        return member.id in self.crew

    def crew_faults(self, pairing: Pairing, members: Sequence[Member]) -> Iterator[str]:
        if len(together := [each.id for each in members if self.concerns(each)]) > 1:
            yield f"{' and '.join(together)} are on it together"

    def prepare(self, context: Context) -> None:
        self.named = np.array([self.concerns(each) for each in context.members])

    def allows_crew(self, roster: Roster, crew: Crew) -> bool:
        count = 0
        for member in crew.members:
            count += self.named[member]
        return count < 2
