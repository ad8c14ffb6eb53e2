"""Where the instance's minute 0 lies: the date of day 1, and the offset at which it is midnight."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta, tzinfo
from typing import Self

from rosterx._base.errors import InputError
from rosterx._model.clock import MINUTES_PER_DAY, Clock, clock_of
from rosterx._model.instance import Instance
from rosterx._reading.notation.dates import offset_label
from rosterx._reading.pairings.clocks import clocks_by_base
from rosterx._reading.tables.table import Table
from rosterx._reading.values.times import Spans, zone_offset_at


@dataclass
class Origin:
    """What the user did not give is set by the pairings. History then has to fit it."""

    start: date | None
    offset: int | None = None
    settled: bool = False
    clocks: dict[str, Clock] = field(default_factory=dict)
    """By base, the empty one standing for all others."""

    @classmethod
    def of(cls, instance: Instance) -> Self:
        """For a table that has to fit these pairings."""
        clocks = {**clocks_by_base(instance), "": instance.clock}
        return cls(instance.start, instance.utc_offset_minutes, True, clocks)

    def clock(self, table: Table, base: str = "") -> Clock:
        """To be asked once day 1 is known."""
        if "" not in self.clocks:
            self.clocks[""] = clock_of(self.start, self.offset, table.reading.zone)
        return self.clocks.get(base) or self.clocks[""]

    def zero_for_times(self, table: Table, spans: Spans, lead_minutes: int) -> int:
        """The table's minute at which day 1 begins. A pairing reports `lead_minutes` before its first row."""
        known = [(begin, offset) for begin, offset in zip(spans.begins, spans.offsets, strict=True) if begin]
        if not known:
            return 0
        earliest, offset = min(known)
        if not self.settled:
            zone = table.reading.zone
            self.offset = zone_offset_at(zone, earliest) if zone else offset
            if not zone and self.offset is not None and any(each != self.offset for _, each in known):
                table.reading.notes.append(
                    f"All times are converted to {offset_label(self.offset)}, where days begin at midnight."
                )
        elif self.start and (offset is None) != (self.offset is None):
            lacks, has = (table.name, "the pairings") if offset is None else ("the pairings", table.name)
            raise InputError(
                f"The times of {has} have offsets and those of {lacks} have none. Give --timezone."
            )
        wall = earliest + (self.offset or 0)
        zero = self.zero_for_dates(table, wall - lead_minutes)
        if not self.settled and wall - lead_minutes < zero + MINUTES_PER_DAY <= wall:
            table.reading.notes.append(f"Day 1 is {self.start}, the date of the first report.")
        return zero - (self.offset or 0)

    def zero_for_dates(self, table: Table, earliest: int) -> int:
        if self.start is None:
            if self.settled:
                raise InputError(
                    f"{table.name} has dates and the pairings have none. Give day 1's with --start."
                )
            self.start = date.fromordinal(earliest // MINUTES_PER_DAY)
        return self.start.toordinal() * MINUTES_PER_DAY

    def take_zone(self, zone: tzinfo | None) -> None:
        """A day table has no times to take the zone's offset from, and timed history needs one."""
        if zone and self.start and self.offset is None and not self.settled:
            offset = datetime.combine(self.start, time(12), zone).utcoffset() or timedelta()
            self.offset = offset // timedelta(minutes=1)
