"""Puts the rows of a leg table in time, where their dates may be those of a duty or of a pairing."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from operator import lt

import numpy as np

from rosterx._reading.notation.airports import kilometres
from rosterx._reading.pairings.activities import ABOARD
from rosterx._reading.pairings.leg_days import LegDays
from rosterx._reading.pairings.written import Written
from rosterx._reading.values.placing import Conflict, Timing, on_one_footing

# Crew are driven between airports as near as those of one city, and no row says so.
_ONE_CITY_KM = 150

Rows = Sequence[int]


@dataclass
class Schedule:
    """One way to read the table's times: on one clock, or each local to its airport."""

    written: Written
    days: LegDays
    local: bool
    conflicts: list[Conflict] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        table = self.written.table
        self.timings: dict[str, Timing] = self.written.timings(self.conflicts, local=self.local)
        self.begins, self.ends, self.begin_days = ([0] * len(table) for _ in range(3))
        self.origins, self.destinations = self.written.airports["from"], self.written.airports["to"]
        self.flights = table.texts("flight")
        self.rest_minutes = table.reading.figures.duty_gap_hours * 60
        """The gap between two rows that ends a duty."""

    @cached_property
    def marks(self) -> list[Hashable]:
        """What two rows have in common if they are the same leg on different dates."""
        columns = self.flights, self.written.times["departure"].whens, self.origins, self.destinations
        # A flight keeps its number when a clock change moves its time.
        return [
            (flight or (when and when.minute) if activity in ABOARD else activity, origin, destination)
            for activity, flight, when, origin, destination in zip(
                self.written.activities, *columns, strict=True
            )
        ]

    def place(self, groups: Sequence[Rows]) -> list[Rows]:
        """The groups whose rows could all be given their times."""
        if self._place_at_once():
            return list(groups)
        if not on_one_footing(list(self.timings.values())):
            return []
        firsts = Counter(self.origins[rows[0]] for rows in groups)
        return [rows for rows in groups if self._place(rows, firsts)]

    @cached_property
    def spans(self) -> np.ndarray:
        """`begins` and `ends`, once the rows are placed."""
        return np.array([np.fromiter(each, np.int64, len(each)) for each in (self.begins, self.ends)])

    def in_time_order(self, rows: Rows) -> list[int]:
        return sorted(rows, key=self.begins.__getitem__)

    def joins(self, before: int, after: int) -> bool:
        """Whether one row begins where the other ends, as far as the table says."""
        here, there = self.destinations[before], self.origins[after]
        if here == there or not here or not there or here.upper() == there.upper():
            return True
        apart = kilometres(self.written.stations.get(here), self.written.stations.get(there))
        return apart is not None and apart <= _ONE_CITY_KM

    def is_sound(self, rows: Rows) -> bool:
        """Whether one member could fly them in this order."""
        return all(self.ends[a] <= self.begins[b] and self.joins(a, b) for a, b in pairwise(rows))

    def _place_at_once(self) -> bool:
        """Where every time has its own date, and all an offset or none, there is nothing to work out."""
        if len(self.timings) > 2:
            return False
        departures, arrivals = self.timings["departure"], self.timings["arrival"]
        (begins, leaving), (ends, landing) = departures.at_once(), arrivals.at_once()
        if not begins or not ends or len(leaving) != len(landing) or not all(map(lt, begins, ends)):
            return False
        self.begins, self.ends = begins, ends
        departures.offsets, arrivals.offsets = dict(enumerate(leaving)), dict(enumerate(landing))
        self.begin_days = [day or 0 for day in self.days.dates]
        return True

    def _place(self, rows: Rows, firsts: Counter[str]) -> bool:
        known = len(self.conflicts)
        if not self._fix(rows, roll=False):
            return False
        if self.days.are_own or not self._steps_back(rows):
            return True
        by_time = self.in_time_order(rows)
        if self._is_shuffled(rows) and self.is_sound(by_time) and self._is_home(by_time[0], rows, firsts):
            return True
        del self.conflicts[known:]
        placed = [self._place_listed(listed, firsts) for listed in self._listed(rows)]
        return all(placed)

    def _listed(self, rows: Rows) -> list[list[int]]:
        """The rows, parted where the first leg comes again on another date: there a new trip may begin."""
        dates, numbers, seen = self.days.dates, self.days.numbers, {self.days.dates[rows[0]]}

        def begins_anew(above: int, row: int) -> bool:
            again = self.marks[row] == self.marks[rows[0]] and dates[row] not in seen
            if again:
                seen.add(dates[row])
            return row not in self.days.undated and (
                again or (bool(numbers) and numbers[row] < numbers[above])
            )

        return cut(rows, begins_anew)

    def _steps_back(self, rows: Rows) -> bool:
        dates = self.days.dates
        return any(dates[a] == dates[b] and self.begins[b] < self.ends[a] for a, b in pairwise(rows))

    def _is_shuffled(self, rows: Rows) -> bool:
        return any((self.days.dates[b] or 0) < (self.days.dates[a] or 0) for a, b in pairwise(rows))

    def _place_listed(self, rows: Rows, firsts: Counter[str]) -> bool:
        """A row that seems to leave before the one above is the next day's, or the rows are in no order."""
        dates, known = self.days.dates, len(self.conflicts)
        if not (whole := self._fix(rows, roll=False)) or not self._steps_back(rows):
            return whole
        by_time, shuffled = self.in_time_order(rows), self._is_shuffled(rows)
        sorted_fits, sorted_home = self.is_sound(by_time), self._is_home(by_time[0], rows, firsts)
        del self.conflicts[known:]
        if not self._fix(rows, roll=True):
            return False
        same_date = [(a, b) for a, b in pairwise(rows) if dates[a] == dates[b]]
        rolled = [(a, b) for a, b in same_date if self.begin_days[b] > self.begin_days[a]]
        fits = all(self.is_sound(pair) for pair in same_date), self._is_home(rows[0], rows, firsts)
        overnight = self.days.are_the_pairings or all(
            self.begins[b] - self.ends[a] < self.rest_minutes for a, b in rolled
        )
        if (sorted_fits, sorted_home) > fits or (shuffled and (sorted_fits or not fits[0])):
            del self.conflicts[known:]
            return self._fix(rows, roll=False)
        if sorted_fits and (True, sorted_home) == fits and not overnight:
            self.timings["departure"].object(
                next(b for a, b in rolled if self.begins[b] - self.ends[a] >= self.rest_minutes),
                "is earlier than the row above, of the same date. If it is a later day's, give it that "
                "date or a column Day. If not, sort the rows by time",
            )
            return False
        if rolled:
            self.notes.append(
                f"{self.written.table.name}: a leg that has the date of the row above, and an earlier "
                "time, is the next day's."
            )
        return True

    def _is_home(self, first: int, rows: Rows, firsts: Counter[str]) -> bool:
        """Whether a pairing may begin with this row: at its base, or else where others begin."""
        airport, base = self.origins[first], next(filter(None, (self.written.bases[row] for row in rows)), "")
        if base in self.written.stations.codes:
            return airport == base
        return firsts[airport] > (airport == self.origins[rows[0]])

    def _fix(self, rows: Rows, *, roll: bool) -> bool:
        departures, arrivals = self.timings["departure"], self.timings["arrival"]
        leaves, lands, dates = departures.times.whens, arrivals.times.whens, self.days.dates
        begins, ends, above, whole = self.begins, self.ends, None, True
        for row in rows:
            leaving, landing, day = leaves[row], lands[row], dates[row]
            if leaving is None or landing is None or day is None:
                whole = False
                continue
            undated = row in self.days.undated
            if above is not None and (undated or (roll and dates[above] == day)) and not leaving.later:
                day = self._next_day(above, row, day)
            begin = begins[row] = departures.fix(row, day)
            self.begin_days[row] = day + leaving.later
            if undated and above is not None and begin - ends[above] >= self.rest_minutes:
                departures.object(row, "has no date, and is not in the duty of the row above")
            flies = self.written.activities[row] in ABOARD
            end = arrivals.end(row, departures, begin, day + leaving.later, dates[row] or day, flies)
            whole = whole and end is not None
            ends[row], above = begin if end is None else end, row
        return whole

    def _next_day(self, above: int, row: int, day: int) -> int:
        """The first on which the row follows the one above. One that leaves during it is left to conflict."""
        earliest = self.ends[above] if self.days.are_the_pairings else self.begins[above]
        return max(day, self.timings["departure"].first_day_from(row, earliest))


def cut(rows: Rows, parts: Callable[[int, int], bool]) -> list[list[int]]:
    """The rows in pieces, parted between each two of which `parts` holds."""
    pieces = [[rows[0]]]
    for before, after in pairwise(rows):
        if parts(before, after):
            pieces.append([])
        pieces[-1].append(after)
    return pieces
