"""Asks a component about one roster, in plain Python and apart from any search."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from rosterx._base.errors import blame
from rosterx._engine.binding import Prepared
from rosterx._engine.construction import Returning, method_of
from rosterx._engine.parts import undivided
from rosterx._engine.walk import context_for, rebuild, show_wishes
from rosterx._model.instance import Assignment, Instance, Member, Pairing
from rosterx._plugins.kinds import Component, CrewRule, LineObjective, Objective, Rule, terms_of
from rosterx._plugins.views.search import Crew, Line, Lines


class Scene:
    """A whole instance as one part, with a roster in it."""

    def __init__(
        self, instance: Instance, assignments: Iterable[Assignment] = (), *, compiled: bool = False
    ) -> None:
        part = undivided(instance, is_searched=False)
        state = part.new_state()
        state.holder[:] = part.seated(assignments)
        # A roster that is being audited may hold more than any legal line.
        longest = max(state.lines.shape[1], np.bincount(state.holder + 1)[1:].max(initial=0))
        state.lines = np.zeros((state.crew_count, longest), dtype=np.int64)
        rebuild(state) if compiled else state.rebuild()
        self.context = context_for(part, state, method_of(Returning()))
        show_wishes(part, state, self.context)
        self.roster = self.context.roster
        self.seat = {pairing.id: seat for seat, pairing in enumerate(part.pairings)}
        self.number = {member.id: number for number, member in enumerate(part.members)}

    def prepared(self, component: Component, **more: Objective) -> Component:
        return Prepared(component, replace(self.context, **more), interpreted=True).component  # type: ignore[arg-type]

    def value(self, objective: Objective) -> float:
        return sum(weight * self._term(term, objective) for weight, term in terms_of(objective))

    def _term(self, term: Objective, whole: Objective) -> float:
        own, roster = self.prepared(term, objective=whole), self.roster
        assert isinstance(own, Objective)
        with blame(term):
            if not isinstance(own, LineObjective):
                return float(own.value(roster))
            lines = (_line(member, list(roster.line(member))) for member in range(roster.crew_count))
            return float(own.total(Lines(_sum=sum(own.score_line(roster, line) for line in lines))))


def _line(member: int, seats: Sequence[int]) -> Line:
    return Line(_member=member, _end=len(seats), _seats=seats)


class Probe:
    """A rule that looks at other members sees them as the roster has them."""

    def __init__(self, instance: Instance, rule: Rule, assignments: Iterable[Assignment] = ()) -> None:
        self._scene = Scene(instance, assignments)
        prepared = self._scene.prepared(rule)
        assert isinstance(prepared, Rule)
        self.rule = prepared

    def allows(self, member: Member, line: Sequence[Pairing]) -> bool:
        scene = self._scene
        with blame(self.rule):
            seats = [scene.seat[pairing.id] for pairing in line]
            return bool(self.rule.allows(scene.roster, _line(scene.number[member.id], seats)))

    def allows_crew(self, pairing: Pairing, members: Sequence[Member]) -> bool:
        assert isinstance(self.rule, CrewRule)
        numbers = [self._scene.number[member.id] for member in members]
        crew = Crew(_seat=self._scene.seat[pairing.id], _count=len(numbers), _members=numbers)
        with blame(self.rule):
            return bool(self.rule.allows_crew(self._scene.roster, crew))


def refused_lines(
    instance: Instance, rule: Rule, lines: Mapping[str, Sequence[Pairing]]
) -> Iterator[tuple[Member, Sequence[Pairing]]]:
    """Each member whose line the rule refuses, with a set of pairings of which none can be spared."""
    probe = Probe(
        instance, rule, [Assignment(each.id, crew) for crew, line in lines.items() for each in line]
    )
    for member in instance.crew:
        responsible = list(lines[member.id])
        if not probe.allows(member, responsible):
            for pairing in lines[member.id]:
                without = [each for each in responsible if each is not pairing]
                if without and not probe.allows(member, without):
                    responsible = without
            yield member, responsible
