"""Rules that walk through a member's duties in time order."""

from collections.abc import Iterable, Sequence

import numpy as np

from rosterx import Context, Instance, Member, Pairing
from rosterx.plugins.rules.base import WorkRule, past_of, rows_by_item
from rosterx.plugins.rules.memory import remembered
from rosterx.plugins.rules.shifts import Shift, notes_on_coarseness, shifts_of


class DutyRule(WorkRule):
    """Compiled, it sees a row of `table` for each duty: those of an item start at `first_row[item]`."""

    def row(self, shift: Shift) -> Sequence[int]:
        raise NotImplementedError

    def forgotten_at(self, shift: Shift) -> int:
        """If a member is free from this duty until then, nothing up to it matters any more."""
        raise NotImplementedError

    def notes(self, instance: Instance) -> Iterable[str]:
        return notes_on_coarseness(self.name, instance)

    def traits(self, shift: Shift) -> tuple[int, ...]:
        """What `breaches` wants to know of each duty."""
        return ()

    def recent(self, member: Member) -> Sequence[Pairing]:
        if len(past := past_of(member)) > 1:
            forgotten_at = remembered(self._all_forgotten_at)
            for at in range(len(past) - 1, 0, -1):
                if past[at].start >= forgotten_at(past[at - 1]):
                    return past[at:]
        return past

    def shifts(self, member: Member, line: Sequence[Pairing]) -> list[tuple[Shift, bool, tuple[int, ...]]]:
        """Each with whether it is the period's own, and its traits."""
        described = remembered(self._described)
        return [
            (shift, own, traits) for each, own in self.work(member, line) for shift, traits in described(each)
        ]

    def prepare(self, context: Context) -> None:
        self.first_row, table = rows_by_item(self.number_items(context), remembered(self._rows), np.int64)
        self.table = np.atleast_2d(table)

    def _all_forgotten_at(self, pairing: Pairing) -> int:
        return self.forgotten_at(shifts_of(pairing)[-1])

    def _described(self, pairing: Pairing) -> list[tuple[Shift, tuple[int, ...]]]:
        return [(shift, self.traits(shift)) for shift in shifts_of(pairing)]

    def _rows(self, pairing: Pairing) -> list[Sequence[int]]:
        return list(map(self.row, shifts_of(pairing)))
