"""Why seats stay open, and how many must."""

import heapq
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rosterx._checker import Audit, line_breaches
from rosterx._components import Rule, is_built_in, overrides
from rosterx._engine.parts import Part, Seat, free_from, rest_after, seats_of
from rosterx._engine.probe import Probe
from rosterx._engine.struct import Ints
from rosterx._engine.walk import line_rules
from rosterx._model import MINUTES_PER_DAY, Instance, Member, Pairing
from rosterx._result import OpenSeat

_MEMBERS_ASKED = 4
"""How many free members are tried to name the rules that keep a seat open."""


@dataclass
class _Peak:
    """Seats that only certain crew can fill, against those crew, at each moment that one reports."""

    moments: Ints
    demand: Ints
    supply: Ints
    spans: list[tuple[int, int]]
    with_rest: bool

    @cached_property
    def unexplained(self) -> Ints:
        """The shortfall not yet given as the reason for an open seat."""
        return self.demand - self.supply

    def least_open(self) -> int:
        """Whenever too many are away, give up the one that returns last: no choice gives up fewer."""
        spans, given_up, next_span = sorted(self.spans), 0, 0
        latest_first: list[int] = []
        returning: list[int] = []
        dropped: defaultdict[int, int] = defaultdict(int)
        away = 0
        for moment, supply in zip(self.moments.tolist(), self.supply.tolist(), strict=True):
            while next_span < len(spans) and spans[next_span][0] <= moment:
                heapq.heappush(latest_first, -spans[next_span][1])
                heapq.heappush(returning, spans[next_span][1])
                away, next_span = away + 1, next_span + 1
            while returning and returning[0] <= moment:
                end = heapq.heappop(returning)
                away -= not dropped[end]
                dropped[end] = max(dropped[end] - 1, 0)
            while away > supply:
                dropped[-heapq.heappop(latest_first)] += 1
                away, given_up = away - 1, given_up + 1
        return given_up


