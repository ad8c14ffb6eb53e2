"""What the reasons of all members draw on. A pairing is known by its place in the instance."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from rosterx._checking.reasons.trying import Trier
from rosterx._checking.reasons.wording import Wording
from rosterx._model.audit import Audit
from rosterx._model.instance import Member, Pairing
from rosterx._model.wishes import wishes_of
from rosterx._plugins.queries import barred
from rosterx._plugins.rest import fixed_work, rests_after, rests_among


class Facts:
    def __init__(self, audit: Audit) -> None:
        self.audit, self.instance = audit, audit.instance
        self.pairings, self.wishes = audit.instance.pairings, wishes_of(audit.instance)
        self.wording, self.trier = Wording(audit.instance), Trier(audit)
        place = self.wishes.place
        self.lines = {crew: [place[each.id] for each in line] for crew, line in audit.lines.items()}
        self.pins: defaultdict[str, list[int]] = defaultdict(list)
        self.pinned: defaultdict[int, list[Member]] = defaultdict(list)
        for pairing, crew in self.instance.pins:
            self.pins[crew].append(place[pairing])
            self.pinned[place[pairing]].append(self.instance.member_by_id[crew])
        rules, crew_by_id = self.instance.rules, self.instance.member_by_id
        self.fixed_work = dict(zip(crew_by_id, fixed_work(rules, self.instance.crew), strict=True))
        self.days = [range(each.first_day, each.last_day + 1) for each in self.pairings]
        self.due = rests_after(self.instance.rules, self.pairings)
        """The rest after each pairing before any work, and `rests` before another pairing."""
        self.rests, self.rest_rules = [0] * len(self.pairings), [""] * len(self.pairings)
        for rule in self.instance.rules:
            for at, minutes in enumerate(rests_among([rule], self.pairings)):
                if minutes > self.rests[at]:
                    self.rests[at], self.rest_rules[at] = minutes, rule.label

    @cached_property
    def holders(self) -> Mapping[int, Sequence[tuple[Member, str]]]:
        """Of each pairing, with the rank of their seat."""
        holders: dict[int, list[tuple[Member, str]]] = {at: [] for at in range(len(self.pairings))}
        for (pairing, crew), rank in self.audit.seats.items():
            holders[self.wishes.place[pairing]].append((self.instance.member_by_id[crew], rank))
        return holders

    @cached_property
    def turn(self) -> Mapping[str, int]:
        """By member, from 0 for the most senior. Those with no seniority come last."""
        crew = sorted(self.instance.crew, key=lambda each: (each.seniority is None, each.seniority))
        return {member.id: turn for turn, member in enumerate(crew)}

    @cached_property
    def faults(self) -> Mapping[str, str]:
        return barred(self.instance)

    @cached_property
    def table(self) -> np.ndarray:
        """Rows of start, end, end with `due`, end with `rests`, first day and last day."""
        start, end = ([getattr(each, name) for each in self.pairings] for name in ("start", "end"))
        days = [each.start for each in self.days], [each.stop - 1 for each in self.days]
        return np.array([start, end, np.add(end, self.due), np.add(end, self.rests), *days], dtype=np.int64)

    def clash(self, one: int, other: int) -> str | None:
        """The rule whose rest keeps two pairings apart; an empty text if they overlap, and else None."""
        if self.pairings[other].start < self.pairings[one].start:
            one, other = other, one
        gap = self.pairings[other].start - self.pairings[one].end
        return "" if gap < 0 else self.rest_rules[one] if gap < self.rests[one] else None

    def work(self, places: Sequence[int]) -> list[Pairing]:
        return [self.pairings[each] for each in places]
