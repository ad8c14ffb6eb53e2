"""What the About sheet of rosterx's own workbook says of its times, since a cell cannot hold a zone."""

import re
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Any

from rosterx._base.errors import InputError
from rosterx._reading.files.workbook import Workbook
from rosterx._reading.options import zone_of

_ROWS_SEARCHED = 200


@dataclass(frozen=True)
class About:
    zones: dict[str, str] = field(default_factory=dict)
    """A name or an offset for each base, the empty one standing for all others."""
    read_with: dict[str, Any] = field(default_factory=dict)
    """The options that placed the input's times, which need not have been written on those clocks."""

    def zone_name(self, base: str = "") -> str | None:
        named = (zone for each, zone in self.zones.items() if each.casefold() == base.casefold())
        return next(named, self.zones.get(""))

    def zone(self, base: str = "") -> tzinfo | None:
        return zone_of(self.zone_name(base))


def about(book: Workbook) -> About:
    for title in sorted(book.titles, key=lambda title: title != "About"):
        rows = [(row[0], str(row[1])) for row in book.rows(title, _ROWS_SEARCHED) if len(row) > 1]
        if clock := next((text for label, text in rows if label == "Clock"), None):
            found = About(_zones(clock), _options(dict(rows).get("Read with", "")))
            try:
                for base in found.zones:
                    found.zone(base)
            except InputError:
                if title != "About":
                    continue
                raise InputError(f"{book.name}, sheet About: the Clock '{clock}' is no known zone.") from None
            return found
    return About()


def _options(flags: str) -> dict[str, Any]:
    zone = re.search(r"--timezone (\S+)", flags)
    return {"timezone": zone and zone[1], "local_times": "--local-times" in flags}


def _zones(clock: str) -> dict[str, str]:
    parts = (re.split(r": ", part.strip()) for part in clock.split(";"))
    zones = {": ".join(base): zone for *base, zone in parts}
    return {"": next(iter(zones.values())), **zones}
