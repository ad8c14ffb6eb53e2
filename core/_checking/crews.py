"""Applies the rules across a pairing's crew."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from rosterx._base.errors import blame
from rosterx._checking.probe import Probe
from rosterx._model.instance import Assignment, Instance, Member, Pairing
from rosterx._plugins.kinds import CrewRule, crew_rules, overrides


def crews_of(instance: Instance, assignments: Iterable[Assignment]) -> dict[str, list[Member]]:
    crews = defaultdict(list)
    for pairing, crew in assignments:
        crews[pairing].append(instance.member_by_id[crew])
    return crews


class CrewJudge:
    def __init__(self, instance: Instance) -> None:
        self.rules = [
            (rule, None if overrides(rule, CrewRule, "crew_faults") else Probe(instance, rule))
            for rule in crew_rules(instance.rules)
        ]

    def faults(self, pairing: Pairing, members: Sequence[Member]) -> Iterator[tuple[CrewRule, str]]:
        for rule, probe in self.rules:
            if probe is None:
                with blame(rule):
                    found = list(rule.crew_faults(pairing, members))
            else:
                named = ", ".join(member.id for member in members)
                found = (
                    []
                    if probe.allows_crew(pairing, members)
                    else [f"the rule does not allow {named} together"]
                )
            yield from ((rule, fault) for fault in found)
