"""Rules that walk through a member's duties in time order."""

from collections.abc import Iterable, Sequence

import numpy as np

from rosterx import Context, Instance, Member, Pairing
from rosterx.plugins.rules.base import WorkRule, past_of, rows_by_item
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

    def recent(self, member: Member) -> Sequence[Pairing]:
        past = past_of(member)
        for at in range(len(past) - 1, 0, -1):
            if past[at].start >= self.forgotten_at(shifts_of(past[at - 1])[-1]):
                return past[at:]
        return past

    def shifts(self, member: Member, line: Sequence[Pairing]) -> list[tuple[Shift, bool]]:
        """Each with whether it is the period's own."""
        return [(shift, own) for each, own in self.work(member, line) for shift in shifts_of(each)]

    def prepare(self, context: Context) -> None:
        items = self.number_items(context)
        self.first_row, table = rows_by_item(
            items, lambda each: list(map(self.row, shifts_of(each))), np.int64
        )
        self.table = np.atleast_2d(table)
