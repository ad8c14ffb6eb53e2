"""Tells apart the trips that share a number. A trip may pass through its base, and may rest there."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise

import numpy as np

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.limits import MAX_PAIRING_DAYS
from rosterx._reading.pairings.activities import ABOARD
from rosterx._reading.pairings.pieces import Pieces
from rosterx._reading.pairings.schedule import Rows, Schedule, cut

_DOUBTFUL_STAY = MINUTES_PER_DAY
# No pairing leaves its crew at home for so long.
_LONGEST_STAY = 2 * MINUTES_PER_DAY
# Rows that name no airport and no flight are alike by chance, unless they are this far apart.
_LONGEST_BARE_LAYOVER = 3 * MINUTES_PER_DAY


class Repeats:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.flights = schedule, schedule.flights
        self.doubtful: list[int] = []
        """The first row of each trip that was kept whole, and may be several."""

    def plainly_whole(self, groups: Sequence[Rows]) -> list[bool]:
        """For each, whether its rows as they stand are one sound trip. Most are, and need no closer look."""
        schedule, pieces = self.schedule, Pieces.of(groups)
        if schedule.days.numbers or not groups:
            return [False] * len(groups)
        begins, ends = schedule.spans.take(pieces.rows, 1)
        origins, destinations = (
            np.array(codes, dtype=object)[pieces.rows] for codes in (schedule.origins, schedule.destinations)
        )
        gaps = begins - np.roll(ends, 1)
        odd = (gaps < 0) | (gaps >= _DOUBTFUL_STAY) | (origins != np.roll(destinations, 1))
        firsts, lasts = pieces.edges[:-1], pieces.edges[1:] - 1
        odd[firsts] = ends[lasts] - begins[firsts] > MAX_PAIRING_DAYS * MINUTES_PER_DAY
        # Flights whose hashes happen to agree only get the closer look.
        flights = np.sort(pieces.owners << 32 | pieces.column(map(hash, self.flights)) & 0xFFFFFFFF)
        odd[1:] |= flights[1:] == flights[:-1]
        whole: list[bool] = (pieces.counts(odd) == 0).tolist()
        return whole

    def trips(self, rows: Rows) -> list[list[int]]:
        """Those of one number, each in time order. Every row is in exactly one."""
        schedule = self.schedule
        by_time = schedule.in_time_order(rows)
        begins, ends = schedule.begins, schedule.ends
        repeats = len(set(map(self.flights.__getitem__, rows))) < len(rows)
        repeats = repeats and len(set(map(schedule.marks.__getitem__, rows))) < len(rows)
        if not (repeats or schedule.days.numbers):
            pauses = [(a, b) for a, b in pairwise(by_time) if begins[b] - ends[a] >= _DOUBTFUL_STAY]
            if not pauses or self._only_lies_over(by_time, pauses):
                return [by_time]
        sound = schedule.is_sound(by_time)
        if sound and self._is_said_whole(by_time):
            return [by_time]
        ways: list[Callable[[Rows], Sequence[Rows]]] = [self._by_day_number, self._by_first_leg, self._dealt]
        ways.insert(1 if sound else len(ways), self._by_stays)
        for way in ways:
            if len(pieces := way(by_time if sound else rows)) > 1 and self._are_trips(pieces, sound):
                return sorted(
                    (trip for piece in pieces for trip in self.trips(piece)), key=lambda t: begins[t[0]]
                )
        if sound and any(self._may_part(by_time[0], a, b) for a, b in pairwise(by_time)):
            self.doubtful.append(by_time[0])
        return [by_time]

    def _only_lies_over(self, rows: Rows, pauses: Sequence[tuple[int, int]]) -> bool:
        """Whether it pauses only away from where it began, and no two of its rows can be alike."""
        first, activities = rows[0], self.schedule.written.activities
        return (
            bool(self.schedule.origins[first])
            and not any(self._stay(first, before, after) for before, after in pauses)
            and all(self.flights[row] and activities[row] in ABOARD for row in rows)
        )

    def _are_trips(self, pieces: Sequence[Rows], sound: bool) -> bool:
        schedule = self.schedule
        trips = [schedule.in_time_order(piece) for piece in pieces]
        if len({schedule.begin_days[trip[0]] for trip in trips}) < len(trips):
            return False
        return not sound or (
            all(schedule.joins(trip[-1], trip[0]) for trip in trips) and not self._cuts_a_duty(trips)
        )

    def _cuts_a_duty(self, trips: Sequence[Rows]) -> bool:
        """One trip may leave just as the last returns, but then they have their layovers alike."""
        layovers = {tuple(self._connect(a, b) for a, b in pairwise(trip)) for trip in trips}
        turns = (self._connect(one[-1], other[0]) for one, other in pairwise(trips))
        return len(layovers) == len(trips) and all(turns)

    def _is_said_whole(self, rows: Rows) -> bool:
        """By a column that numbers its days, or that counts them."""
        days, first = self.schedule.days, self.schedule.begin_days[rows[0]]
        if days.numbers:
            numbers, dates = days.numbers, self.schedule.begin_days
            return len({(numbers[row], self.schedule.marks[row]) for row in rows}) == len(rows) and all(
                numbers[b] > numbers[a]
                or (numbers[b] == numbers[a] and (dates[a] == dates[b] or self._connect(a, b)))
                for a, b in pairwise(rows)
            )
        span = self.schedule.begin_days[rows[-1]] - first + 1
        return any((days.lengths[row] or 0) >= span for row in rows)

    def _by_day_number(self, rows: Rows) -> Sequence[Rows]:
        numbers = self.schedule.days.numbers
        pieces = cut(
            rows,
            lambda a, b: bool(numbers) and numbers[b] == 1 and not (numbers[a] == 1 and self._connect(a, b)),
        )
        return pieces if all(map(self.schedule.is_sound, pieces)) else ()

    def _by_stays(self, rows: Rows) -> Sequence[Rows]:
        rows = self.schedule.in_time_order(rows)
        return cut(rows, lambda a, b: self._stay(rows[0], a, b) >= _LONGEST_STAY)

    def _by_first_leg(self, rows: Rows) -> Sequence[Rows]:
        """Trips that are listed one after another, though they may differ or overlap."""
        pieces = cut(rows, lambda _, b: self.schedule.marks[b] == self.schedule.marks[rows[0]])
        alike = len({tuple(self.schedule.marks[row] for row in piece) for piece in pieces}) < len(pieces)
        apart = alike or not self.schedule.is_sound(rows)
        return pieces if apart and self._are_repeats(pieces) else ()

    def _dealt(self, rows: Rows) -> Sequence[Rows]:
        """Equal trips whose legs are mixed: the second time that a leg is flown, it is the second trip's."""
        seen: Counter[Hashable] = Counter()
        trips = defaultdict(list)
        for row in self.schedule.in_time_order(rows):
            trips[seen[self.schedule.marks[row]]].append(row)
            seen[self.schedule.marks[row]] += 1
        pieces = list(trips.values())
        return pieces if len(set(seen.values())) == 1 and self._are_repeats(pieces) else ()

    def _are_repeats(self, pieces: Sequence[Rows]) -> bool:
        schedule = self.schedule
        if self._is_bare(pieces[0][0]):
            gaps = [
                schedule.begins[after[0]] - schedule.ends[before[-1]] for before, after in pairwise(pieces)
            ]
            if 0 <= max(gaps, default=0) < _LONGEST_BARE_LAYOVER or len(set(map(len, pieces))) > 1:
                return False
        # Where some trips return and others do not, a leg is missing or in the wrong trip.
        returning = {schedule.joins(piece[-1], piece[0]) for piece in pieces}
        return len(returning) == 1 and all(map(schedule.is_sound, pieces))

    def _may_part(self, first: int, before: int, after: int) -> bool:
        gap = self.schedule.begins[after] - self.schedule.ends[before]
        again = self.schedule.marks[after] == self.schedule.marks[first] and gap >= self.schedule.rest_minutes
        if not self.schedule.origins[first]:
            return gap >= _LONGEST_BARE_LAYOVER or (again and not self._is_bare(first))
        return again or self._stay(first, before, after) >= _DOUBTFUL_STAY

    def _stay(self, first: int, before: int, after: int) -> int:
        """The minutes between two rows, if they are spent where the trip began."""
        schedule = self.schedule
        known = schedule.origins[first] and schedule.destinations[before]
        at_home = (
            schedule.joins(before, first)
            if known
            else schedule.written.activities[before] not in ABOARD
            and schedule.written.activities[first] not in ABOARD
        )
        return schedule.begins[after] - schedule.ends[before] if at_home else 0

    def _connect(self, before: int, after: int) -> bool:
        return 0 <= self.schedule.begins[after] - self.schedule.ends[before] < self.schedule.rest_minutes

    def _is_bare(self, row: int) -> bool:
        return (
            not (self.flights[row] or self.schedule.origins[row])
            and self.schedule.written.activities[row] in ABOARD
        )
