"""Rules about who flies together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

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
from rosterx.plugins.rules.base import CitedRule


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
        for column in self.pairings or ():
            if not any(_values(each, column) for each in instance.pairings):
                raise InputError(f"on_board: no pairing has a value in a column '{column}'.")
        if not any(map(self.applies_to, instance.pairings)):
            yield f"{self.label} applies to no pairing."
        if not any(map(self.holds, instance.crew)):
            yield f"{self.label}: nobody has the qualification {self.qualification}."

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

    def surely_counts(self, member: Member) -> bool:
        """Whichever of their ranks they fill."""
        ranks = _folded((member.rank, *member.other_ranks))
        return self.holds(member) and (not self.ranks or ranks <= _folded(self.ranks))

    def spare_seats(self, pairing: Pairing) -> int:
        """How many of the seats that count may go to those who do not."""
        counted = sum(
            n
            for rank, n in pairing.needs
            if not (self.ranks and rank) or rank.casefold() in _folded(self.ranks)
        )
        return max(counted - (self.at_least or 0), -1)

    def takes_a_seat(self, member: Member, of_any_rank: bool) -> bool:
        return self.concerns(member) or of_any_rank

    def crew_faults(self, pairing: Pairing, members: Sequence[Member]) -> Iterator[str]:
        if not self.applies_to(pairing):
            return
        holders = [each.id for each in members if self.concerns(each) and self.holds(each)]
        if self.at_most is not None and len(holders) > self.at_most:
            yield f"{', '.join(holders)} on board with {self.qualification}"
        seated = [each for each in members if self.takes_a_seat(each, "" in dict(pairing.needs))]
        sure = sum(map(self.surely_counts, seated))
        if self.at_least and seated and len(seated) - sure > self.spare_seats(pairing):
            yield f"only {sure} on board with {self.qualification}, and too few seats left for more"

    def prepare(self, context: Context) -> None:
        members, pairings = context.members, context.pairings
        self.applies = np.array([self.applies_to(each) for each in pairings], dtype=bool)
        self.spare = np.array([self.spare_seats(each) if self.at_least else 2**31 for each in pairings])
        self.any_rank = np.array(["" in dict(each.needs) for each in pairings], dtype=bool)
        self.concerned = np.array([self.concerns(each) for each in members])
        self.holder = np.array([self.concerns(each) and self.holds(each) for each in members])
        self.sure = np.array([self.surely_counts(each) for each in members])
        self.most = 2**31 if self.at_most is None else self.at_most

    def allows_crew(self, roster: Roster, crew: Crew) -> bool:
        holders = seated = sure = 0
        for member in crew.members:
            holders += self.holder[member]
            seated += self.concerned[member] or self.any_rank[crew.seat]
            sure += self.sure[member]
        too_few = seated > 0 and seated - sure > self.spare[crew.seat]
        return not (self.applies[crew.seat] and (holders > self.most or too_few))


def _values(pairing: Pairing, column: str) -> set[str]:
    """What a pairing has in one of its own columns, or in one that rosterx reads."""
    legs = pairing.legs
    origins, destinations = [leg.origin for leg in legs], [leg.destination for leg in legs]
    read: dict[str, Iterable[str]] = {
        "pairing": [pairing.id, pairing.id.partition("@")[0]],
        "base": [pairing.base],
        "activity": [pairing.activity],
        "flight": [leg.flight for leg in legs],
        "from": origins,
        "origin": origins,
        "to": destinations,
        "destination": destinations,
        "qualification": pairing.qualifications,
        "qualifications": pairing.qualifications,
    }
    own = [text for header, text in pairing.extra.items() if header.casefold() == column.casefold()]
    found = [*read.get(column.casefold(), ()), *own, *(part for text in own for part in text.split(", "))]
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
