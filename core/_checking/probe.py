"""Asks a rule about single lines, in plain Python and apart from any search."""

from collections.abc import Iterator, Mapping, Sequence

from rosterx._base.errors import blame
from rosterx._engine.binding import Prepared
from rosterx._engine.construction import Indifferent
from rosterx._engine.parts import undivided
from rosterx._engine.walk import context_for
from rosterx._model.instance import Instance, Member, Pairing
from rosterx._plugins.kinds import Rule
from rosterx._plugins.views.search import Line


class Probe:
    def __init__(self, instance: Instance, rule: Rule) -> None:
        part = undivided(instance)
        context = context_for(part, part.new_state(), Indifferent())
        self._roster = context.roster
        prepared = Prepared(rule, context, interpreted=True).component
        assert isinstance(prepared, Rule)
        self.rule = prepared
        self._seat = {pairing.id: seat for seat, pairing in enumerate(part.pairings)}
        self._number = {member.id: number for number, member in enumerate(part.members)}

    def allows(self, member: Member, line: Sequence[Pairing]) -> bool:
        seats = [self._seat[pairing.id] for pairing in line]
        with blame(self.rule):
            return bool(
                self.rule.allows(
                    self._roster, Line(_member=self._number[member.id], _end=len(seats), _seats=seats)
                )
            )


def refused_lines(
    instance: Instance, rule: Rule, lines: Mapping[str, Sequence[Pairing]]
) -> Iterator[tuple[Member, Sequence[Pairing]]]:
    """Each member whose line the rule refuses, with a set of pairings of which none can be spared."""
    probe = Probe(instance, rule)
    for member in instance.crew:
        responsible = list(lines[member.id])
        if not probe.allows(member, responsible):
            for pairing in lines[member.id]:
                without = [each for each in responsible if each is not pairing]
                if without and not probe.allows(member, without):
                    responsible = without
            yield member, responsible