class Cover:
    def __init__(self, instance: Instance, frozen_before: int) -> None:
        self.instance, self.frozen_before = instance, frozen_before
        self._admitted: dict[Hashable, list[Member]] = {}
        self._hopeless: dict[tuple[str, str], str | None] = {}
        self._peaks: dict[Hashable, list[_Peak]] = {}

    @cached_property
    def _probes(self) -> list[Probe]:
        silent = [rule for rule in line_rules(self.instance.rules) if not overrides(rule, Rule, "breaches")]
        return [Probe(self.instance, rule) for rule in silent]

    @cached_property
    def _seats_by_demands(self) -> Mapping[Hashable, Sequence[Seat]]:
        seats = defaultdict(list)
        for seat in seats_of(self.instance):
            seats[seat.demands].append(seat)
        return seats

    def admitted(self, seat: Seat) -> Sequence[Member]:
        if seat.demands not in self._admitted:
            self._admitted[seat.demands] = [member for member in self.instance.crew if seat.admits(member)]
        return self._admitted[seat.demands]

    def _obstacle(self, member: Member, line: Sequence[Pairing]) -> str | None:
        """The first condition or rule that the line breaks."""
        breach = next(line_breaches(self.instance, member, line), None)
        return (
            breach.rule
            if breach
            else next((p.rule.label for p in self._probes if not p.allows(member, line)), None)
        )

    def hopeless(self, seat: Seat) -> str | None:
        """Why nobody could take the seat even with nothing else to fly, if that is so."""
        key = seat.pairing.id, seat.rank
        if key not in self._hopeless:
            self._hopeless[key] = self._why_hopeless(seat)
        return self._hopeless[key]

    def _why_hopeless(self, seat: Seat) -> str | None:
        pairing, admitted = seat.pairing, self.admitted(seat)
        if not admitted:
            who = f"of rank {seat.rank} " if seat.rank else ""
            where = f"at base {pairing.base} " if pairing.base else ""
            qualified = ", ".join(sorted(pairing.qualifications))
            return f"nobody {who}{where}is " + (
                f"qualified for {qualified}" if qualified else "on the crew list"
            )
        fresh = replace(admitted[0], leave=(), history=())
        for rule in self.instance.rules:
            if is_built_in(rule) and (breach := next(iter(rule.breaches(fresh, [pairing])), None)):
                return f"by itself it breaks {breach.rule}, with {breach.message}"
        obstacles: dict[str, None] = {}
        for member in admitted:
            resting = pairing.start < free_from(self.instance, member)
            if not (obstacle := "rest after their history" if resting else self._obstacle(member, [pairing])):
                return None
            obstacles[obstacle] = None
        return f"all {len(admitted)} suitable crew are kept from it by {' or '.join(obstacles)}"

    def peaks(self, seat: Seat) -> list[_Peak]:
        if seat.demands not in self._peaks:
            crew = self.admitted(seat)
            ids = {member.id for member in crew}
            rivals = [
                each.pairing
                for seats in self._seats_by_demands.values()
                if (theirs := self.admitted(seats[0])) and all(member.id in ids for member in theirs)
                for each in seats
                if not self._hopeless.get((each.pairing.id, each.rank))
            ]
            self._peaks[seat.demands] = [self._peak(rivals, crew, with_rest) for with_rest in (False, True)]
        return self._peaks[seat.demands]

    def _span(self, pairing: Pairing, with_rest: bool) -> tuple[int, int]:
        return pairing.start, pairing.end + (rest_after(self.instance, pairing) if with_rest else 0)

    def _peak(self, pairings: Sequence[Pairing], crew: Sequence[Member], with_rest: bool) -> _Peak:
        spans = [self._span(pairing, with_rest) for pairing in pairings]
        # Rest may fall on leave, so leave lessens the supply only when rest is left out.
        days_away = (
            [] if with_rest else [day for member in crew for day in _leave_days(member, self.instance)]
        )
        leave = [(day * MINUTES_PER_DAY, (day + 1) * MINUTES_PER_DAY) for day in days_away]
        moments = np.unique([start for start, _ in (*spans, *leave)])
        return _Peak(
            moments, _covering(spans, moments), len(crew) - _covering(leave, moments), spans, with_rest
        )

    def least_open(self, part: Part, open_seats: Iterable[int]) -> tuple[list[int], int]:
        """Which of the open seats are hopeless, and how many of the part's must be open in any roster."""
        seats = {seat: part.seats[seat] for seat in open_seats}
        hopeless = [number for number, seat in seats.items() if self.hopeless(seat)]
        hopeful = {seat.demands: seat for seat in seats.values() if not self.hopeless(seat)}
        crowded_out = max(
            (peak.least_open() for seat in hopeful.values() for peak in self.peaks(seat)), default=0
        )
        return hopeless, len(hopeless) + crowded_out

    def explain(self, audit: Audit, searched: bool) -> Iterator[OpenSeat]:
        """A reason for each open seat. `searched` says that nobody can take one as the roster stands."""
        pairings = self.instance.pairing_by_id
        seats = [
            Seat(pairings[each.pairing], each.rank)
            for each in audit.missing
            for _ in range(each.needed - len(each.crew))
        ]
        proofs = [self._proof(seat) if searched else None for seat in seats]
        lines = _Lines(self.instance, audit)
        for seat, proof in zip(seats, proofs, strict=True):
            if not searched:
                reason = "Not found: the search was interrupted."
            elif proof := proof or self._crowded(seat):
                reason = f"Impossible: {proof}."
            else:
                reason = f"Not found, though not proven impossible: {self._in_the_way(seat, lines)}."
            yield OpenSeat(pairing=seat.pairing.id, rank=seat.rank, reason=reason, proven=bool(proof))

    def _proof(self, seat: Seat) -> str | None:
        frozen = seat.pairing.start < self.frozen_before
        return self.hopeless(seat) or (
            "it reports in the frozen days, and was open there" if frozen else None
        )

    def _crowded(self, seat: Seat) -> str | None:
        for peak in self.peaks(seat):
            first, last = np.searchsorted(peak.moments, self._span(seat.pairing, peak.with_rest))
            at = first + int(np.argmax(peak.unexplained[first:last]))
            if peak.unexplained[at] > 0:
                for each in self.peaks(seat):
                    low, high = np.searchsorted(each.moments, self._span(seat.pairing, each.with_rest))
                    each.unexplained[low:high] -= 1
                doing = (
                    "away or in rest"
                    if peak.with_rest and rest_after(self.instance, seat.pairing)
                    else "away"
                )
                return (
                    f"at {self.instance.time_label(int(peak.moments[at]))} the pairings {doing} need "
                    f"{peak.demand[at]} crew{_pool_words(seat)} and there are {peak.supply[at]}"
                    f"{' not on leave' if peak.supply[at] < len(self.admitted(seat)) else ''}"
                )
        return None

    def _in_the_way(self, seat: Seat, lines: "_Lines") -> str:
        admitted, pairing = self.admitted(seat), seat.pairing
        busy = lines.busy(*self._span(pairing, with_rest=True))
        free = [member for member in admitted if member.id not in busy]
        text = f"of {len(admitted)} suitable crew{_pool_words(seat)}, {len(admitted) - len(free)} fly, rest or have leave then"
        asked = [
            self._obstacle(
                member, sorted([*lines.audit.lines[member.id], pairing], key=lambda each: each.start)
            )
            for member in free[:_MEMBERS_ASKED]
        ]
        rules = ", ".join(dict.fromkeys(filter(None, asked))) or "rest"
        return f"{text}, and {len(free)} would break a rule ({rules})" if free else text


class _Lines:
    """Finds who is taken up during a span of time."""

    def __init__(self, instance: Instance, audit: Audit) -> None:
        self.instance, self.audit = instance, audit

    @cached_property
    def _spans(self) -> tuple[np.ndarray, ...]:
        instance = self.instance
        rows = [
            (p.start, p.end + rest_after(instance, p), crew)
            for crew, line in self.audit.lines.items()
            for p in line
        ]
        rows += [
            (a * MINUTES_PER_DAY, (b + 1) * MINUTES_PER_DAY, m.id) for m in instance.crew for a, b in m.leave
        ]
        starts, ends, crew = ([row[column] for row in rows] for column in range(3))
        return np.array(starts, dtype=np.int64), np.array(ends, dtype=np.int64), np.array(crew, dtype=object)

    def busy(self, start: int, end: int) -> set[str]:
        starts, ends, crew = self._spans
        return set(crew[(starts < end) & (start < ends)])


def _covering(spans: Sequence[tuple[int, int]], moments: Ints) -> Ints:
    starts, ends = np.sort(np.reshape(spans, (-1, 2)), axis=0).T
    return np.searchsorted(starts, moments, "right") - np.searchsorted(ends, moments, "right")


def _leave_days(member: Member, instance: Instance) -> set[int]:
    return {day for first, last in member.leave for day in range(max(first, 0), min(last + 1, instance.days))}


def _pool_words(seat: Seat) -> str:
    return (f" of rank {seat.rank}" if seat.rank else "") + (
        f" at base {seat.pairing.base}" if seat.pairing.base else ""
    )
