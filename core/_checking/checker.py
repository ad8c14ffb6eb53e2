"""Audits a roster from the model alone, sharing none of the search's running state."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import itemgetter

from rosterx._base.errors import blame
from rosterx._checking.crews import CrewJudge, crews_of
from rosterx._checking.doubts import read_otherwise
from rosterx._checking.lines import LineJudge, breach_of
from rosterx._checking.probe import refused_lines
from rosterx._checking.resolving import resolved
from rosterx._model.audit import Audit, Breach, Miscount
from rosterx._model.fairness import lines_of
from rosterx._model.instance import Assignment, Instance, Member, Pairing
from rosterx._model.suitability import seated_ranks
from rosterx._plugins.kinds import Rule
from rosterx._plugins.queries import overrides, rules_to_probe


def check(instance: Instance, assignments: Iterable[tuple[str, str]]) -> Audit:
    """Audit any roster, given as (pairing, crew) ids."""
    return audit_with(LineJudge(instance), assignments)


def audit_with(judge: LineJudge, assignments: Iterable[tuple[str, str]]) -> Audit:
    """One judge spares rosters that are much alike the work on the lines that they share."""
    instance = judge.instance
    given = resolved(instance, assignments)
    pairings, crew = instance.pairing_by_id, instance.member_by_id
    known = [each for each in given if each.pairing in pairings and each.crew in crew]
    times_given = Counter(known)
    distinct, strange = tuple(times_given), given if len(known) < len(given) else ()
    lines = lines_of(instance, distinct)
    breaches = [
        *breaches_of_lines(judge, lines),
        *crew_breaches(instance, distinct),
        *_lost_pins(instance, set(distinct if instance.pins else ())),
    ]
    missing, doubled = _miscounts(instance, times_given)
    audit = Audit(
        instance=instance,
        assignments=distinct,
        breaches=tuple(breaches),
        missing=missing,
        doubts=() if breaches else _doubts(instance, distinct),
        doubled=doubled,
        unknown_pairings=tuple(
            dict.fromkeys(each.pairing for each in strange if each.pairing not in pairings)
        ),
        unknown_crew=tuple(dict.fromkeys(each.crew for each in strange if each.crew not in crew)),
    )
    vars(audit)["lines"] = lines
    return audit


def breaches_of_lines(judge: LineJudge, lines: Mapping[str, Sequence[Pairing]]) -> list[Breach]:
    breaches = judge.all_breaches(lines)
    return [*breaches, *_refusals(judge.instance, lines, {each.crew for each in breaches})]


def _doubts(instance: Instance, assignments: Sequence[Assignment]) -> tuple[str, ...]:
    other = read_otherwise(instance)
    return tuple(
        "The verdict is in doubt. Some hours were taken as decimal; if they are hours and minutes, the "
        f"line of {breach.crew} breaks {breach.rule}. Give --hours decimal, or give --hours h.mm with the "
        "tables that hold them: a saved roster keeps its hours as they were read."
        for breach in (check(other, assignments).breaches[:1] if other else ())
    )


def line_breaches(instance: Instance, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
    return LineJudge(instance).breaches(member, line)


def silent_rules(instance: Instance) -> list[Rule]:
    """Those that say only whether a line is allowed."""
    rules = instance.rules
    return [
        rule for rule in rules if overrides(rule, Rule, "allows") and not overrides(rule, Rule, "breaches")
    ]


def _refusals(
    instance: Instance, lines: Mapping[str, Sequence[Pairing]], explained: set[str]
) -> Iterator[Breach]:
    for rule in rules_to_probe(instance.rules):
        at_fault = explained if overrides(rule, Rule, "breaches") else set()
        for member, responsible in refused_lines(instance, rule, lines):
            if member.id not in at_fault:
                yield breach_of(member, rule.label, responsible, "the rule does not allow these pairings")


def crew_breaches(instance: Instance, assignments: Sequence[Assignment]) -> Iterator[Breach]:
    judge = CrewJudge(instance, assignments)
    for pairing_id, members in crews_of(instance, assignments if judge.rules else ()).items():
        pairing = instance.pairing_by_id[pairing_id]
        for rule, fault in judge.faults(pairing, members):
            with blame(rule):
                member = next((each for each in reversed(members) if rule.concerns(each)), members[-1])
            yield breach_of(member, rule.label, [pairing], fault)


def _lost_pins(instance: Instance, assignments: set[Assignment]) -> Iterator[Breach]:
    for pin in instance.pins:
        if pin not in assignments:
            member, pairing = instance.member_by_id[pin.crew], instance.pairing_by_id[pin.pairing]
            yield breach_of(
                member, "pin", [pairing], "the pairing is pinned to this member, who does not have it"
            )


def _miscounts(
    instance: Instance, times_given: Mapping[Assignment, int]
) -> tuple[tuple[Miscount, ...], tuple[Miscount, ...]]:
    ranks = seated_ranks(instance, list(times_given))
    filled = Counter(zip(map(itemgetter(0), times_given), ranks, strict=True))
    repeated = {each.pairing for each, given in times_given.items() if given > 1}
    amiss = [
        (pairing, rank, needed)
        for pairing in instance.pairings
        for rank, needed in pairing.needs
        if filled[pairing.id, rank] != needed or pairing.id in repeated
    ]
    seated: defaultdict[tuple[str, str | None], list[str]] = defaultdict(list)
    for ((pairing_id, crew), given), seat in zip(times_given.items(), ranks, strict=True) if amiss else ():
        seated[pairing_id, seat] += [crew] * given
    missing, doubled = [], []
    for pairing, rank, needed in amiss:
        holders = seated[pairing.id, rank]
        count = Miscount(pairing=pairing.id, rank=rank, needed=needed, crew=tuple(holders))
        if len(set(holders)) < needed:
            missing.append(count)
        if len(holders) > min(needed, len(set(holders))):
            doubled.append(count)
    return tuple(missing), tuple(doubled)
