"""A reason for each request."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from rosterx._base.aside import aside
from rosterx._base.garbage import without_garbage_collection
from rosterx._checking.reasons.case import Case, Making
from rosterx._checking.reasons.claims import Claims
from rosterx._checking.reasons.columns import numbers_in
from rosterx._checking.reasons.facts import Facts
from rosterx._checking.reasons.findings import PROOFS, Finding, summed_up
from rosterx._checking.reasons.grants import grants_of
from rosterx._checking.reasons.needs import Needs
from rosterx._checking.reasons.offer import Offers
from rosterx._checking.reasons.unwanted import Unwanted
from rosterx._checking.reasons.wanted import GONE, Wanted
from rosterx._checking.reasons.wording import listed
from rosterx._checking.two_cores import is_work_for_two
from rosterx._model.audit import Audit
from rosterx._model.instance import Member
from rosterx._model.reason import Grant, Reason
from rosterx._model.requests import Request
from rosterx._model.result import Result

_TOLD_SINGLY = 2
_MEMBERS_AT_ONCE = 200
_OWN_SHARE = 0.55
"""Of the members. A second process has its answers to send too."""
_TRIALS = 10_000
"""About how many pairings, and juniors, the rules are asked about. Each request gets one at least."""

Told = tuple[Sequence[str], str]
"""The causes, and the reason."""


@without_garbage_collection()
def reasons_of(audit: Audit, result: Result | None = None) -> tuple[Reason, ...]:
    """In the order of the instance's requests. `result` tells how the roster was made, if that is known."""
    instance = audit.instance
    if not instance.requests:
        return ()
    office = _Office(audit, Making.of(result) if result else Making())
    # Those of one base and rank draw on the same tables.
    crew = [each for alike in office.offers.crews.values() for each in alike if each.id in office.numbers]
    own, shared = round(len(crew) * _OWN_SHARE), is_work_for_two(instance, result.workers if result else 1)
    with aside(partial(office.reasons_for, crew[own:]), shared) as others:
        reasons = office.reasons_for(crew[:own]) | others()
    return tuple(map(reasons.__getitem__, range(len(instance.requests))))


