"""Finds the pairing and the member that each entry of a roster means. All that takes a roster asks here."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import product

from rosterx._base.errors import InputError
from rosterx._checking.entries import (
    DAY_NUMBERS,
    Beside,
    Entry,
    When,
    date_label,
    dated_id,
    first_departure,
    local_time,
    members_in,
    number_and_date,
    rank_key,
    ranks_of,
    trip_number,
)
from rosterx._model.instance import Assignment, Instance, Pairing, assignments_of

_FAULTS_SHOWN = 15


def resolved(
    instance: Instance, roster: Iterable[tuple[str, str]], *, earlier: bool = False
) -> list[Assignment]:
    """The roster in the instance's own ids. What names nothing stays as it is; what is in doubt is refused.

    An `earlier` roster was made for another version of the period: its trips may have moved or gone.
    """
    finder = _Finder(instance, earlier)
    pairings, crew = instance.pairing_by_id, instance.member_by_id
    found, ids_of, members_of = list[Assignment](), cache(finder.ids), cache(finder.members)
    for each in roster:
        pairing, member = each
        if not isinstance(each, Entry) and pairing in pairings and member in crew:
            found.append(each if type(each) is Assignment else Assignment(pairing, member))
            continue
        beside = each.beside if isinstance(each, Entry) else Beside(written=pairing)
        members = members_of(member) if isinstance(member, str) else [member]
        found += assignments_of(product(ids_of(beside) if isinstance(pairing, str) else [pairing], members))
        if beside.rank:
            finder.require_rank(beside, members)
    finder.raise_any()
    return found


class _Finder:
    def __init__(self, instance: Instance, earlier: bool) -> None:
        self.instance, self.earlier = instance, earlier
        self.faults: dict[str, None] = {}
        self._trips: defaultdict[str, list[Pairing]] = defaultdict(list)
        self._ranks: set[str] | None = None

    def members(self, cell: str) -> list[str]:
        crew = self.instance.member_by_id
        ids = members_in(cell, crew)
        # The instance's own strings are quicker to look up than equal ones.
        return [crew[each].id for each in ids] if ids and crew.keys() >= {*ids} else [cell]

    def trips(self, number: str) -> list[Pairing]:
        if not self._trips:
            for pairing in sorted(self.instance.pairings, key=lambda each: each.start):
                self._trips[trip_number(pairing.id)].append(pairing)
        return self._trips[number]

    def ids(self, beside: Beside) -> list[str]:
        written, instance = beside.written, self.instance
        number, day = number_and_date(written)
        exact, trips = instance.pairing_by_id.get(written), self.trips(number)
        if not exact and day:
            # The number operated on several dates, and now on one.
            exact = next((each for each in trips if self._day_of(each) == self._ordinal(day)), None)
        if day and not exact:
            return [written]
        trips = [exact] if exact else trips
        if not trips:
            return [written]
        dates = [
            when._replace(days=tuple(map(self._ordinal, when.days)))
            for when in beside.dates
            if instance.start or when.days[0] in DAY_NUMBERS
        ]
        if not dates:
            if len(trips) > 1:
                self._fault(
                    beside,
                    f"operates on {len(trips)} dates. Write its full id, such as {trips[0].id}, "
                    "or give its date in a column headed date",
                )
            return [trips[0].id]
        picked, strays = self._on_dates(trips, dates, beside)
        if strays and not self.earlier and beside.binding:
            own = ", ".join(date_label(self._day_of(each)) for each in trips[:5]) + ", ..." * (len(trips) > 5)
            self._fault(
                beside,
                f"is dated {' or '.join(map(date_label, strays[0].days))} here, and {own} among the "
                "pairings. Mend the date, or see that roster and pairings are of one period",
            )
        if not picked and len(trips) == 1 and beside.once:
            return [trips[0].id]
        gone = (dated_id(number, when.days[0]) for when in strays)
        return list(dict.fromkeys([*(each.id for each in picked), *gone]))

    def _on_dates(
        self, trips: Sequence[Pairing], dates: Sequence[When], beside: Beside
    ) -> tuple[list[Pairing], list[When]]:
        """The trips that begin on these dates, and the dates that are neither those nor a later leg's."""
        picked: list[Pairing] = []
        strays = []
        for when in sorted(dates, key=lambda each: (each.days, each.minute or 0)):
            beginning = self._beginning(trips, when, beside.of_report)
            going_on = any(self._during(each, when) for each in picked)
            if going_on and when.minute is not None:
                beginning = [each for each in beginning if self._minutes_off(each, when) == 0]
            if len(beginning) > 1 and len(when.days) > 1:
                choice = " or ".join(each.id for each in beginning)
                self._fault(beside, f"could be {choice}. Give --date-order dmy or mdy")
            elif len(beginning) > 1 and when.minute is None:
                self._fault(beside, f"operates twice that day. Write its full id, such as {beginning[0].id}")
            if beginning:
                picked.append(min(beginning, key=lambda each: self._minutes_off(each, when)))
            elif not going_on:
                strays.append(when)
        return picked, strays

    def _beginning(self, trips: Sequence[Pairing], when: When, of_report: bool) -> list[Pairing]:
        """Report and first flight may be a date apart. Either will do, if no other trip fits."""
        for by_report in (of_report, not of_report):
            if found := [each for each in trips if self._day_of(each, when.offset, by_report) in when.days]:
                return found
        return []

    def _day_of(self, trip: Pairing, offset: int | None = None, by_report: bool = False) -> int:
        named = None if by_report or offset is not None else number_and_date(trip.id)[1]
        if named:
            return self._ordinal(named)
        return local_time(self.instance, trip, trip.start if by_report else first_departure(trip), offset)[0]

    def _ordinal(self, day: int) -> int:
        start = self.instance.start
        return start.toordinal() + day - 1 if start and day in DAY_NUMBERS else day

    def _minutes_off(self, trip: Pairing, when: When) -> int:
        return abs(
            local_time(self.instance, trip, first_departure(trip), when.offset)[1] - (when.minute or 0)
        )

    def _during(self, trip: Pairing, when: When) -> bool:
        """With a day to spare, since a leg may be dated where it departs."""
        first, last = (
            local_time(self.instance, trip, each, when.offset)[0] for each in (trip.start, trip.end)
        )
        return any(first - 1 <= day <= last + 1 for day in when.days)

    def require_rank(self, beside: Beside, members: Iterable[str]) -> None:
        for member in filter(None, map(self.instance.member_by_id.get, members)):
            if self._ranks is None:
                self._ranks = set(map(rank_key, ranks_of(self.instance)))
            fills = set(map(rank_key, (member.rank, *member.other_ranks)))
            if not self.earlier and member.rank and rank_key(beside.rank) in self._ranks - fills:
                self._fault(beside, f"has {member.id}, whose rank is {member.rank}, under {beside.rank}")

    def _fault(self, beside: Beside, problem: str) -> None:
        subject = f"{beside.where}: pairing" if beside.where else "Pairing"
        self.faults[f"{subject} '{beside.written}' {problem}."] = None

    def raise_any(self) -> None:
        lines = list(self.faults)[:_FAULTS_SHOWN]
        if len(self.faults) > len(lines):
            lines.append(f"... and {len(self.faults) - len(lines):,} more.")
        if len(lines) > 1:
            lines.insert(0, f"{len(self.faults):,} faults in the roster:")
        if lines:
            raise InputError("\n  ".join(lines))
