"""Rest before flying that is at least as long as the duty before it."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from rosterx import Breach, Instance, Line, Member, Pairing, Roster, compiled, parameter
from rosterx.plugins.rules.acclimatisation import hours_apart
from rosterx.plugins.rules.base import NEVER, CitedRule
from rosterx.plugins.rules.inside import InsideRule
from rosterx.plugins.rules.local_time import HOUR, after_local_nights, minutes, spelled
from rosterx.plugins.rules.memory import remembered
from rosterx.plugins.rules.sequences import DutyRule
from rosterx.plugins.rules.shifts import Schedule, Shift, notes_on_coarseness, shifts_of

REPORT, RELEASE, NEEDS_REST, DUE, LENGTH = range(5)


class RestAfterDuty(CitedRule):
    hours: float = parameter(help="the least rest", low=0, high=24 * 366)
    as_long_as_duty: bool = parameter(False, help="and no shorter than the duty before it")
    after_augmented: float = parameter(0.0, help="the least after an FDP with extra pilots", low=0, high=999)
    long_deadhead: float | None = parameter(
        None, help="a duty of deadheads longer than this needs a rest as long", low=0, high=999
    )
    after_reserve: bool = parameter(True, help="whether reserve needs a rest after it")

    def matched(self, shift: Shift) -> int:
        """The length that the rest must match, or 0."""
        deadhead = shift.duty.activity == "deadhead" and self.long_deadhead is not None
        matches = self.as_long_as_duty or (deadhead and shift.minutes > minutes(self.long_deadhead or 0))
        return shift.minutes if matches and self.due(shift) is not None else 0

    def due(self, shift: Shift) -> int | None:
        """The least rest whatever the duty's length. None if it is no duty."""
        if shift.duty.activity == "reserve" and not self.after_reserve:
            return None
        augmented = shift.duty.pilots > 2 and shift.duty.fdp_end is not None
        return minutes(max(self.hours, self.after_augmented if augmented else 0))


@compiled
class DutyRest(RestAfterDuty, DutyRule):
    """The least rest before an FDP, standby or reserve, from the end of any earlier pairing or duty."""

    name = "duty_rest"

    @property
    def summary(self) -> str:
        return f"duty_rest {self.hours:g} h"

    def rest_after(self, shift: Shift) -> int:
        return max(self.due(shift) or 0, self.matched(shift))

    def forgotten_at(self, shift: Shift) -> int:
        return shift.duty.release + self.rest_after(shift) + 24 * HOUR

    def implied_rest_minutes(self, pairings: Sequence[Pairing]) -> list[int]:
        """A pairing that begins with a deadhead or on the ground may follow sooner."""
        edges = remembered(self._edges, pairings)
        spared = sorted(each.start for each in pairings if not shifts_of(each)[0].needs_rest)
        rests = []
        for each, (_, _, least, matched) in zip(pairings, edges, strict=True):
            at = bisect_left(spared, each.end)
            rests.append(min([max(least, matched), *(s - each.end for s in spared[at : at + 1])]))
        return rests

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        before: Pairing | None = None
        ended, worked, rested_at = NEVER, 0, NEVER
        work = self.work(member, line)
        edges = remembered(self._edges, [each for each, _ in work])
        for (pairing, own), (report, is_one_duty, least, matched) in zip(work, edges, strict=True):
            if own and before and report is not None and report < rested_at and before.end <= pairing.start:
                rested, due = report - before.end, rested_at - before.end
                message = f"{spelled(rested)} of rest after {before.id}, where {spelled(due)} are due"
                yield self.breach(member, [before, pairing], message, (due - rested) / HOUR)
            # Work that follows on without a break is one duty.
            follows_on = is_one_duty and pairing.start == ended and matched
            ended, worked = pairing.end, matched + (worked if follows_on else 0)
            # The rest after earlier work may outlast this one's.
            if (own_rested_at := ended + max(least, worked)) > rested_at or rested_at <= ended:
                before, rested_at = pairing, own_rested_at

    def _edges(self, pairing: Pairing) -> tuple[int | None, bool, int, int]:
        """The first report that needs rest, whether it is one duty, and `due` and `matched` at its end."""
        shifts = shifts_of(pairing)
        report = next((each.duty.report for each in shifts if each.needs_rest), None)
        return report, len(shifts) == 1, self.due(shifts[-1]) or 0, self.matched(shifts[-1])

    def row(self, shift: Shift) -> Sequence[int]:
        duty = shift.duty
        return duty.report, duty.release, shift.needs_rest, self.due(shift) or 0, self.matched(shift)

    def allows(self, roster: Roster, line: Line) -> bool:
        table, rested, ended, worked = self.table, NEVER, NEVER, 0
        for at in range(self.gather(line)):
            item = self.order[at]
            first, last = self.first_row[item], self.first_row[item + 1] - 1
            if self.is_own[item] and table[first, REPORT] >= ended:
                for row in range(first, last + 1):
                    if table[row, REPORT] >= rested:
                        break
                    if table[row, NEEDS_REST]:
                        return False
            follows_on = first == last and table[first, REPORT] == ended and table[last, LENGTH] > 0
            ended, worked = table[last, RELEASE], table[last, LENGTH] + (worked if follows_on else 0)
            rested = max(rested, ended + max(table[last, DUE], worked))
        return True


class LayoverRest(RestAfterDuty, InsideRule):
    """The least rest before an FDP inside a pairing."""

    name = "layover_rest"
    at_base: float = parameter(0.0, help="the least where the pairing rests at its base", low=0, high=999)
    across_zones: float = parameter(
        0.0, help="the least after an FDP across 4 hours or more", low=0, high=999
    )
    schedule: Schedule | None = parameter(None, help="as in early_start, for a rest at base")

    @property
    def summary(self) -> str:
        return f"layover_rest {self.hours:g} h"

    def notes(self, instance: Instance) -> Iterable[str]:
        return notes_on_coarseness(self.name, instance)

    def faults(self, pairing: Pairing) -> Iterator[str]:
        ahead, owed = 0, NEVER
        for before, after in pairwise(shifts_of(pairing)):
            duty, home = before.duty, _is_at_base(pairing, before.duty.release)
            crossed = hours_apart(duty.time_difference or 0, ahead)
            ahead = duty.time_difference or 0
            least = self.at_base if home else self.across_zones if crossed >= 4 and before.fdp else 0
            due = max(self.due(before) or 0, self.matched(before), minutes(least))
            owed, rested = max(owed, duty.release + due), after.duty.report - duty.release
            if after.needs_rest and after.duty.report < owed:
                yield f"{spelled(rested)} of rest on a layover, where {spelled(owed - duty.release)} are due"
            elif home and self._lacks_night(before, after):
                yield "no local night at base between a late finish or night duty and an early start"

    def _lacks_night(self, before: Shift, after: Shift) -> bool:
        if not (self.schedule and before.fdp and after.fdp):
            return False
        disruptive = before.ends_late_or_by_night(self.schedule) and after.starts_early(self.schedule)
        return disruptive and after.duty.report < after_local_nights(
            before.pairing.clock, before.duty.release, 1
        )


def _is_at_base(pairing: Pairing, minute: int) -> bool:
    """Where the legs name no airports, every rest inside a pairing is taken to be away."""
    landed = [leg.destination for leg in pairing.legs if leg.arrival <= minute]
    return not landed or (landed[-1] != "" and landed[-1] in (pairing.base, pairing.legs[0].origin))
