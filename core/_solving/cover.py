"""Why seats stay open, and how many must."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from rosterx._checking.checker import line_breaches, silent_rules
from rosterx._checking.crews import CrewJudge, crews_of
from rosterx._checking.probe import Probe
from rosterx._engine.parts import Part
from rosterx._engine.seats import Seat, seats_of
from rosterx._model.audit import Audit
from rosterx._model.fairness import leave_days
from rosterx._model.instance import Instance, Member, Pairing
from rosterx._model.result import OpenSeat
from rosterx._model.suitability import standing
from rosterx._plugins.queries import is_built_in
from rosterx._plugins.rest import rests_among
from rosterx._solving.peaks import Peaks, Span

_MEMBERS_ASKED = 4
"""How many free members are tried, to name the rules that keep a seat open."""


class Cover:
    def __init__(self, instance: Instance, frozen_before: int) -> None:
        self.instance, self.frozen_before = instance, frozen_before
        self._admitted: dict[Hashable, tuple[Sequence[Member], frozenset[str]]] = {}
        self._hopeless: dict[tuple[str, str], str | None] = {}
        self._peaks: dict[tuple[frozenset[str], bool], Peaks] = {}

    @cached_property
    def _probes(self) -> list[Probe]:
        return [Probe(self.instance, rule) for rule in silent_rules(self.instance)]

    @cached_property
    def _judge(self) -> CrewJudge:
        return CrewJudge(self.instance)

    @cached_property
    def _seats_by_demands(self) -> Mapping[Hashable, Sequence[Seat]]:
        seats = defaultdict(list)
        for seat in seats_of(self.instance):
            seats[seat.demands].append(seat)
        return seats

    @cached_property
    def _models(self) -> Mapping[Hashable, Member]:
        return {standing(member): member for member in self.instance.crew}

    def _crew_for(self, seat: Seat) -> tuple[Sequence[Member], frozenset[str]]:
        """Those whose base, rank and qualifications fit, and their ids."""
        if seat.demands not in self._admitted:
            admitted = {key for key, model in self._models.items() if seat.admits(model)}
            crew = [member for member in self.instance.crew if standing(member) in admitted]
            self._admitted[seat.demands] = crew, frozenset(member.id for member in crew)
        return self._admitted[seat.demands]

    def _obstacle(self, member: Member, line: Sequence[Pairing]) -> str | None:
        """The first condition or rule that the line breaks."""
        if breach := next(line_breaches(self.instance, member, line), None):
            return breach.rule
        return next((probe.rule.label for probe in self._probes if not probe.allows(member, line)), None)

    def hopeless(self, seat: Seat) -> str | None:
        """Why the seat stays open whatever becomes of the others, if it does."""
        key = seat.pairing.id, seat.rank
        if key not in self._hopeless:
            self._hopeless[key] = self._why_hopeless(seat)
        return self._hopeless[key]

    def _why_hopeless(self, seat: Seat) -> str | None:
        pairing, (crew, _) = seat.pairing, self._crew_for(seat)
        if not crew:
            needs = ", ".join(sorted(pairing.qualifications))
            return f"nobody{_pool_words(seat)} is " + (
                f"qualified for {needs}" if needs else "on the crew list"
            )
        if pairing.first_day < self.frozen_before:
            return "it reports in the frozen days, where the published roster leaves it open"
        obstacles: dict[str, None] = {}
        for member in crew:
            alone = (rule.label for rule, _ in self._judge.faults(pairing, [member]))
            if not (obstacle := self._obstacle(member, [pairing]) or next(alone, None)):
                return None
            obstacles[obstacle] = None
        built_in = replace(self.instance, rules=tuple(filter(is_built_in, self.instance.rules)))
        unencumbered = replace(crew[0], leave=(), history=(), ground_duties=())
        for breach in line_breaches(built_in, unencumbered, [pairing]):
            return f"by itself it breaks {breach.rule}, with {breach.message}"
        return f"all {len(crew)} suitable crew are kept from it by {' or '.join(obstacles)}"

    def _span(self, pairing: Pairing, with_rest: bool) -> Span:
        return pairing.start, pairing.end + (self._rests[pairing.id] if with_rest else 0)

    @cached_property
    def _rests(self) -> Mapping[str, int]:
        instance = self.instance
        return dict(zip(instance.pairing_by_id, rests_among(instance.rules, instance.pairings), strict=True))

    def _peaks_for(self, seat: Seat, with_rest: bool) -> Peaks:
        """Ask only after `hopeless` has seen all open seats, so that those are not counted again here."""
        crew, ids = self._crew_for(seat)
        if (ids, with_rest) not in self._peaks:
            rivals = [
                self._span(each.pairing, with_rest)
                for seats in self._seats_by_demands.values()
                if self._crew_for(seats[0])[1] <= ids and self._crew_for(seats[0])[1]
                for each in seats
                if not self._hopeless.get((each.pairing.id, each.rank))
            ]
            # Rest may fall on leave, so leave lessens the supply only when rest is left out.
            absences = [
                (each.clock.minute(day), each.clock.minute(day + 1))
                for each in (() if with_rest else crew)
                for day in leave_days(each, self.instance.days)
            ]
            self._peaks[ids, with_rest] = Peaks(rivals, len(crew), absences)
        return self._peaks[ids, with_rest]

    def _all_peaks(self, seats: Iterable[Seat]) -> list[Peaks]:
        hopeful = [seat for seat in seats if not self.hopeless(seat)]
        return list({self._peaks_for(seat, with_rest) for seat in hopeful for with_rest in (False, True)})

    def least_open(self, part: Part, open_seats: Sequence[int]) -> tuple[list[int], int]:
        """Which of the open seats are hopeless, and how many of the part's must be open in any roster."""
        hopeless = [seat for seat in open_seats if self.hopeless(part.seats[seat])]
        peaks = self._all_peaks(part.seats[seat] for seat in open_seats)
        return hopeless, len(hopeless) + max((each.least_open for each in peaks), default=0)

    def explain(self, audit: Audit, searched: bool) -> Iterator[OpenSeat]:
        """A reason for each open seat. `searched` says that nobody can take one as the roster stands."""
        seats = [
            Seat.of(self.instance.pairing_by_id[each.pairing], each.rank)
            for each in audit.missing
            for _ in range(each.needed - len(each.crew))
        ]
        self._all_peaks(seats if searched else ())
        commitments = _Commitments(audit, self._rests)
        for seat in seats:
            proof = searched and (self.hopeless(seat) or self._crowded(seat))
            if proof:
                reason = f"Impossible: {proof}."
            elif searched:
                reason = f"Not found, though not proven impossible: {self._in_the_way(seat, commitments)}."
            else:
                reason = "Not found: the search was interrupted."
            yield OpenSeat(pairing=seat.pairing.id, rank=seat.rank, reason=reason, proven=bool(proof))

    def _crowded(self, seat: Seat) -> str | None:
        crew, ids = self._crew_for(seat)
        for with_rest in (False, True):
            peaks = self._peaks_for(seat, with_rest)
            if (at := peaks.shortfall_during(self._span(seat.pairing, with_rest))) is None:
                continue
            for (their_ids, their_rest), each in self._peaks.items():
                if ids & their_ids:
                    each.account_for(self._span(seat.pairing, their_rest))
            moment, timed = int(peaks.moments[at]), seat.pairing.last_duty_minutes is not None
            when = (
                self.instance.time_label(moment, seat.pairing.clock)
                if timed
                else self.instance.day_label(seat.pairing.clock.day(moment))
            )
            doing = "away or in rest" if with_rest and timed else "away"
            need = f"{peaks.demand[at]} crew{_pool_words(seat)}"
            there = f"{'is' if peaks.supply[at] == 1 else 'are'} {peaks.supply[at]}"
            there += " not on leave" if peaks.supply[at] < len(crew) else ""
            return f"the pairings {doing} on {when} need {need}, and there {there}"
        return None

    def _in_the_way(self, seat: Seat, commitments: "_Commitments") -> str:
        (crew, _), pairing = self._crew_for(seat), seat.pairing
        busy = commitments.busy(self._span(pairing, with_rest=True))
        free = [member for member in crew if member.id not in busy]
        suitable = f"{len(crew)} suitable crew{_pool_words(seat)}"
        if not free:
            named = f" ({', '.join(member.id for member in crew)})" if len(crew) <= 2 * _MEMBERS_ASKED else ""
            return f"all {suitable} are flying, resting or on leave then{named}"
        lines = commitments.audit.lines
        kept = defaultdict(list)
        for member in free[:_MEMBERS_ASKED]:
            line = sorted([*lines[member.id], pairing], key=lambda each: each.start)
            aboard = [*commitments.crews.get(pairing.id, ()), member]
            together = (rule.label for rule, _ in self._judge.faults(pairing, aboard))
            kept[self._obstacle(member, line) or next(together, None)].append(member.id)
        rules = "; ".join(f"{', '.join(ids)}: {rule}" for rule, ids in kept.items())
        rules += "; and so on" if len(free) > _MEMBERS_ASKED else ""
        taken = len(crew) - len(free)
        return f"of {suitable}, {taken} are not free then and {len(free)} would break a rule ({rules})"


class _Commitments:
    """Finds who is flying, resting or on leave during a span of time."""

    def __init__(self, audit: Audit, rests: Mapping[str, int]) -> None:
        self.audit, self.rests = audit, rests

    @cached_property
    def crews(self) -> Mapping[str, Sequence[Member]]:
        return crews_of(self.audit.instance, self.audit.assignments)

    @cached_property
    def _columns(self) -> tuple[np.ndarray, ...]:
        instance, lines = self.audit.instance, self.audit.lines.items()
        rows = [(p.start, p.end + self.rests[p.id], crew) for crew, line in lines for p in line]
        for member in instance.crew:
            rows += [(member.clock.minute(a), member.clock.minute(b + 1), member.id) for a, b in member.leave]
        return tuple(
            np.array([row[at] for row in rows], dtype=kind) for at, kind in enumerate((int, int, object))
        )

    def busy(self, span: Span) -> set[str]:
        starts, ends, crew = self._columns
        return set(crew[(starts < span[1]) & (span[0] < ends)])


def _pool_words(seat: Seat) -> str:
    base = f" at base {seat.pairing.base}" if seat.pairing.base else ""
    return f" of rank {seat.rank}{base}" if seat.rank else base
