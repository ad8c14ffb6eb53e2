"""Divides a trip into duties: by their numbers, reports and releases, and else by the gaps between rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rosterx._reading.pairings.activities import ABOARD
from rosterx._reading.pairings.pieces import Pieces, edges_of, parted
from rosterx._reading.pairings.schedule import Rows, Schedule
from rosterx._reading.pairings.stray_columns import duty_numbers
from rosterx._reading.values.placing import Timing
from rosterx._reading.values.stamps import Ints

_LONGEST_DUTY = 20 * 60
_USUAL_LEAD = 4 * 60
# A report that seems to come longer before its departure is rather a little after it.
_LONGEST_LEAD = 12 * 60


class Stretch(NamedTuple):
    """The rows of one duty."""

    rows: Rows
    report: int
    release: int


@dataclass(frozen=True)
class Trips:
    """Each as its duties."""

    duties: Pieces
    first_duty: Ints
    """Of each trip, and the end of the last."""
    reports: Ints
    releases: Ints
    """By duty."""

    def __len__(self) -> int:
        return len(self.first_duty) - 1

    @cached_property
    def stretches(self) -> list[tuple[Stretch, ...]]:
        rows = parted(self.duties.rows.tolist(), self.duties.edges)
        return list(
            parted(map(Stretch, rows, self.reports.tolist(), self.releases.tolist()), self.first_duty)
        )


NO_TRIPS = Trips(Pieces.of([]), *(np.zeros(count, dtype=np.int64) for count in (1, 0, 0)))


class Divider:
    def __init__(self, schedule: Schedule, trips: Sequence[Rows]) -> None:
        self.schedule = schedule
        self.numbers = duty_numbers(schedule.written.table, trips)
        self.stated: dict[str, Timing] = {
            name: schedule.timings[name] for name in ("start", "end") if name in schedule.timings
        }
        self.of_trips = bool(self.stated) and self._are_of_trips(trips)
        """Whether a report and a release are those of a whole trip, on whichever rows they stand."""

    def divide(self, trips: Sequence[Rows]) -> Trips:
        if not trips:
            return NO_TRIPS
        schedule, whole = self.schedule, Pieces.of(trips)
        begins, ends = schedule.spans.take(whole.rows, 1)
        if self.numbers or (self.stated and not self.of_trips):
            cut = self._by_reports if self.stated and not self.of_trips else self._by_gaps
            edges = edges_of(np.array([len(part) for rows in trips for part in cut(rows)]))
        else:
            is_edge = np.concatenate([[True], begins[1:] - ends[:-1] >= schedule.rest_minutes, [True]])
            is_edge[whole.edges] = True
            edges = np.flatnonzero(is_edge)
        figures = schedule.written.table.reading.figures
        aboard = whole.column(map(ABOARD.__contains__, schedule.written.activities))
        reports = np.minimum.reduceat(begins - figures.report_minutes * aboard, edges[:-1])
        releases = np.maximum.reduceat(ends + figures.release_minutes * aboard, edges[:-1])
        found = Trips(Pieces(whole.rows, edges), edges.searchsorted(whole.edges), reports, releases)
        if self.stated:
            stated = [
                each for pair in zip(trips, found.stretches, strict=True) for each in self._stated(*pair)
            ]
            reports, releases = np.array(stated, dtype=np.int64).T
        # A duty that would end after the next one's report ends there, but not before its last row does.
        later = np.setdiff1d(
            1 + np.flatnonzero(releases[:-1] > reports[1:]), found.first_duty, assume_unique=True
        )
        reports[later] = releases[later - 1] = np.maximum(reports[later], ends[edges[later] - 1])
        return replace(found, reports=reports, releases=releases)

    def _stated(self, rows: Rows, usual: Sequence[Stretch]) -> Iterator[tuple[int, int]]:
        """The report and release of each duty of a trip."""
        released = None
        for duty in usual:
            part, report, release = duty
            # The usual minutes give way to a release that is stated.
            report = min(max(report, released or report), self.schedule.begins[part[0]])
            stating, released = rows if self.of_trips else part, None
            if not self.of_trips or duty is usual[0]:
                report = self._given("start", stating, part[0]) or report
            if not self.of_trips or duty is usual[-1]:
                released = self._given("end", stating, part[-1])
            yield report, released or release

    def _by_gaps(self, rows: Rows) -> list[list[int]]:
        begins, ends, rest = self.schedule.begins, self.schedule.ends, self.schedule.rest_minutes
        parts, numbers = [[rows[0]]], self.numbers
        for before, row in pairwise(rows):
            is_parted = begins[row] - ends[before] >= rest
            if numbers:
                is_too_long = ends[row] - begins[parts[-1][0]] > _LONGEST_DUTY
                is_parted = numbers[row] != numbers[before] or (is_parted and is_too_long)
            if is_parted:
                parts.append([row])
            else:
                parts[-1].append(row)
        return parts

    def _by_reports(self, rows: Rows) -> list[list[int]]:
        cuts = [at for at in range(1, len(rows)) if self._is_parted(rows[at - 1], rows[at])]
        parts = []
        for first, last in pairwise([0, *cuts, len(rows)]):
            between = rows[first:last]
            by_gaps = self._by_gaps(between)
            if len(by_gaps) > 1 and not self.numbers and self._encloses(between, by_gaps):
                self.schedule.notes.append(
                    f"{self.schedule.written.table.name}: a gap of --duty-gap-hours or more, between a "
                    "report and its release, is taken as part of the duty."
                )
                by_gaps = [list(between)]
            parts += by_gaps
        return parts

    def _is_parted(self, before: int, after: int) -> bool:
        """Whether a report or a release lies between two rows."""
        landed, leaves = self.schedule.ends[before], self.schedule.begins[after]
        rests = leaves - landed >= self.schedule.rest_minutes
        for name, timing in self.stated.items():
            row, whens = after if name == "start" else before, timing.times.whens
            is_new = whens[row] and (rests or whens[before] != whens[after])
            if is_new and landed <= self._instant(name, row, row) <= leaves:
                return True
        return False

    def _encloses(self, rows: Rows, by_gaps: Sequence[Rows]) -> bool:
        """Whether a report and a release make one duty of rows that have a long gap."""
        if self.schedule.ends[rows[-1]] - self.schedule.begins[rows[0]] > _LONGEST_DUTY:
            return False
        first, last = (
            {name for name in self.stated if self._stating(name, part)} for part in (by_gaps[0], by_gaps[-1])
        )
        return "start" in last or "end" in first or ("start" in first and "end" in last)

    def _are_of_trips(self, trips: Sequence[Rows]) -> bool:
        """No trip has two of either, and in one of several days they stand where they fit no duty."""
        for name, timing in self.stated.items():
            if any(len({timing.times.whens[row] for row in self._stating(name, rows)}) > 1 for rows in trips):
                return False
        begins, ends = self.schedule.begins, self.schedule.ends
        for rows in trips:
            parts = self._by_gaps(rows)
            if len(parts) > 1 and ends[rows[-1]] - begins[rows[0]] > _LONGEST_DUTY:
                for part in parts:
                    for name, edge in (("start", part[0]), ("end", part[-1])):
                        stating = self._stating(name, part) if name in self.stated else ()
                        if stating and self._lead(name, stating[0], edge) > _USUAL_LEAD:
                            return True
        return False

    def _given(self, name: str, rows: Rows, edge: int) -> int | None:
        """The report before the row `edge`, or the release after it, which may stand on any of `rows`."""
        if name not in self.stated or not (stating := self._stating(name, rows)):
            return None
        timing, table = self.stated[name], self.schedule.written.table
        row = stating[0]
        for other in stating:
            if timing.times.whens[other] != timing.times.whens[row]:
                said = f"'{table.peek(timing.times.column)[row]}' in row {table.row_numbers[row]}"
                timing.object(
                    other, f"differs from {said}, though by their times the two rows are of one duty"
                )
                return None
        lead = self._lead(name, row, edge)
        if not 0 <= lead <= _LONGEST_LEAD:
            other_name = "departure" if name == "start" else "arrival"
            time = table.peek(self.schedule.timings[other_name].times.column)[edge]
            where = "before the duty's first" if name == "start" else "after the duty's last"
            option = "--report-minutes" if name == "start" else "--release-minutes"
            timing.object(
                row,
                f"is not within {_LONGEST_LEAD // 60} hours {where} {other_name}, '{time}'. If the column "
                f"holds lengths of time, give {option} and --columns {timing.times.column}=",
            )
            return None
        return timing.fix(row, self._day(name, row, edge), edge)

    def _stating(self, name: str, rows: Rows) -> list[int]:
        whens = self.stated[name].times.whens
        return [row for row in rows if whens[row]]

    def _lead(self, name: str, row: int, edge: int) -> int:
        instant = self._instant(name, row, edge)
        return self.schedule.begins[edge] - instant if name == "start" else instant - self.schedule.ends[edge]

    def _instant(self, name: str, row: int, edge: int) -> int:
        return self.stated[name].on(row, self._day(name, row, edge), edge)

    def _day(self, name: str, row: int, edge: int) -> int:
        """An undated report is the last such time before the row, and a release the first after it."""
        timing = self.stated[name]
        when = timing.times.whens[row]
        if when and when.day:
            return when.day
        if name == "start":
            return timing.first_day_from(row, self.schedule.begins[edge] + 1, edge) - 1
        return timing.first_day_from(row, self.schedule.ends[edge], edge)
