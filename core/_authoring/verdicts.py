"""Tries a rule's verdicts, and the total of an objective over lines, apart from any search."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rosterx._authoring.twin import Fault
from rosterx._base.errors import blame
from rosterx._checking.probe import Probe, Scene
from rosterx._engine.parts import divide
from rosterx._engine.seats import seats_of
from rosterx._model.instance import Instance, Member, Pairing
from rosterx._plugins.kinds import CrewRule, LineObjective, Rule
from rosterx._plugins.queries import overrides
from rosterx._plugins.views.search import Lines
from rosterx._solving.solve import solve

_CREWS_A_PAIRING = 3


def try_lines(rule: Rule, instance: Instance) -> None:
    """Over lines made without the rule, and the lines inside them."""
    free = solve(replace(instance, rules=()), "direct", iterations=0)
    probe = Probe(instance, rule, free.assignments)

    def allowed(member: Member, line: list[Pairing]) -> bool:
        allows = probe.allows(member, line)
        if overrides(rule, Rule, "breaches"):
            with blame(rule):
                if allows == any(True for _ in rule.breaches(member, line)):
                    raise Fault(f"has `allows` and `breaches` that disagree on {[each.id for each in line]}.")
        return allows

    for member in instance.crew:
        line = list(free.audit.lines[member.id])
        verdicts = [allowed(member, line[:length]) for length in range(len(line) + 1)]
        if not verdicts[0] or verdicts != sorted(verdicts, reverse=True):
            raise Fault(
                "refuses a line for what it lacks. Lines are built up from nothing, a pairing at a time."
            )


def _crews(instance: Instance, seed: int) -> Iterator[tuple[Pairing, list[Member]]]:
    """Of members who fit the seats, in any order."""
    draw, seats = random.Random(seed), seats_of(instance)
    takers = {seat.demands: [each for each in instance.crew if seat.admits(each)] for seat in seats}
    for pairing in instance.pairings * _CREWS_A_PAIRING:
        crew: list[Member] = []
        for seat in (each for each in seats if each.pairing is pairing):
            if free := [each for each in takers[seat.demands] if each not in crew]:
                crew.append(draw.choice(free))
        draw.shuffle(crew)
        yield pairing, crew


def _named(members: Sequence[Member]) -> str:
    return ", ".join(each.id for each in members) or "an empty crew"


def try_crews(rule: CrewRule, instance: Instance, seed: int) -> None:
    """Over crews drawn without the rule, and the crews inside them."""
    probe = Probe(instance, rule)
    parts = [{each.id for each in part.members} for part in divide(instance)]

    def allowed(pairing: Pairing, crew: Sequence[Member]) -> bool:
        allows = probe.allows_crew(pairing, crew)
        if crew and overrides(rule, CrewRule, "crew_faults"):
            with blame(rule):
                if allows == any(True for _ in rule.crew_faults(pairing, crew)):
                    raise Fault(f"has `allows_crew` and `crew_faults` that disagree on {_named(crew)}.")
        return allows

    for pairing, crew in _crews(instance, seed):
        verdicts = [allowed(pairing, crew[:length]) for length in range(len(crew) + 1)]
        if not verdicts[0] or verdicts != sorted(verdicts, reverse=True):
            raise Fault(
                f"refuses {_named(crew[: verdicts.index(False)])} for what the open seats could mend. "
                "Crews are built up from nobody, a seat at a time."
            )
        if allowed(pairing, crew[::-1]) != verdicts[-1]:
            raise Fault(f"judges {_named(crew)} by the order in which they come, which is not fixed.")
        if verdicts[-1] != all(allowed(pairing, [each for each in crew if each.id in ids]) for ids in parts):
            raise Fault(f"says in `concerns` that one of {_named(crew)} makes no difference, but they do.")


def try_total(objective: LineObjective, instance: Instance, line_sum: float) -> None:
    """Around a sum that a search has met."""
    own = Scene(instance).prepared(objective)
    assert isinstance(own, LineObjective)
    with blame(objective):
        totals = [own.total(Lines(_sum=each)) for each in sorted([line_sum, 1.01 * line_sum, 2 * line_sum])]
    if totals != sorted(totals):
        raise Fault("has a `total` that falls as `lines.sum` rises.")
