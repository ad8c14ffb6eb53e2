"""Turns times as they are written into instants: minutes of UTC, or of the table's one clock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Literal, NamedTuple, cast

import numpy as np

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.notation.units import clock_named
from rosterx._reading.tables.table import Table
from rosterx._reading.values.stamps import Ints, Times
from rosterx._reading.values.zones import steady_offset, wall_offsets

# An end that has no date of its own is another day's if that makes a flight shorter than this.
_LONGEST_OVERNIGHT_MINUTES = 20 * 60
_LONGEST_FLIGHT_DAYS = 2

Named = tzinfo | Literal["local"] | None


class Conflict(NamedTuple):
    """A fault under one way to read a table. It is held back, since another way may have none."""

    row: int
    column: str
    problem: str


def refuse(table: Table, conflicts: Sequence[Conflict], cause: str = "") -> None:
    for row, column, problem in dict.fromkeys(conflicts):
        table.fault(row, column, f"{problem}. {cause}" if cause else problem)


def clocks_named(table: Table, times: Mapping[str, Times], shared_date: str | None) -> dict[str, Named]:
    """What the headers say of each time's clock. One that says nothing is on that of the others."""

    def named(column: str | None) -> Named:
        return clock_named(table.heading(column)) if column and column in table.places else None

    own = {name: named(each.column) or named(each.date_column) for name, each in times.items()}
    first, dated = next(iter(times)), named(shared_date)
    usual = next(filter(None, own.values()), dated)
    if shared_date and dated and (own[first] or usual) != dated:
        table.fault(
            0, shared_date, f"is on another clock than the {first}, by their headers. Put both on one"
        )
    return {name: each or usual for name, each in own.items()}


@dataclass
class Timing:
    """A column of times, each in the zone of its row."""

    table: Table
    name: str
    times: Times
    zones: Sequence[tzinfo | None]
    conflicts: list[Conflict]
    offsets: dict[int, int] = field(default_factory=dict)
    """By row, of the times that have been fixed and have one."""

    def at_once(self) -> tuple[list[int], list[int]]:
        """Every row's instant and any offset, or none if a row needs a date or its offset is in doubt."""
        walls, offsets = self.times.walls, None
        if walls is None:
            whens = self.times.whens
            dated = [w.day * MINUTES_PER_DAY + w.minute for w in whens if w and w.day and not w.later]
            if len(dated) < len(whens):
                return [], []
            walls, offsets = np.array(dated, dtype=np.int64), [when and when.offset for when in whens]
        if offsets is None or offsets.count(None) == len(offsets):
            if not any(self.zones):
                return walls.tolist(), []
            offsets = self._zone_offsets(walls)
        elif None in offsets:
            usual = self._zone_offsets(walls)
            offsets = [other if own is None else own for own, other in zip(offsets, usual, strict=True)]
        if None in offsets:
            return [], []
        known = cast(list[int], offsets)
        return (walls - known).tolist(), known

    def _zone_offsets(self, walls: Ints) -> list[int | None]:
        """None where a row has no zone, or its zone's clocks change at that time."""
        # A zone is asked about each day once. Not all zones can be keys, but their ids can.
        _, zone = np.unique(np.fromiter(map(id, self.zones), np.uint64, len(walls)), return_inverse=True)
        days = walls // MINUTES_PER_DAY
        _, firsts, numbers = np.unique(days * len(walls) + zone, return_index=True, return_inverse=True)
        steady = [steady_offset(own, days.item(row)) if (own := self.zones[row]) else None for row in firsts]
        offsets: list[int | None] = list(map(steady.__getitem__, numbers.tolist()))
        for row in np.flatnonzero(np.array([each is None for each in steady], dtype=bool)[numbers]).tolist():
            if own := self.zones[row]:
                before, after = wall_offsets(own, walls.item(row))
                offsets[row] = before if before == after else None
        return offsets

    def on(self, row: int, day: int, zone_row: int | None = None) -> int:
        """The instant that the row's time would be on this day."""
        when = self.times.whens[row]
        assert when is not None
        wall, zone = day * MINUTES_PER_DAY + when.minute, self.zones[row if zone_row is None else zone_row]
        if when.offset is not None:
            return wall - when.offset
        return wall - wall_offsets(zone, wall)[0] if zone else wall

    def fix(self, row: int, day: int, zone_row: int | None = None) -> int:
        """The same, once the day is certain."""
        when = self.times.whens[row]
        assert when is not None
        wall, zone = day * MINUTES_PER_DAY + when.minute, self.zones[row if zone_row is None else zone_row]
        if when.offset is not None:
            offset = when.offset
        elif zone is None:
            return wall
        else:
            offset, after = wall_offsets(zone, wall)
            if offset != after:
                cause = "comes twice" if offset > after else "does not exist"
                self.object(row, f"{cause} in {zone}, whose clocks change then. Write it with its offset")
        self.offsets[row] = offset
        return wall - offset

    def first_day_from(self, row: int, instant: int, zone_row: int | None = None) -> int:
        """The first day on which the row's time is not before that instant."""
        when = self.times.whens[row]
        day = instant // MINUTES_PER_DAY - (when.later if when else 0) - 2
        while self.on(row, day, zone_row) < instant:
            day += 1
        return day

    def day_after(self, row: int, begin: int, day: int, written_day: int) -> int:
        """The day of an end. Its row began at `begin` on `day`, and is dated `written_day`."""
        when = self.times.whens[row]
        assert when is not None
        if when.day is not None:
            return when.day
        # Across the date line a flight may land on the day before it left, or two days after.
        days = (written_day, day) if when.later else range(day - 1, day + 3)
        return next((each for each in days if self.on(row, each) > begin), day)

    def end(
        self, row: int, begins: "Timing", begin: int, day: int, written_day: int, flies: bool
    ) -> int | None:
        """An end that follows its row's beginning."""
        when, end_day = self.times.whens[row], self.day_after(row, begin, day, written_day)
        assert when is not None
        length = self.on(row, end_day) - begin
        if when.day is None and not when.later and end_day != day:
            if flies and length >= _LONGEST_OVERNIGHT_MINUTES:
                end_day, length = day, min(self.on(row, day) - begin, 0)
            elif end_day > day:
                self.table.reading.notes.append(
                    f"{self.table.name}: an {self.name} that has no date and is earlier than its "
                    f"{begins.name} is the next day's."
                )
        if length <= 0:
            relation = "is before" if self.on(row, end_day) != begin else "is the same as"
            self.object(row, f"{relation} the {begins.name}, '{self.table.peek(begins.times.column)[row]}'")
            return None
        if (
            when.later
            and self.name == "arrival"
            and flies
            and length > _LONGEST_FLIGHT_DAYS * MINUTES_PER_DAY
        ):
            self.object(
                row, f"makes a flight of days. If it has an offset, write that as {when.later:+03}:00"
            )
            return None
        return self.fix(row, end_day)

    def object(self, row: int, problem: str) -> None:
        self.conflicts.append(Conflict(row, self.times.column, problem))


def on_one_footing(timings: Sequence[Timing]) -> bool:
    """Whether all the times have an offset or a zone, or none has."""
    if not any(
        any(each.zones) or any(w and w.offset is not None for w in each.times.whens) for each in timings
    ):
        return True
    lacking = [
        (each, row)
        for each in timings
        for row, (when, zone) in enumerate(zip(each.times.whens, each.zones, strict=True))
        if when and when.offset is None and zone is None
    ]
    for each, row in lacking:
        each.object(row, "has no offset, while other times have. Add one, or give --timezone")
    return not lacking
