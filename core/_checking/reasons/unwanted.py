"""Why a member works on days that they asked off, or flies what they asked to avoid."""

from collections.abc import Callable, Sequence

import numpy as np

from rosterx._checking.reasons.case import Case, Making
from rosterx._checking.reasons.findings import Finding, pairings_named
from rosterx._checking.reasons.needs import Needs
from rosterx._model.requests import Request

_COVER = "the need for cover"
_SPARED = Finding("junior", "juniors who are spared", "")


class Unwanted:
    """`depth` is how many juniors are tried for each pairing."""

    def __init__(self, case: Case, making: Making, needs: Needs, depth: int) -> None:
        self.case, self.making, self.needs, self.depth = case, making, needs, depth
        self.facts, self.member = case.facts, case.member

    def of_days(self, request: Request, days: Sequence[int], examine: bool) -> Finding | None:
        """None if they are free."""
        facts, member, asked = self.facts, self.member, set(days)
        for cause, fixed in (("duty", member.ground_duties), ("history", member.history[-1:])):
            for work in fixed:
                if taken := asked.intersection(range(work.first_day, work.last_day + 1)):
                    name = (
                        f"your duty {work.id}" if cause == "duty" else f"your {work.id} of the period before"
                    )
                    return Finding(cause, name, f"Y{name[1:]} takes {facts.wording.days(taken)}.")
        if not (flown := [each for each in self.case.line if not asked.isdisjoint(facts.days[each])]):
            return None
        when = facts.wording.days(day for each in flown for day in facts.days[each] if day in asked)
        lead = f"You have {pairings_named([facts.pairings[each].id for each in flown])} on {when}."
        if finding := self._bound_to(flown, lead):
            return finding
        for place in flown:
            clock = facts.pairings[place].clock
            for begin, end, _ in self.needs.crunches(member, place):
                for day in sorted(asked.intersection(range(clock.day(begin), clock.day(end - 1) + 1))):
                    return self._crunch(lead, day)
        if self.case.claims:
            return self._past_juniors(
                flown, asked, lambda each: not asked.isdisjoint(facts.days[each]), lead, examine
            )
        return self._asked_for(flown, lead) or self.making.otherwise(lead, request)

    def of_pairing(self, request: Request, place: int, examine: bool) -> Finding:
        """Of one that they fly."""
        pairing, matches = self.facts.pairings[place], self.facts.wishes.matcher.pairings(request.conditions)
        lead = f"You have pairing {pairing.id}."
        if finding := self._bound_to([place], lead):
            return finding
        for begin, _, away in self.needs.crunches(self.member, place):
            if np.isin(away, matches).all():
                return self._crunch(lead, pairing.clock.day(begin), ", and all are on such pairings")
        if self.case.claims:
            return self._past_juniors([place], set(), matches.__contains__, lead, examine)
        return self._asked_for([place], lead) or self.making.otherwise(lead, request)

    def _name(self, place: int, flown: Sequence[int]) -> str:
        return self.facts.pairings[place].id if len(flown) > 1 else "it"

    def _bound_to(self, flown: Sequence[int], lead: str) -> Finding | None:
        for place in flown:
            if place in self.case.pins:
                return Finding(
                    "pin",
                    "a pairing that is pinned to you",
                    f"{lead} A pin gives {self._name(place, flown)} to you.",
                )
        for place in flown:
            if self.needs.has_no_stand_in(self.member, place):
                sentence = (
                    f"You are needed for cover: nobody else can take your seat on {self._name(place, flown)}."
                )
                return Finding(self.needs.cause, _COVER, f"{lead} {sentence}")
        return None

    def _crunch(self, lead: str, day: int, more: str = "") -> Finding:
        when = f"at one time on {self.facts.wording.days([day])}"
        sentence = (
            f"You are needed for cover: {when}, seats like yours take everybody who is available{more}."
        )
        return Finding(self.needs.cause, _COVER, f"{lead} {sentence}")

    def _asked_for(self, flown: Sequence[int], lead: str) -> Finding | None:
        for place in flown:
            if request := self.case.granted.get(place):
                name = self.case.named(request)
                return Finding(
                    "own-wish",
                    f"what you have for {name}",
                    f"{lead} You asked for {self._name(place, flown)} in {name}.",
                )
        return None

    def _past_juniors(
        self, flown: Sequence[int], asked: set[int], useless: Callable[[int], bool], lead: str, examine: bool
    ) -> Finding:
        """One pairing that cannot be passed on is enough."""
        claims, member, alone = self.case.claims, self.member, len(flown) == 1
        assert claims
        offs = {place: sorted(asked.intersection(self.facts.days[place])) for place in flown}
        juniors = {place: claims.juniors(member, days, self.depth) for place, days in offs.items()}
        for place, (count, _) in juniors.items():
            if not count:
                days = self.facts.wording.days(offs[place]) if asked else ""
                who = (
                    f"No junior of your pool has {days} off, leave aside."
                    if asked
                    else "Your pool has nobody junior to you."
                )
                return Finding("senior", "no junior to take your place", f"{lead} {who}")
        if not examine:
            return _SPARED
        for place, (count, tried) in juniors.items():
            pairs = [(member, each) for each in tried]
            if stops := claims.stops(member, pairs, place, self.case.gain if alone else None, useless):
                whom = _juniors(count, len(tried)) + " with that time off" * bool(asked)
                sentence = f"{lead} Passing {self._name(place, flown)} on was tried with {whom}. {stops}"
                return _SPARED._replace(sentence=sentence)
        if not alone:
            sentence = f"{lead} No one handover or trade with a junior frees all of the days."
            return _SPARED._replace(sentence=sentence)
        sentence = (
            f"{lead} Nothing was found that stops a handover or trade with a junior. {self.making.remark}."
        )
        return Finding("unexplained", self.making.remark, sentence)


def _juniors(count: int, tried: int) -> str:
    if count == 1:
        return "the one junior"
    return (
        f"the {count:,} juniors"
        if tried == count
        else f"the last {f'{tried} ' * (tried > 1)}of the {count:,} juniors"
    )
