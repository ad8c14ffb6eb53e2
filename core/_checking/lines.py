"""What is wrong with one line, under the fixed conditions and the rules that explain themselves."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from operator import attrgetter
from typing import Generic, TypeVar

from rosterx._base.errors import blame
from rosterx._model.audit import Breach
from rosterx._model.instance import Instance, Member, Pairing
from rosterx._model.suitability import unsuited
from rosterx._plugins.kinds import Rule
from rosterx._plugins.queries import overrides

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


class _Hooks:
    """Those that a rule has."""

    def __init__(self, rule: Rule) -> None:
        self.rule, self.judges_lines = rule, overrides(rule, Rule, "breaches")
        self.rests, self.faults = None, None
        if overrides(rule, Rule, "rest_minutes"):
            self.rests = _Answers(rule, lambda pairing: math.ceil(rule.rest_minutes(pairing)))
        if overrides(rule, Rule, "pairing_faults"):
            self.faults = _Answers(rule, lambda pairing: tuple(rule.pairing_faults(pairing)))


class LineJudge:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._hooks = list(map(_Hooks, instance.rules))
        self._last: dict[str, tuple[Member, tuple[Pairing, ...], list[Breach]]] = {}

    def all_breaches(self, member: Member, line: Sequence[Pairing]) -> Sequence[Breach]:
        """A member whose line is the same as last time is not judged again."""
        last = self._last.get(member.id)
        if not last or last[0] is not member or list(map(id, last[1])) != list(map(id, line)):
            last = self._last[member.id] = member, tuple(line), list(self.breaches(member, list(line)))
        return last[2]

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        yield from self._clashes(member, line)
        for hooks in self._hooks:
            rule = hooks.rule
            if hooks.rests:
                yield from _short_rests(rule, hooks.rests, member, line)
            for pairing, faults in hooks.faults.about(line) if hooks.faults else ():
                for fault in faults:
                    yield breach_of(member, rule.label, [pairing], fault)
            if hooks.judges_lines:
                with blame(rule):
                    found = list(rule.breaches(member, line))
                yield from found

    def _clashes(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        for pairing in line:
            for rule, message in unsuited(member, pairing):
                yield breach_of(member, rule, [pairing], message)
            for duty in member.ground_duties:
                if duty.start < pairing.end and pairing.start < duty.end:
                    minutes = min(duty.end, pairing.end) - max(duty.start, pairing.start)
                    message = f"{pairing.id} overlaps {duty.id} on {self.instance.day_label(duty.first_day)}"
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
