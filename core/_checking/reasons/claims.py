"""What stops a senior member from gaining by a plain handover or trade with a junior."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property, lru_cache

import numpy as np

from rosterx._checking.reasons.offer import Offers
from rosterx._checking.reasons.wording import listed
from rosterx._model.credit import CREDIT_TOLERANCE, least_credits
from rosterx._model.instance import Member
from rosterx._model.suitability import unsuited
from rosterx._model.wishes import days_taken

_NO_GAIN = "cost you at least the points that it gains"


class Claims:
    def __init__(self, offers: Offers, tolerance: float | None) -> None:
        self.offers, self.facts, self.tolerance = offers, offers.facts, tolerance
        self._worked = cache(self._worked_by_pool)

    @cached_property
    def _pools(self) -> dict[tuple[str, str], list[Member]]:
        pools = defaultdict(list)
        for member in sorted(self.facts.instance.crew, key=lambda each: self.facts.turn[each.id]):
            pools[member.base, member.rank].append(member)
        return pools

    @cached_property
    def _least_credit(self) -> dict[str, float]:
        instance = self.facts.instance
        return dict(zip(instance.member_by_id, least_credits(instance, instance.crew), strict=True))

    def _worked_by_pool(self, pool: tuple[str, str]) -> np.ndarray:
        """By day and member, whether it is taken by work or leave."""
        facts, horizon = self.facts, self.facts.wishes.matcher.horizon
        worked = np.zeros((horizon, len(self._pools[pool])), dtype=bool)
        for number, member in enumerate(self._pools[pool]):
            days = days_taken(member).union(*(facts.days[each] for each in facts.lines[member.id]))
            worked[[day for day in days if 0 <= day < horizon], number] = True
            for first, last in member.leave:
                worked[max(first, 0) : max(last + 1, 0), number] = True
        return worked

    def juniors(self, member: Member, days_off: Sequence[int], most: int) -> tuple[int, list[Member]]:
        """How many of their pool have these days off, leave aside, and the most junior of them."""
        key, turn = (member.base, member.rank), self.facts.turn
        pool = self._pools[key]
        first = bisect_right(pool, turn[member.id], key=lambda each: turn[each.id])
        free = first + np.flatnonzero(~self._worked(key)[list(days_off), first:].any(axis=0))
        return len(free), [pool[each] for each in free[::-1][:most]]

    def stops(
        self,
        senior: Member,
        pairs: Iterable[tuple[Member, Member]],
        place: int,
        gain: Callable[[Sequence[int]], float] | None,
        useless: Callable[[int], bool] = lambda place: False,
    ) -> str | None:
        """Why the pairing cannot go from a giver to a receiver, for nothing or for one not `useless`.

        None if nothing stops one of these. `gain` is what a line in place of their own earns the senior.
        """
        facts, handovers, trades = self.facts, dict[str, None](), dict[str, None]()
        for giver, receiver in pairs:
            line = facts.lines[receiver.id]
            clashes = {each: rule for each in line if (rule := facts.clash(each, place)) is not None}
            for back in (None, *line):
                if back is not None and useless(back):
                    continue
                if left := [rule for each, rule in clashes.items() if each != back]:
                    stop: str | None = _clashing(left[0], receiver is senior)
                    # Only the trade of the pairing in the way is worth telling of.
                    if back is not None and len(clashes) == 1:
                        continue
                elif not (stop := self._stop(senior, ((giver, place, back), (receiver, back, place)), gain)):
                    return None
                (handovers if back is None else trades)[stop or ""] = None
        return _told(tuple(handovers), tuple(trades))

    def _stop(
        self,
        senior: Member,
        sides: Sequence[tuple[Member, int | None, int | None]],
        gain: Callable[[Sequence[int]], float] | None,
    ) -> str | None:
        """Each side is a member, what they lose and what they gain. The quick tests come first."""
        facts, changes = self.facts, []
        for member, lost, gained in sides if sides[0][0] is senior else sides[::-1]:
            if lost in facts.pins.get(member.id, ()):
                return "undo a pin"
            kept = [each for each in facts.lines[member.id] if each != lost]
            line = kept if gained is None else [*kept, gained]
            if member is senior and gain and gain(line) <= 0:
                return _NO_GAIN
            for each in kept if gained is not None else ():
                if (rule := facts.clash(each, line[-1])) is not None:
                    return _clashing(rule, member is senior)
            changes.append((member, line, gained))
        for member, line, gained in changes:
            who = "you" if member is senior else "them"
            for condition, _ in () if gained is None else unsuited(member, facts.pairings[gained]):
                whose = "your" if member is senior else "their"
                return f"fall on {whose} leave" if condition == "leave" else f"not fit {whose} {condition}"
            if rule := self.offers.to(member).exceeded(member, line):
                return _clashing(rule, member is senior)
            if self._strays(member, line):
                return f"put {who} beyond the tolerance of {self.tolerance:g}%"
        for (member, line, gained), (other, _, _) in zip(changes, changes[::-1], strict=True):
            if rule := next(facts.trier.broken(member, facts.work(line)), None):
                return _clashing("" if rule in ("overlap", "ground duty") else rule, member is senior)
            if gained is not None:
                aboard = [member if each is other else each for each, _ in facts.holders[gained]]
                if rule := facts.trier.broken_aboard(facts.pairings[gained], aboard):
                    return f"break the rule {rule}"
            if self._falls_short(member, line):
                return f"leave {'you' if member is senior else 'them'} short of the least credit"
        return None

    def _change(self, member: Member, line: Sequence[int], figure: str) -> tuple[float, float]:
        """The figure's sum over their line, and over this one."""
        before, after = (
            sum(getattr(self.facts.pairings[each], figure) for each in places)
            for places in (self.facts.lines[member.id], line)
        )
        return before, after

    def _strays(self, member: Member, line: Sequence[int]) -> bool:
        """Beyond the tolerance, and further than they are. A move inside a pool changes no share."""
        for figure in ("workload", "perdiem") if self.tolerance is not None else ():
            load, (before, after) = (
                self.facts.audit.fairness.members[member.id],
                self._change(member, line, figure),
            )
            share = getattr(load, f"{figure}_share")
            excess = getattr(load, figure) - share
            allowed = max((self.tolerance or 0) / 100 * abs(share), abs(excess))
            if abs(excess + after - before) > allowed + 1e-9 * abs(share):
                return True
        return False

    def _falls_short(self, member: Member, line: Sequence[int]) -> bool:
        if not (least := self._least_credit[member.id]):
            return False
        before, after = self._change(member, line, "credit_hours")
        return after < min(least, before) - CREDIT_TOLERANCE


def _clashing(rule: str, own: bool) -> str:
    line = "your line" if own else "their line"
    return f"break the rule {rule} on {line}" if rule else f"overlap other work on {line}"


@lru_cache(maxsize=4096)
def _told(handovers: tuple[str, ...], trades: tuple[str, ...]) -> str:
    """Each stop completes "it would ..."."""
    handover, trade = listed(handovers, "or"), listed(trades, "or")
    if trade == handover:
        return f"A handover, or a trade of one for one, would {handover}."
    if not trade:
        return f"A handover would {handover}, and no trade of one for one would help."
    return f"A handover would {handover}. A trade of one for one would {trade}."
