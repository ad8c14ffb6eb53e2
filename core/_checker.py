"""Audits a roster from the model alone, sharing none of the search's running state."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from rosterx._components import Breach, Rule, overrides
from rosterx._errors import blame
from rosterx._fairness import Fairness, lines_of, measure
from rosterx._model import Assignment, Instance, Member, Pairing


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

    def __repr__(self) -> str:
        return (
            f"<Audit: {'legal' if self.legal else 'not legal'}, {len(self.missing)} pairings short of crew>"
        )

    @property
    def legal(self) -> bool:
        """Whether nothing is wrong, seats left open aside."""
        return not (self.breaches or self.doubled or self.unknown_pairings or self.unknown_crew)

    @cached_property
    def fairness(self) -> Fairness:
        return measure(self.instance, self.assignments)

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


def check(instance: Instance, assignments: Iterable[tuple[str, str]]) -> Audit:
    """Audit any roster, given as (pairing, crew) ids."""
    given = [Assignment(*each) for each in assignments]
    pairings, crew = instance.pairing_by_id, instance.member_by_id
    known = [each for each in given if each.pairing in pairings and each.crew in crew]
    distinct = tuple(dict.fromkeys(known))
    lines = lines_of(instance, distinct)
    breaches = [
        breach for member in instance.crew for breach in line_breaches(instance, member, lines[member.id])
    ]
    breaches += _refusals(instance, lines)
    breaches += _lost_pins(instance, set(distinct))
    missing, doubled = _miscounts(instance, known)
    return Audit(
        instance=instance,
        assignments=distinct,
        breaches=tuple(breaches),
        missing=missing,
        doubled=doubled,
        unknown_pairings=tuple(dict.fromkeys(each.pairing for each in given if each.pairing not in pairings)),
        unknown_crew=tuple(dict.fromkeys(each.crew for each in given if each.crew not in crew)),
    )


def seat_rank(pairing: Pairing, member: Member) -> str | None:
    """The rank of the seat that the member would fill on this pairing, if it has one for them."""
    ranks = [rank for rank, _ in pairing.needs]
    return member.rank if member.rank in ranks else "" if "" in ranks else None


def line_breaches(instance: Instance, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
    """What is wrong with one line, under the fixed conditions and the rules that explain themselves."""
    for pairing in line:
        for rule, message in unsuited(member, pairing):
            yield _breach(member, rule, [pairing], message)
    latest = max(member.history, key=lambda pairing: pairing.end, default=None)
    for pairing in line:
        if latest and pairing.start < latest.end:
            hours = (min(latest.end, pairing.end) - pairing.start) / 60
            message = f"{pairing.id} starts before {latest.id} ends"
            yield _breach(member, "overlap", [latest, pairing], message, hours)
        if not latest or pairing.end > latest.end:
            latest = pairing
    for each in instance.rules:
        if overrides(each, Rule, "rest_minutes"):
            yield from _short_rests(each, member, line)
        if overrides(each, Rule, "breaches"):
            with blame(each):
                found = list(each.breaches(member, line))
            yield from found


def rests_after(rules: Iterable[Rule], pairings: Sequence[Pairing]) -> list[int]:
    """The minutes of rest that are due after each pairing."""
    rests = [0] * len(pairings)
    for rule in rules:
        if overrides(rule, Rule, "rest_minutes"):
            with blame(rule):
                rests = list(map(max, rests, map(math.ceil, map(rule.rest_minutes, pairings))))
    return rests


def rest_after(rules: Iterable[Rule], pairing: Pairing) -> int:
    return rests_after(rules, [pairing])[0]


def unsuited(member: Member, pairing: Pairing) -> Iterator[tuple[str, str]]:
    """Why the member cannot fly the pairing whatever else they fly, as (condition, message)."""
    if member.base and pairing.base and member.base != pairing.base:
        yield "base", f"the pairing is of base {pairing.base}, the member of {member.base}"
    if seat_rank(pairing, member) is None:
        yield "rank", f"the pairing has no seat for rank {member.rank or '(none)'}"
    if lacking := pairing.qualifications - member.qualifications:
        yield "qualification", f"the member lacks {', '.join(sorted(lacking))}"
    if any(first <= pairing.last_day and pairing.first_day <= last for first, last in member.leave):
        yield "leave", "the member is on leave"


def silent_rules(instance: Instance) -> list[Rule]:
    """Those that say only whether a line is allowed."""
    rules = instance.rules
    return [
        rule for rule in rules if overrides(rule, Rule, "allows") and not overrides(rule, Rule, "breaches")
    ]


def _refusals(instance: Instance, lines: Mapping[str, Sequence[Pairing]]) -> Iterator[Breach]:
    for rule in silent_rules(instance):
        from rosterx._engine.probe import refused_lines

        for member, responsible in refused_lines(instance, rule, lines):
            yield _breach(member, rule.label, responsible, "the rule does not allow these pairings")


def _short_rests(rule: Rule, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
    flown = [*member.history[-1:], *line]
    for (before, after), due in zip(pairwise(flown), rests_after([rule], flown[:-1]), strict=True):
        rested = after.start - before.end
        if 0 <= rested < due:
            message = f"{rested / 60:.2f} hours of rest after {before.id}, where {due / 60:g} are due"
            yield _breach(member, rule.label, [before, after], message, (due - rested) / 60)


def _breach(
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


def _lost_pins(instance: Instance, assignments: set[Assignment]) -> Iterator[Breach]:
    for pin in instance.pins:
        if pin not in assignments:
            member, pairing = instance.member_by_id[pin.crew], instance.pairing_by_id[pin.pairing]
            yield _breach(
                member, "pin", [pairing], "the pairing is pinned to this member, who does not have it"
            )


def _miscounts(
    instance: Instance, assignments: Iterable[Assignment]
) -> tuple[tuple[Miscount, ...], tuple[Miscount, ...]]:
    seated = defaultdict(list)
    for pairing_id, crew in assignments:
        rank = seat_rank(instance.pairing_by_id[pairing_id], instance.member_by_id[crew])
        seated[pairing_id, rank].append(crew)
    missing, doubled = [], []
    for pairing in instance.pairings:
        for rank, needed in pairing.needs:
            holders = seated.get((pairing.id, rank), [])
            if len(holders) == needed == 1:
                continue
            count = Miscount(pairing=pairing.id, rank=rank, needed=needed, crew=tuple(holders))
            times = Counter(holders)
            if len(times) < needed:
                missing.append(count)
            if len(holders) > min(needed, len(times)):
                doubled.append(count)
    return tuple(missing), tuple(doubled)
