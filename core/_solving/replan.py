"""What survives of a published roster under changed inputs, and how a new roster differs from it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from itertools import zip_longest

from rosterx._base.errors import InputError
from rosterx._checking.checker import breaches_of_lines, crew_breaches
from rosterx._checking.crews import CrewJudge, crews_of
from rosterx._checking.lines import LineJudge
from rosterx._model.audit import Breach
from rosterx._model.fairness import lines_of
from rosterx._model.instance import Assignment, Instance, Pairing
from rosterx._model.result import Reassignment
from rosterx._model.suitability import seat_rank, seated_ranks

NEVER = -(2**31)
_FAULTS_SHOWN = 20
_UNSUITED = {"base", "rank", "qualification", "leave", "ground duty"}


def freeze_day(instance: Instance, before: date | int | str | None) -> int:
    """The day, counted from 0, that is given by its date or its number from 1."""
    if before is None:
        return NEVER
    if isinstance(before, str):
        try:
            before = int(before) if before.strip().isdigit() else date.fromisoformat(before.strip())
        except ValueError:
            raise InputError(
                f"The day to freeze before must be a date such as 2027-03-08 or a day number, not '{before}'."
            ) from None
    if isinstance(before, date):
        if instance.start is None:
            raise InputError("These pairings have no dates. Freeze before a day number, or give --start.")
        day = ((before.date() if isinstance(before, datetime) else before) - instance.start).days
    else:
        day = before - 1
    if not 0 <= day <= instance.days:
        first, last = instance.day_label(0), instance.day_label(instance.days - 1)
        raise InputError(f"Cannot freeze before {before}: the period runs from {first} to {last}.")
    return day


def published_lines(instance: Instance, published: Iterable[Assignment]) -> dict[str, list[Pairing]]:
    """As far as the instance still has the pairings and the members."""
    pairings, crew = instance.pairing_by_id, instance.member_by_id
    return lines_of(
        instance, dict.fromkeys(each for each in published if each[0] in pairings and each[1] in crew)
    )


def _all_seated(instance: Instance, aboard: Sequence[Assignment]) -> bool:
    """Whether one pairing has seats for all these."""
    room: dict[str | None, int] = dict(instance.pairing_by_id[aboard[0].pairing].needs)
    return all(count <= room.get(rank, 0) for rank, count in Counter(seated_ranks(instance, aboard)).items())


class Replan:
    def __init__(self, judge: LineJudge, published: Iterable[Assignment], frozen_before: int) -> None:
        self.instance = instance = judge.instance
        self.judge = judge
        self.published = list(dict.fromkeys(published))
        pairings, crew = instance.pairing_by_id, instance.member_by_id
        self.known = [each for each in self.published if each.pairing in pairings and each.crew in crew]
        self.lapsed: dict[Assignment, str] = {}
        """Published assignments that cannot stand whatever else changes, with the reason."""
        self.at_fault: dict[Assignment, str] = {}
        """Those that break a rule together with others of the same member."""
        self._ill_matched: set[str] = set()
        """The pairings whose crew break a rule together."""
        self._sort_out()
        self.keepable = [each for each in self.published if each not in self.lapsed]
        self._lines_at_fault = {crew for _, crew in self.at_fault}
        self.held = [
            each
            for each in self.keepable
            if each.crew not in self._lines_at_fault and each.pairing not in self._ill_matched
        ]
        """A legal roster to start from. The construction adds what it can of the other lines."""
        self._freeze(frozen_before)

    def _sort_out(self) -> None:
        pairings, crew = self.instance.pairing_by_id, self.instance.member_by_id
        if self.published and not self.known:
            raise InputError(
                "No assignment of the published roster names a pairing and a member of these inputs."
            )
        pins = set(self.instance.pins)
        for breach in self._line_breaches(self.known):
            own = [pairing for pairing in breach.pairings if pairing in pairings]
            if breach.rule in _UNSUITED or len(own) == 1:
                reason = breach.message if breach.rule in _UNSUITED else f"{breach.rule}: {breach.message}"
                self.lapsed.setdefault(Assignment(own[0], breach.crew), reason)
        aboard = defaultdict(list)
        for pin in pins:
            aboard[pin.pairing].append(pin)
        crews = defaultdict(list)
        for each in dict.fromkeys([*pins, *self.known]):
            crews[each.pairing].append(each)
        roomy = {pairing for pairing, own in crews.items() if _all_seated(self.instance, own)}
        for each in self.published:
            if each.pairing not in pairings:
                self.lapsed[each] = "the pairing is cancelled"
            elif each.crew not in crew:
                self.lapsed[each] = "the member is no longer on the crew list"
            elif each.pairing not in roomy and each not in self.lapsed and each not in pins:
                if _all_seated(self.instance, [*aboard[each.pairing], each]):
                    aboard[each.pairing].append(each)
                else:
                    pinned = any(pin.pairing == each.pairing for pin in pins)
                    self.lapsed[each] = (
                        "the seat is pinned to another member" if pinned else "the pairing has fewer seats"
                    )
        standing = dict.fromkeys(
            [*self.instance.pins, *(each for each in self.known if each not in self.lapsed)]
        )
        self._ill_matched = {breach.pairings[0] for breach in crew_breaches(self.instance, list(standing))}
        for breach in self._line_breaches(standing):
            for pairing in breach.pairings:
                self.at_fault.setdefault(Assignment(pairing, breach.crew), f"{breach.rule}: {breach.message}")

    def _line_breaches(self, assignments: Iterable[Assignment]) -> list[Breach]:
        return breaches_of_lines(self.judge, lines_of(self.instance, assignments))

    def _unwelcome(self, final: Sequence[Assignment]) -> dict[Assignment, str]:
        """Those who had to leave an ill-matched crew, as they cannot rejoin the part of it that stays."""
        now, members = set(final), self.instance.member_by_id
        matched = [
            each
            for each in dict.fromkeys([*self.instance.pins, *self.keepable])
            if each.pairing in self._ill_matched
        ]
        if not matched:
            return {}
        judge, reasons = CrewJudge(self.instance, final), {}
        crews = crews_of(self.instance, (each for each in matched if each in now))
        for each in (each for each in matched if each not in now):
            aboard = [*crews[each.pairing], members[each.crew]]
            for rule, fault in judge.faults(self.instance.pairing_by_id[each.pairing], aboard):
                reasons[each] = f"{rule.label}: {fault}"
                break
            else:
                crews[each.pairing] = aboard
        return reasons

    def _freeze(self, frozen_before: int) -> None:
        pairings = self.instance.pairing_by_id
        frozen = [
            each
            for each in self.published
            if each.pairing in pairings and pairings[each.pairing].first_day < frozen_before
        ]
        if not frozen:
            return
        faults = [
            f"{each.crew} on {each.pairing}: {self.lapsed[each]}" for each in frozen if each in self.lapsed
        ]
        standing = dict.fromkeys([*self.instance.pins, *(each for each in frozen if each not in self.lapsed)])
        # The frozen days of a line that stands whole are legal with it, so such a line is not judged again.
        upset = {each.crew for each in self.keepable if each.pairing in self._ill_matched}
        standing |= dict.fromkeys(each for each in self.held if each.crew not in upset)
        of_crews = crew_breaches(self.instance, list(standing))
        for breach in (*self._line_breaches(standing), *of_crews):
            faults.append(f"{breach.crew} on {', '.join(breach.pairings)}: {breach.rule}: {breach.message}")
        if faults:
            more = [f"and {len(faults) - _FAULTS_SHOWN:,} more"] if len(faults) > _FAULTS_SHOWN else []
            listed = "\n  ".join(
                ["The frozen days are not legal under these inputs:", *faults[:_FAULTS_SHOWN], *more]
            )
            raise InputError(
                f"{listed}\nFor somebody who has left, or fell sick on a trip: keep them on the crew list, "
                "with leave from the day after their last frozen pairing. For anything else, correct the "
                "inputs or the roster, or freeze before an earlier day."
            )
        self.held = list(dict.fromkeys([*frozen, *self.held]))

    def least_changes(self, crew: Iterable[str]) -> int:
        """How many keepable assignments of these crew must go at the least: one of each line at fault."""
        return len(self._lines_at_fault.intersection(crew))

    def changes(self, needed: Sequence[Assignment], final: Sequence[Assignment]) -> Iterator[Reassignment]:
        """`needed` is the roster after legality and cover were restored, before any change for fairness."""
        was, now, kept_when_restored = set(self.published), set(final), set(needed)
        lost, gained = defaultdict(list), defaultdict(list)
        for each in self.published:
            if each not in now:
                lost[each.pairing, self._rank(each)].append(each)
        for each, rank in zip(final, seated_ranks(self.instance, final), strict=True):
            if each not in was:
                gained[each.pairing, rank].append(each.crew)
        flexible = any(member.other_ranks for member in self.instance.crew)
        for pairing, rank in [key for key in lost if key[1] is None or flexible]:
            # The seat of somebody who has left, or who fills several ranks, is not known for sure:
            # match them with whoever came in unmatched.
            for key in [key for key in gained if key[0] == pairing]:
                while len(lost[pairing, rank]) > len(gained[pairing, rank]) and len(lost[key]) < len(
                    gained[key]
                ):
                    lost[key].append(lost[pairing, rank].pop(0))
        published_pairings = {each.pairing for each in self.published}
        relieved: set[str] = set()
        unwelcome = self._unwelcome(final)
        # Evening out may trade one necessary change for another, so only the surplus is for fairness.
        for_fairness = len(was - now) - len(was - kept_when_restored)
        for key in dict.fromkeys([*lost, *gained]):
            for loss, gains in zip_longest(lost[key], gained[key]):
                if loss is None:
                    was_crewed = key[0] in published_pairings
                    reason = (
                        "the seat is new, or was open" if was_crewed else "the pairing is new, or was open"
                    )
                    forced = True
                elif loss in self.lapsed:
                    reason, forced = self.lapsed[loss], True
                elif loss in self.at_fault and loss.crew not in relieved:
                    reason, forced = self.at_fault[loss], True
                    relieved.add(loss.crew)
                elif loss in unwelcome:
                    reason, forced = unwelcome[loss], True
                elif loss in kept_when_restored and for_fairness > 0:
                    reason, forced = "for fairness", False
                    for_fairness -= 1
                else:
                    reason, forced = (
                        self.at_fault.get(loss, "to make room for a pairing that needed cover"),
                        False,
                    )
                yield Reassignment(
                    pairing=key[0], loses=loss and loss.crew, gains=gains, reason=reason, forced=forced
                )

    def _rank(self, assignment: Assignment) -> str | None:
        pairing = self.instance.pairing_by_id.get(assignment.pairing)
        member = self.instance.member_by_id.get(assignment.crew)
        return seat_rank(pairing, member) if pairing and member else None
