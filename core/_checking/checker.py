"""Audits a roster from the model alone, sharing none of the search's running state."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from rosterx._base.errors import blame
from rosterx._checking.crews import CrewJudge, crews_of
from rosterx._checking.doubts import read_otherwise
from rosterx._checking.probe import refused_lines
from rosterx._checking.resolving import resolved
from rosterx._model.audit import Audit, Breach, Miscount
from rosterx._model.fairness import lines_of
from rosterx._model.instance import Assignment, Instance, Member, Pairing
from rosterx._model.suitability import seated_ranks, unsuited
from rosterx._plugins.kinds import Rule
from rosterx._plugins.queries import is_built_in, overrides
from rosterx._plugins.rest import rests_after


def check(instance: Instance, assignments: Iterable[tuple[str, str]]) -> Audit:
    """Audit any roster, given as (pairing, crew) ids."""
    given = resolved(instance, assignments)
    pairings, crew = instance.pairing_by_id, instance.member_by_id
    known = [each for each in given if each.pairing in pairings and each.crew in crew]
    distinct = tuple(dict.fromkeys(known))
    lines = lines_of(instance, distinct)
    breaches = [
        breach for member in instance.crew for breach in line_breaches(instance, member, lines[member.id])
    ]
    breaches += _refusals(instance, lines, {each.crew for each in breaches})
    breaches += crew_breaches(instance, distinct)
    breaches += _lost_pins(instance, set(distinct))
    missing, doubled = _miscounts(instance, known)
    return Audit(
        instance=instance,
        assignments=distinct,
        breaches=tuple(breaches),
        missing=missing,
        doubts=() if breaches else _doubts(instance, distinct),
        doubled=doubled,
        unknown_pairings=tuple(dict.fromkeys(each.pairing for each in given if each.pairing not in pairings)),
        unknown_crew=tuple(dict.fromkeys(each.crew for each in given if each.crew not in crew)),
    )


def _doubts(instance: Instance, assignments: Sequence[Assignment]) -> tuple[str, ...]:
    other = read_otherwise(instance)
    return tuple(
        "The verdict is in doubt. Some hours were taken as decimal; if they are hours and minutes, the "
        f"line of {breach.crew} breaks {breach.rule}. Give --hours decimal, or give --hours h.mm with the "
        "tables that hold them: a saved result keeps its hours as they were read."
        for breach in (check(other, assignments).breaches[:1] if other else ())
    )


def line_breaches(instance: Instance, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
    """What is wrong with one line, under the fixed conditions and the rules that explain themselves."""
    for pairing in line:
        for rule, message in unsuited(member, pairing):
            yield _breach(member, rule, [pairing], message)
        for duty in member.ground_duties:
            if (minutes := min(duty.end, pairing.end) - max(duty.start, pairing.start)) > 0:
                message = f"{pairing.id} overlaps {duty.id} on {instance.day_label(duty.first_day)}"
                yield _breach(member, "ground duty", [pairing], message, minutes / 60)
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
        if overrides(each, Rule, "pairing_faults"):
            with blame(each):
                faults = [(pairing, fault) for pairing in line for fault in each.pairing_faults(pairing)]
            yield from (_breach(member, each.label, [pairing], fault) for pairing, fault in faults)
        if overrides(each, Rule, "breaches"):
            with blame(each):
                found = list(each.breaches(member, line))
            yield from found


def silent_rules(instance: Instance) -> list[Rule]:
    """Those that say only whether a line is allowed."""
    rules = instance.rules
    return [
        rule for rule in rules if overrides(rule, Rule, "allows") and not overrides(rule, Rule, "breaches")
    ]


def _refusals(
    instance: Instance, lines: Mapping[str, Sequence[Pairing]], explained: set[str]
) -> Iterator[Breach]:
    """A rule from outside is asked even if it explains itself, as only `allows` can see other lines."""
    for rule in instance.rules:
        if overrides(rule, Rule, "allows") and not (is_built_in(rule) and overrides(rule, Rule, "breaches")):
            at_fault = explained if overrides(rule, Rule, "breaches") else set()
            for member, responsible in refused_lines(instance, rule, lines):
                if member.id not in at_fault:
                    yield _breach(member, rule.label, responsible, "the rule does not allow these pairings")


def crew_breaches(instance: Instance, assignments: Sequence[Assignment]) -> Iterator[Breach]:
    judge = CrewJudge(instance, assignments)
    for pairing_id, members in crews_of(instance, assignments if judge.rules else ()).items():
        pairing = instance.pairing_by_id[pairing_id]
        for rule, fault in judge.faults(pairing, members):
            with blame(rule):
                member = next((each for each in reversed(members) if rule.concerns(each)), members[-1])
            yield _breach(member, rule.label, [pairing], fault)


def _short_rests(rule: Rule, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
    pairs = list(pairwise([*member.history[-1:], *line]))
    for duty in member.ground_duties:
        pairs += [(duty, each) if duty.start < each.start else (each, duty) for each in line]
    for (before, after), due in zip(pairs, rests_after([rule], [pair[0] for pair in pairs]), strict=True):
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
    instance: Instance, assignments: Sequence[Assignment]
) -> tuple[tuple[Miscount, ...], tuple[Miscount, ...]]:
    seated: defaultdict[tuple[str, str | None], list[str]] = defaultdict(list)
    times_given = Counter(assignments)
    for each, rank in zip(times_given, seated_ranks(instance, list(times_given)), strict=True):
        seated[each.pairing, rank] += [each.crew] * times_given[each]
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
