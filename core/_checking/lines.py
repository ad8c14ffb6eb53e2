"""What is wrong with one line, under the fixed conditions and the rules that explain themselves."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, pairwise
from operator import attrgetter
from typing import Generic, NamedTuple, TypeVar

from rosterx._base.errors import blame
from rosterx._model.audit import Breach
from rosterx._model.instance import Instance, Member, Pairing
from rosterx._model.suitability import unsuited
from rosterx._plugins.kinds import Rule
from rosterx._plugins.queries import is_built_in, overrides

T = TypeVar("T")


class _Answers(Generic[T]):
    """A rule is asked about a pairing once, however many seats it has."""

    def __init__(self, rule: Rule, ask: Callable[[Pairing], T]) -> None:
        self._rule, self._ask = rule, ask
        # Earlier periods use the same ids. The pairing is kept, so that no other object takes its place.
        self._known: dict[int, tuple[Pairing, T]] = {}

    def about(self, pairings: Iterable[Pairing]) -> list[tuple[Pairing, T]]:
        known = self._known
        with blame(self._rule):
            return [
                known.get(id(each)) or known.setdefault(id(each), (each, self._ask(each)))
                for each in pairings
            ]


class _Test(NamedTuple):
    breaches: Callable[[Member, Sequence[Pairing]], Iterable[Breach]]
    suspects: Callable[[Sequence[Member], Sequence[Sequence[Pairing]]], Iterable[int]] | None = None
    """Tells at once which of many lines need a look."""


def _tests_of(rule: Rule) -> Iterator[_Test]:
    if overrides(rule, Rule, "rest_minutes"):
        rests = _Answers(rule, lambda pairing: math.ceil(rule.rest_minutes(pairing)))
        yield _Test(partial(_short_rests, rule, rests))
    if overrides(rule, Rule, "pairing_faults"):
        faults = _Answers(rule, lambda pairing: tuple(rule.pairing_faults(pairing)))
        yield _Test(partial(_faults, rule, faults))
    if overrides(rule, Rule, "breaches"):
        # No rule from outside is trusted to wave a line through.
        yield _Test(
            partial(_own_breaches, rule), getattr(rule, "suspects", None) if is_built_in(rule) else None
        )


class LineJudge:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._tests = [_Test(partial(_clashes, instance)), *chain(*map(_tests_of, instance.rules))]
        # By identity, as an instance that was made by hand may have an id twice.
        self._last: dict[int, tuple[tuple[Pairing, ...], list[Breach]]] = {}

    def all_breaches(self, lines: Mapping[str, Sequence[Pairing]]) -> list[Breach]:
        """Of the whole crew. A member whose line is the same as last time is not judged again."""
        last, crew = self._last, self.instance.crew
        fresh = [
            each
            for each in crew
            if id(each) not in last or list(map(id, last[id(each)][0])) != list(map(id, lines[each.id]))
        ]
        own, found = [list(lines[each.id]) for each in fresh], [list[Breach]() for _ in fresh]
        for breaches, suspects in self._tests:
            for at in suspects(fresh, own) if suspects else range(len(fresh)):
                found[at] += breaches(fresh[at], own[at])
        last |= {id(each): (tuple(lines[each.id]), its) for each, its in zip(fresh, found, strict=True)}
        return [breach for member in crew for breach in last[id(member)][1]]

    def remember(self, lines: Mapping[str, Sequence[Pairing]], breaches: Iterable[Breach]) -> None:
        """What `all_breaches` has found in a copy of the process."""
        members = self.instance.member_by_id
        self._last = {id(members[crew]): (tuple(line), []) for crew, line in lines.items()}
        for each in breaches:
            self._last[id(members[each.crew])][1].append(each)

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        for test in self._tests:
            yield from test.breaches(member, line)


def _own_breaches(rule: Rule, member: Member, line: Sequence[Pairing]) -> list[Breach]:
    with blame(rule):
        return list(rule.breaches(member, line))


def _faults(
    rule: Rule, faults: _Answers[tuple[str, ...]], member: Member, line: Sequence[Pairing]
) -> Iterator[Breach]:
    for pairing, own in faults.about(line):
        for fault in own:
            yield breach_of(member, rule.label, [pairing], fault)


def _clashes(instance: Instance, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
    for pairing in line:
        for rule, message in unsuited(member, pairing):
            yield breach_of(member, rule, [pairing], message)
        for duty in member.ground_duties:
            if duty.start < pairing.end and pairing.start < duty.end:
                minutes = min(duty.end, pairing.end) - max(duty.start, pairing.start)
                message = f"{pairing.id} overlaps {duty.id} on {instance.day_label(duty.first_day)}"
                yield breach_of(member, "ground duty", [pairing], message, minutes / 60)
    latest = max(member.history, key=attrgetter("end"), default=None)
    for pairing in line:
        if latest and pairing.start < latest.end:
            hours = (min(latest.end, pairing.end) - pairing.start) / 60
            message = f"{pairing.id} starts before {latest.id} ends"
            yield breach_of(member, "overlap", [latest, pairing], message, hours)
        if not latest or pairing.end > latest.end:
            latest = pairing


def _short_rests(
    rule: Rule, rests: _Answers[int], member: Member, line: Sequence[Pairing]
) -> Iterator[Breach]:
    pairs = list(pairwise([*member.history[-1:], *line]))
    for duty in member.ground_duties:
        pairs += [(duty, each) if duty.start < each.start else (each, duty) for each in line]
    for (before, after), (_, due) in zip(pairs, rests.about([pair[0] for pair in pairs]), strict=True):
        rested = after.start - before.end
        if 0 <= rested < due:
            message = f"{rested / 60:.2f} hours of rest after {before.id}, where {due / 60:g} are due"
            yield breach_of(member, rule.label, [before, after], message, (due - rested) / 60)


def breach_of(
    member: Member, rule: str, pairings: Sequence[Pairing], message: str, hours: float | None = None
) -> Breach:
    return Breach(
        crew=member.id,
        rule=rule,
        first_day=min((pairing.first_day for pairing in pairings), default=0),
        last_day=max((pairing.last_day for pairing in pairings), default=0),
        pairings=tuple(pairing.id for pairing in pairings),
        message=message,
        amount=hours,
        unit="" if hours is None else "hours",
    )
