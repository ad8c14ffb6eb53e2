"""Rules that walk through a member's duties in time order."""

from collections.abc import Iterable, Sequence

import numpy as np

from rosterx import Context, Instance, Member, Pairing
from rosterx.plugins.rules.base import WorkRule, given_to, past_of, stacked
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

    def may_breach(self, row: Sequence[int]) -> bool:
        """False if the rule is never broken at this duty, whatever comes before it."""
        return True

    def recent(self, member: Member) -> Sequence[Pairing]:
        past = past_of(member)
        for at in range(len(past) - 1, 0, -1):
            if past[at].start >= remembered(self._all_forgotten_at, past[at - 1 : at])[0]:
                return past[at:]
        return past

    def shifts(self, member: Member, line: Sequence[Pairing]) -> list[tuple[Shift, bool, Sequence[int]]]:
        """Each with whether it is the period's own, and its row. None if no own one `may_breach`."""
        if not any(remembered(self._any_may_breach, [*given_to(member), *line])):
            return []
        work = self.work(member, line)
        described = remembered(self._described, [each for each, _ in work])
        return [(shift, own, row) for (_, own), of in zip(work, described, strict=True) for shift, row in of]

    def prepare(self, context: Context) -> None:
        described = remembered(self._described, self.number_items(context))
        rows = [[row for _, row in each] for each in described]
        self.first_row, self.table = stacked(rows, np.int64, len(rows[0][0]))

    def _any_may_breach(self, pairing: Pairing) -> bool:
        return any(self.may_breach(row) for _, row in remembered(self._described, [pairing])[0])

    def _all_forgotten_at(self, pairing: Pairing) -> int:
        return self.forgotten_at(shifts_of(pairing)[-1])

    def _described(self, pairing: Pairing) -> list[tuple[Shift, Sequence[int]]]:
        return [(shift, self.row(shift)) for shift in shifts_of(pairing)]
