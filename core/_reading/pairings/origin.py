"""Where the instance's minute 0 lies: the date of day 1, and the offset at which it is midnight."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from typing import Self

from rosterx._base.errors import InputError
from rosterx._model.clock import MINUTES_PER_DAY, Clock, clock_of
from rosterx._model.instance import Instance
from rosterx._reading.faults import some
from rosterx._reading.notation.dates import offset_label
from rosterx._reading.options import zone_of
from rosterx._reading.pairings.clocks import clocks_by_base
from rosterx._reading.pairings.stations import Outset
from rosterx._reading.tables.table import Table
from rosterx._reading.values.zones import zone_name, zone_offset_at


@dataclass
class Origin:
    """What the user did not give is set by the pairings. History then has to fit it."""

    start: date | None
    offset: int | None = None
    settled: bool = False
    clocks: dict[str, Clock] = field(default_factory=dict)
    """By base, the empty one standing for all others."""
    local: bool = False
    """Whether the pairings' times are local to their airports."""
    one_clock: bool = False
    """Whether all must be on one clock, since the crew have no bases."""

    @classmethod
    def of(cls, instance: Instance) -> Self:
        """For a table that has to fit these pairings."""
        clocks = {**clocks_by_base(instance), "": instance.clock}
        local = bool(instance.read_with.get("local_times"))
        return cls(instance.start, instance.utc_offset_minutes, True, clocks, local)

    def clock(self, table: Table, base: str = "") -> Clock:
        """To be asked once day 1 is known."""
        if "" not in self.clocks:
            self.clocks[""] = clock_of(self.start, self.offset, table.reading.zone)
        return self.clocks.get(base) or self.clocks[""]

    def zone(self, base: str) -> tzinfo | None:
        """That of a base's clock, once the pairings have set it. With no base, the one that all share."""
        clocks = [self.clocks[base]] if base and base in self.clocks else [] if base else self.clocks.values()
        names = {each.zone for each in clocks}
        return zone_of(names.pop()) if self.settled and len(names) == 1 and "" not in names else None

    def zero_for_times(self, table: Table, outsets: Sequence[Outset], zones: Mapping[str, tzinfo]) -> int:
        """The table's minute that is the instance's minute 0. `zones` are those of its bases."""
        if not outsets:
            return 0
        first = min(outsets, key=lambda each: each.departure)
        if not self.settled:
            return self._settle(table, outsets, first, zones)
        if self.start and (first.offset is None) != (self.offset is None):
            lacks, has = (
                (table.name, "the pairings") if first.offset is None else ("the pairings", table.name)
            )
            raise InputError(
                f"The times of {has} have offsets and those of {lacks} have none. Give --timezone."
            )
        return self.zero_for_dates(table, first.report) - (self.offset or 0)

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

    def _settle(
        self, table: Table, outsets: Sequence[Outset], first: Outset, zones: Mapping[str, tzinfo]
    ) -> int:
        given = table.reading.zone
        self.offset = zone_offset_at(given, first.departure) if given else first.offset
        usual = given or (None if self.offset is None else timezone(timedelta(minutes=self.offset)))
        if self.one_clock and len(set(zones.values())) > 1:
            usual = given or next(iter(zones.values()))
            zones = {each.base: usual for each in outsets}
            table.reading.notes.append(
                "The bases are in several zones and the crew have none, so all days are counted by "
                f"{zone_name(usual)}. Give the crew their bases, and each keeps its own."
            )
        of_base = {each.base: zones.get(each.base, usual) for each in outsets}

        def ahead(outset: Outset) -> int:
            return zone_offset_at(zone, outset.report) if (zone := of_base[outset.base]) else 0

        earliest = min(outsets, key=lambda each: each.report + ahead(each))
        wall = earliest.report + ahead(earliest)
        midnight = self.zero_for_dates(table, wall)
        if wall < midnight + MINUTES_PER_DAY <= min(each.departure + ahead(each) for each in outsets):
            table.reading.notes.append(f"Day 1 is {self.start}, the date of the first report.")
        if zones:
            # Negative minutes are history's, so day 1 must not begin at a base before minute 0.
            early = [ahead(each) for each in outsets if each.report + (self.offset or 0) < midnight]
            self.offset = max([self.offset or 0, *early])
            self.clocks = {base: clock_of(self.start, self.offset, zone) for base, zone in of_base.items()}
            self.clocks.setdefault("", self.clocks[outsets[0].base])
        if usual:
            _account_for_zones(table, outsets, zones, usual)
        return midnight - (self.offset or 0)


def _account_for_zones(
    table: Table, outsets: Sequence[Outset], zones: Mapping[str, tzinfo], usual: tzinfo
) -> None:
    """Says where days begin, unless that is plain from the table or from --timezone."""
    notes, given = table.reading.notes, table.reading.zone
    others = [each for each in outsets if each.base not in zones]
    differ = any(
        zone_offset_at(zones[each.base], each.departure) != zone_offset_at(usual, each.departure)
        for each in outsets
        if each.base in zones
    )
    if differ:
        where = some(
            [f"{base} as in {zone_name(zone)}" if base else zone_name(zone) for base, zone in zones.items()],
            8,
        )
        unlike = f", not by --timezone {zone_name(given)}" if given else ""
        notes.append(f"Days and times of day are counted at each base ({where}){unlike}.")
    if differ and others:
        bases = some(list(dict.fromkeys(each.base for each in others if each.base)))
        if bases:
            notes.append(
                f"The zone of base {bases} is not known, so its days are by {zone_name(usual)}. See "
                "--airports."
            )
    elif any(each.offset != zone_offset_at(usual, each.departure) for each in others):
        label = zone_name(usual) or offset_label(zone_offset_at(usual, others[0].departure))
        notes.append(f"All times are converted to {label}, where days begin at midnight.")
