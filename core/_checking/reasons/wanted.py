"""Why a member does not have pairings that they asked for."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import chain

from rosterx._checking.reasons.case import Case, Making
from rosterx._checking.reasons.columns import Bits, bits_where, numbers_in
from rosterx._checking.reasons.findings import Finding
from rosterx._checking.reasons.offer import ROUNDING, Bar, clash_bars
from rosterx._model.requests import Request
from rosterx._model.suitability import seat_ranks
from rosterx._model.wishes import days_taken, days_touched

GONE = "went to somebody else."
_HELD = Finding("", "", "")
_UNKNOWN = Finding("unexplained", "", "")
_OPEN = Finding("unexplained", "Left open, with no cause proven", "has a seat open. No cause is proven.")
_PIN_LOST = Finding("unexplained", "Pinned to you, but not given", "is pinned to you, but was not given.")
_PINNED = Finding("pin", "pins to others", "has every seat that you could have had pinned to somebody else.")
_SENIOR = Finding(
    "senior", "seniors who hold the seats", "has a senior of your pool in every seat that you could have had."
)
_JUNIOR = Finding("junior", "juniors who hold them", "")


class Wanted:
    """What columns can show is found for all pairings at once. The rules are asked about only a few."""

    def __init__(self, case: Case, making: Making, depth: int) -> None:
        self.case, self.making, self.depth = case, making, depth
        self.facts, self.offer, self.member = case.facts, case.offer, case.member
        self._examined: dict[int, Finding] = {}

    def finding(self, request: Request, number: int) -> Finding | None:
        """Of one of the offer's pairings. None if they have it."""
        finding, _ = next(self._parted(1 << number))
        if finding is _HELD:
            return None
        if finding is _JUNIOR or finding is _UNKNOWN or finding is _OPEN:
            if number not in self._examined:
                self._examined[number] = self._examine(number, finding)
            finding = self._examined[number]
        if finding is _UNKNOWN:
            return self.making.otherwise(GONE, request)
        return finding

    def counts(self, request: Request, matching: Bits) -> tuple[list[tuple[Finding, int]], int | None]:
        """The findings for those that they lack, and one that a junior holds."""
        counts, example = list[tuple[Finding, int]](), None
        for finding, bits in self._parted(matching):
            if finding is _HELD:
                continue
            count = bits.bit_count()
            if finding is _JUNIOR:
                example = next(chain((each for each in self._examined if bits >> each & 1), numbers_in(bits)))
                counts.append((finding, count))
            elif count <= self.depth and (finding is _UNKNOWN or finding is _OPEN):
                found = Counter(self.finding(request, each) for each in numbers_in(bits))
                counts += [(each, times) for each, times in found.items() if each]
            else:
                counts.append((self.making.otherwise("", request) if finding is _UNKNOWN else finding, count))
        return counts, example

    def _parted(self, left: Bits) -> Iterator[Bar]:
        """Some pairings, by the first finding that holds for each."""
        for finding, bits in self._all_bars:
            if bits := bits & left:
                yield finding, bits
                left ^= bits
        if left:
            yield _UNKNOWN, left

    @cached_property
    def _all_bars(self) -> list[Bar]:
        return list(self._bars())

    def _bars(self) -> Iterator[Bar]:
        case, offer, columns = self.case, self.offer, self.offer.columns
        yield _HELD, columns.bits_of(case.line)
        yield from offer.bars(self.member)
        if case.pins:
            yield _PIN_LOST, columns.bits_of(case.pins)
        if self.facts.pinned:
            yield _PINNED, offer.pinned
        for place in case.pins:
            name = f"{self.facts.pairings[place].id}, which is pinned to you"
            yield from clash_bars("pin", "a pairing that is pinned to you", name, columns.clashing(place))
        for rule, over in self._over_budget(case.pins):
            yield self._forbidden(rule), over
        if case.claims:
            turn, (in_pool, last_turn) = self.facts.turn[self.member.id], offer.held
            yield _SENIOR, bits_where(in_pool & (last_turn < turn))
            yield _JUNIOR, bits_where(last_turn > turn)
        yield from self._own_bars
        yield _OPEN, offer.open

    @cached_property
    def _own_bars(self) -> list[Bar]:
        return list(self._own_wishes())

    def _own_wishes(self) -> Iterator[Bar]:
        case, columns, matcher = self.case, self.offer.columns, self.facts.wishes.matcher
        worked = days_touched(self.facts.work(case.line)) | days_taken(self.member)
        for request, times in case.wishes:
            if request.wish == "off" and times and request.points:
                free = filter(worked.isdisjoint, matcher.spans(request.conditions))
                covered = columns.touching_any(frozenset(chain.from_iterable(free)))
                name = case.named(request)
                yield Finding("own-wish", name, f"falls on days that you have off for {name}."), covered
            elif request.wish == "avoid" and not times and request.points:
                name = case.named(request)
                yield Finding("own-wish", name, f"goes against {name}."), columns.matching(request.conditions)
        for place, request in case.granted.items():
            wish = case.named(request)
            name = f"{self.facts.pairings[place].id}, which you have for {wish}"
            yield from clash_bars("own-wish", f"what you have for {wish}", name, columns.clashing(place))
        for rule, over in self._over_budget(self._kept) if case.granted else ():
            yield self._too_much(rule), over

    def _over_budget(self, places: list[int]) -> Iterator[tuple[str, Bits]]:
        numbers = self.offer.columns.numbers_of(places)
        for rule, uses, most, rooms in self.offer.budgets:
            if (room := rooms[self.member.id] - sum(map(uses.item, numbers)) + ROUNDING) < most:
                yield rule, bits_where(uses > room)

    @cached_property
    def _kept(self) -> list[int]:
        return list(dict.fromkeys([*self.case.pins, *self.case.granted]))

    def _forbidden(self, rule: str) -> Finding:
        sentence = f"would break the rule {rule}, even with nothing but your fixed work."
        return Finding("rule", f"the rule {rule}", sentence)

    def _too_much(self, rule: str) -> Finding:
        phrase = f"the rule {rule}, with your granted wishes"
        return Finding(
            "own-wish", phrase, f"would break the rule {rule}, together with {self._granted_named}."
        )

    @cached_property
    def _granted_named(self) -> str:
        wishes = list(dict.fromkeys(self.case.granted.values()))
        named = self.case.named(max(wishes, key=lambda each: each.points))
        return f"what you have for {named}" + f" and {len(wishes) - 1} more" * (len(wishes) > 1)

    def _examine(self, number: int, so_far: Finding) -> Finding:
        facts, member, place = self.facts, self.member, self.offer.columns.places.item(number)
        if so_far is _JUNIOR:
            return self._held_by_junior(number, place)
        trier, pairing = facts.trier, facts.pairings[place]

        def broken(places: list[int]) -> Iterator[str]:
            return trier.broken(member, facts.work([*(each for each in places if each != place), place]))

        if aboard := trier.broken_aboard(pairing, [member]):
            return _refused(aboard) if aboard in trier.relenting else self._forbidden(aboard)
        if not (first := next(broken(self._kept), None)):
            return so_far
        alone = list(broken(self.case.pins))
        for rule in alone:
            if rule not in trier.relenting:
                return self._forbidden(rule)
        # A rule that may relent is named only if the rest of their line does not make it.
        fitting = [each for each in self.case.line if facts.clash(each, place) is None]
        if first in trier.relenting and first not in broken(fitting):
            return so_far
        return _refused(first) if first in alone else self._too_much(first)

    def _held_by_junior(self, number: int, place: int) -> Finding:
        facts, member, claims = self.facts, self.member, self.case.claims
        assert claims
        ranks = seat_ranks(facts.pairings[place], member)
        juniors = [
            (each, member)
            for each, rank in facts.holders[place]
            if rank in ranks and each.pool == member.pool and facts.turn[each.id] > facts.turn[member.id]
        ]
        if stops := claims.stops(member, juniors, place, self.case.gain):
            clashes = (
                f"It {finding.sentence} " for finding, barred in self._own_bars if barred >> number & 1
            )
            return _JUNIOR._replace(sentence=f"is held by a junior. {next(clashes, '')}{stops}")
        sentence = "is held by a junior, and nothing was found that stops a handover or trade."
        return Finding("unexplained", self.making.remark, f"{sentence} {self.making.remark}.")


def _refused(rule: str) -> Finding:
    sentence = (
        f"is refused to you by the rule {rule}, as the roster stands and with nothing but your fixed work."
    )
    return Finding("refused", f"the rule {rule}, as the roster stands", sentence)
