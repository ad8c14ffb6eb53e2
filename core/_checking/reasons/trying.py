"""Asks the rules about lines and crews that the roster does not have."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from operator import attrgetter

from rosterx._checking.crews import CrewJudge
from rosterx._checking.lines import LineJudge
from rosterx._checking.probe import Probe
from rosterx._model.audit import Audit
from rosterx._model.instance import Member, Pairing
from rosterx._plugins.kinds import CrewRule, Rule
from rosterx._plugins.queries import is_built_in, overrides, rules_to_probe

MONOTONE = frozenset(
    {
        *("block_limit", "duty_limit", "calendar_limit", "rolling_limit", "credit", "days_off", "free_days"),
        *("duty_rest", "recovery_rest", "early_start", "east_west", "reacclimation"),
    }
)
"""The built-in rules whose breach no further pairing can mend. A flight by day does mend a run of nights."""


def _may_relent(rule: Rule) -> bool:
    if is_built_in(rule) and (rule.name in MONOTONE or isinstance(rule, CrewRule)):
        return False
    return isinstance(rule, CrewRule) or overrides(rule, Rule, "allows") or overrides(rule, Rule, "breaches")


class Trier:
    def __init__(self, audit: Audit) -> None:
        self.audit, self._lines = audit, LineJudge(audit.instance)
        self.relenting = {rule.label for rule in audit.instance.rules if _may_relent(rule)}
        """The labels of the rules that might allow, in another roster, what they refuse here."""
        self._broken = defaultdict(set)
        for breach in audit.breaches:
            self._broken[breach.crew].add(breach.rule)
        # What stands in for a plugin that is not installed refuses every line.
        self._absent = {rule.label for rule in audit.instance.rules if rule.name == "absent-rule"}

    @cached_property
    def _probes(self) -> list[Probe]:
        instance = self.audit.instance
        return [Probe(instance, rule, self.audit.assignments) for rule in rules_to_probe(instance.rules)]

    @cached_property
    def _crews(self) -> CrewJudge:
        return CrewJudge(self.audit.instance, self.audit.assignments)

    def broken(self, member: Member, work: Iterable[Pairing]) -> Iterator[str]:
        """The rules that this line breaks, but for any that the member's own does already."""
        line, already = sorted(work, key=attrgetter("start")), self._broken.get(member.id, ())
        for breach in self._lines.breaches(member, line):
            if breach.rule not in already and breach.rule not in self._absent:
                yield breach.rule
        for probe in self._probes:
            if probe.rule.label not in already and not probe.allows(member, line):
                yield probe.rule.label

    def broken_aboard(self, pairing: Pairing, members: Sequence[Member]) -> str | None:
        return next((rule.label for rule, _ in self._crews.faults(pairing, members)), None)