class _Office:
    def __init__(self, audit: Audit, making: Making) -> None:
        self.requests, self.making = audit.instance.requests, making
        self.numbers = defaultdict(list)
        for number, request in enumerate(self.requests):
            self.numbers[request.crew].append(number)
        flying = sum(each.wish == "fly" for each in self.requests)
        self.depths = [max(_TRIALS // max(each, 1), 1) for each in (flying, len(self.requests) - flying)]
        self.offers, self.times, self.grants = (
            Offers(Facts(audit)),
            audit.awards.times,
            list(grants_of(audit)),
        )
        self.needs = Needs(self.offers)
        self.claims = Claims(self.offers, making.tolerance) if making.by_seniority else None

    def reasons_for(self, crew: Sequence[Member]) -> dict[int, Reason]:
        """By the number of the request."""
        requests, reasons = self.requests, {}
        for first in range(0, len(crew), _MEMBERS_AT_ONCE):
            tellers: dict[int, _Teller] = {}
            for member in crew[first : first + _MEMBERS_AT_ONCE]:
                tellers |= dict.fromkeys(self.numbers[member.id], self._teller(member))
            # Wishes of one kind go through the same code and tables, which stay in the processor's cache.
            for each in sorted(tellers, key=lambda number: requests[number].wish):
                reasons[each] = tellers[each].reason(requests[each], self.times[each], self.grants[each])
        return reasons

    def _teller(self, member: Member) -> "_Teller":
        wishes = [(self.requests[each], self.times[each]) for each in self.numbers[member.id]]
        case, (pairings, juniors) = Case(member, wishes, self.offers, self.claims), self.depths
        return _Teller(
            case, Wanted(case, self.making, pairings), Unwanted(case, self.making, self.needs, juniors)
        )


class _Teller:
    def __init__(self, case: Case, wanted: Wanted, unwanted: Unwanted) -> None:
        self.case, self.wanted, self.unwanted = case, wanted, unwanted
        self.facts, self.matcher = case.facts, case.facts.wishes.matcher
        self.gives_examples = len(case.facts.instance.requests) <= _TRIALS

    def reason(self, request: Request, times: int, grant: Grant) -> Reason:
        wish = self.facts.wording.wish(request)
        if request.wish == "fly":
            causes, text = self._fly(request, times, grant)
        else:
            causes, text = self._off(request, times) if request.wish == "off" else self._avoid(request, times)
        cause = "" if not causes else causes[0] if causes.count(causes[0]) == len(causes) else "several"
        points = times * request.points * (-1 if request.wish == "avoid" else 1) + 0.0
        impossible = grant != "granted" and bool(causes) and PROOFS.issuperset(causes)
        text = text.replace(f"your wish “{wish}”", "this same wish") if times else text
        return Reason(request.crew, wish, grant, times, points, cause, impossible, text)

    def _nothing(self, request: Request) -> Told:
        dates, days = request.conditions.dates, self.facts.instance.days
        if dates and not any(0 <= day < self.matcher.horizon for day in dates):
            return ["outside"], f"It lies outside the period, {self.facts.wording.days(range(days))}."
        return ["no-match"], f"No {'day of the period' if request.wish == 'off' else 'pairing'} matches it."

    def _off(self, request: Request, times: int) -> Told:
        if not (spans := self.matcher.spans(request.conditions)):
            return self._nothing(request)
        if times == len(spans):
            beyond = not request.conditions.weekdays and len(spans[0]) < len(set(request.conditions.dates))
            return (), "You have the time off" + ", as far as it lies in the period" * beyond + "."
        findings: list[Finding] = []
        for days in spans:
            if finding := self.unwanted.of_days(request, days, self._examines(findings, len(spans) - times)):
                findings.append(finding)
        lead = f"You have {times or 'none'} of the {len(spans)} days off. " * (len(spans) > 1)
        return _told(lead, findings, "day")

    def _avoid(self, request: Request, times: int) -> Told:
        if not len(self.matcher.pairings(request.conditions)):
            return self._nothing(request)
        if not times:
            return (), "You have no such pairing."
        findings: list[Finding] = []
        for place in self.case.flown(request):
            findings.append(self.unwanted.of_pairing(request, place, self._examines(findings, times)))
        return _told(f"You have {times} such pairings. " * (times > _TOLD_SINGLY), findings, "pairing")

    def _examines(self, findings: Sequence[Finding], count: int) -> bool:
        """A summary has room for one account of what stops a handover."""
        return count <= _TOLD_SINGLY or (
            self.gives_examples and all(each.cause != "junior" for each in findings)
        )

    def _fly(self, request: Request, times: int, grant: Grant) -> Told:
        offer = self.case.offer
        if grant == "granted":
            ids = [self.facts.pairings[each].id for each in self.case.flown(request)]
            return (), f"You have pairing{'s' * (times > 1)} {listed(ids)}."
        if not (count := (matching := offer.columns.matching(request.conditions)).bit_count()):
            return self._elsewhere(request)
        lead = f"You have {times or 'none'} of the {count:,} pairings that match. " if count > 1 else ""
        if count - times <= _TOLD_SINGLY:
            return self._few(request, list(numbers_in(matching)), lead)
        counts, example = self.wanted.counts(request, matching)
        text = lead + summed_up(counts, "pairing")
        if self.gives_examples and example is not None and (finding := self.wanted.finding(request, example)):
            text += f" For example, pairing {offer.columns.pairings[example].id} {finding.sentence}"
        return [finding.cause for finding, _ in counts], text

    def _few(self, request: Request, numbers: list[int], lead: str) -> Told:
        """Those that simply went to others share a sentence."""
        causes, ids = [], defaultdict(list)
        for number in numbers:
            if finding := self.wanted.finding(request, number):
                causes.append(finding.cause)
                apart = None if finding.sentence.startswith(GONE) else number
                ids[finding.sentence, apart].append(self.case.offer.columns.pairings[number].id)
        return causes, lead + " ".join(
            f"Pairing{'s' * (len(each) > 1)} {listed(each)} {sentence}" for (sentence, _), each in ids.items()
        )

    def _elsewhere(self, request: Request) -> Told:
        """No pairing of their base and rank matches."""
        if not len(places := self.matcher.pairings(request.conditions)):
            return self._nothing(request)
        member = self.case.member
        if member.base and {member.base, ""}.isdisjoint(self.facts.pairings[each].base for each in places):
            return ["base"], f"Only pairings of another base match it, and yours is {member.base}."
        return ["rank"], f"No matching pairing{' of your base' * bool(member.base)} has a seat for your rank."


def _told(lead: str, findings: Sequence[Finding], noun: str) -> Told:
    causes = [each.cause for each in findings]
    if len(findings) <= _TOLD_SINGLY:
        return causes, lead + " ".join(each.sentence for each in findings)
    examples = [
        f" For example: {each.sentence}" for each in findings if each.cause == "junior" and each.sentence
    ]
    return causes, lead + summed_up([(each, 1) for each in findings], noun) + "".join(examples[:1])
