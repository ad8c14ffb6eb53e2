"""Applies the rules across a pairing's crew."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from rosterx._base.errors import blame
from rosterx._checking.probe import Probe
from rosterx._model.instance import Assignment, Instance, Member, Pairing
from rosterx._plugins.kinds import CrewRule
from rosterx._plugins.queries import crew_rules, is_built_in


def crews_of(instance: Instance, assignments: Iterable[Assignment]) -> dict[str, list[Member]]:
    crews = defaultdict(list)
    for pairing, crew in assignments:
        crews[pairing].append(instance.member_by_id[crew])
    return crews


class CrewJudge:
    """A rule from outside is asked `allows_crew` even if it explains itself, as the search goes by that."""

    def __init__(self, instance: Instance, assignments: Sequence[Assignment] = ()) -> None:
        self.rules = [
            (rule, None if is_built_in(rule) else Probe(instance, rule, assignments))
            for rule in crew_rules(instance.rules)
        ]

    def faults(self, pairing: Pairing, members: Sequence[Member]) -> Iterator[tuple[CrewRule, str]]:
        for rule, probe in self.rules:
            with blame(rule):
                found = list(rule.crew_faults(pairing, members))
            if probe and not found and not probe.allows_crew(pairing, members):
                found = [f"the rule does not allow {', '.join(member.id for member in members)} together"]
            yield from ((rule, fault) for fault in found)
