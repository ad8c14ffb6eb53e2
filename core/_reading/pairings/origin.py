"""Where the instance's minute 0 lies: the date of day 1, and the offset at which it is midnight."""

from dataclasses import dataclass
from datetime import date

from rosterx._base.errors import InputError
from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.notation.dates import offset_label
from rosterx._reading.tables.table import Table
from rosterx._reading.values.times import Spans, zone_offset_at


@dataclass
class Origin:
    """What the user did not give is set by the pairings. History then has to fit it."""

    start: date | None
    offset: int | None = None
    settled: bool = False

    def zero_for_times(self, table: Table, spans: Spans, lead_minutes: int) -> int:
        """The table's minute at which day 1 begins. A pairing reports `lead_minutes` before its first row."""
        known = [(begin, offset) for begin, offset in zip(spans.begins, spans.offsets, strict=True) if begin]
        if not known:
            return 0
        earliest, offset = min(known)
        if not self.settled:
            zone = table.reading.zone
            self.offset = zone_offset_at(zone, earliest) if zone else offset
            if self.offset is not None and any(each != self.offset for _, each in known):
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
