"""The airports of a table: where they lie, whether to believe that, and which zone each base is in."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import tzinfo
from typing import NamedTuple

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.faults import some
from rosterx._reading.notation.airports import Airport, kilometres, known_airport
from rosterx._reading.tables.table import Table
from rosterx._reading.values.zones import zone_name, zone_offset_at

# With a gale behind it, no airliner has averaged more.
_FASTEST_KM_A_MINUTE = 22
# A few flights that are too fast are slips. More of them show that the codes are made up.
_SLIPS = 0.1

Routes = Mapping[tuple[str, str], int]
"""The shortest time, in minutes, between each two airports."""


class Outset(NamedTuple):
    """Where and when a pairing begins."""

    row: int
    base: str
    airport: str
    report: int
    departure: int
    offset: int | None
    """That of the departure, as it was written."""


class Stations:
    def __init__(self, table: Table, codes: Iterable[str]) -> None:
        self.table, self.codes = table, set(codes) - {""}
        self._believed = True
        self._found: dict[str, Airport | None] = {}

    def get(self, code: str) -> Airport | None:
        if code not in self._found:
            own = self.table.reading.airports.get(code.upper())
            self._found[code] = own or (known_airport(code.upper()) if self._believed else None)
        return self._found[code]

    def too_fast(self, routes: Routes) -> list[tuple[str, str]]:
        return [
            route
            for route, minutes in routes.items()
            if (kilometres(*map(self.get, route)) or 0) > minutes * _FASTEST_KM_A_MINUTE
        ]

    def home(self, base: str, first_airport: str) -> str:
        """The airport that stands for a base. A base may be called anything, even like a far airport."""
        named = base in self.codes or base.upper() in self.table.reading.airports or not first_airport
        return base if named else first_airport

    def judge(self, routes: Routes, *, local: bool) -> str:
        """Why the table's codes cannot be the airports that have them. From then on those are unknown."""
        doubt = ""
        if 2 * sum(self.get(code) is None for code in self.codes) > len(self.codes):
            doubt = "most of the table's airports are unknown"
        elif len(fast := self.too_fast(routes)) > _SLIPS * len(routes):
            doubt = f"no airliner flies {'-'.join(fast[0])} in {routes[fast[0]]} minutes"
        if doubt and not local:
            self._disbelieve()
        return "" if local else doubt

    def base_zones(self, outsets: Sequence[Outset], routes: Routes, *, local: bool) -> dict[str, tzinfo]:
        """Of the bases whose zone is known and not belied. There are none if the times are in no zone."""
        if not outsets or outsets[0].offset is None:
            self.judge(routes, local=local)
            return {}
        given, zones = self.table.reading.zone, self._zones(outsets)
        known = [each for each in outsets if each.base in zones]
        # The offsets that the times would be shown at, were nothing known of the bases.
        shown = [zone_offset_at(given, each.departure) if given else each.offset for each in known]
        unlike = [
            e for e, at in zip(known, shown, strict=True) if zone_offset_at(zones[e.base], e.departure) != at
        ]
        doubt = self.judge(routes, local=local)
        # UTC is nobody's local time, and so speaks against no base.
        if (
            not (local or doubt)
            and len(unlike) == len(known)
            and (any(shown) or (known and _is_a_place(given)))
        ):
            doubt = f"no base is in {zone_name(given) if given else 'the zone of its times'}"
            self._disbelieve()
        zones = self._zones(outsets)
        if lost := sorted({self.home(each.base, each.airport) for each in unlike if each.base not in zones}):
            self.table.reading.notes.append(
                f"{self.table.name}: days are not counted in the zone of the airport {some(lost)}, since "
                f"{doubt}. To give a base its zone, list it in --airports."
            )
        return self._one_for_all(outsets, _merged(zones, given, outsets), local=local)

    def differences(self, outset: Outset, code: str, minute: int) -> tuple[int | None, float | None]:
        """By how many minutes, and degrees, an airport lies east of a pairing's base."""
        there = self.get(code)
        if not there or not (home := self.get(self.home(outset.base, outset.airport))):
            return None, None
        if outset.offset is None:
            minute -= zone_offset_at(home.zone, minute)
        ahead = zone_offset_at(there.zone, minute) - zone_offset_at(home.zone, minute)
        if there.longitude is None or home.longitude is None:
            return ahead, None
        return ahead, round((there.longitude - home.longitude + 180) % 360 - 180, 4)

    def _disbelieve(self) -> None:
        self._believed = False
        self._found.clear()

    def _zones(self, outsets: Sequence[Outset]) -> dict[str, tzinfo]:
        found: defaultdict[str, dict[str, tzinfo | None]] = defaultdict(dict)
        for base, airport in dict.fromkeys((each.base, each.airport) for each in outsets):
            home = self.get(self.home(base, airport))
            found[base][airport] = home.zone if home else None
        zones = {}
        for base, of_airport in found.items():
            if len(of_airport) > 1:
                of_airport.pop("", None)  # Standby and the like may name no airport.
            known = {airport: zone for airport, zone in of_airport.items() if zone}
            if (
                len(known) == len(of_airport)
                and len(same := set(_merged(known, None, outsets).values())) == 1
            ):
                zones[base] = same.pop()
        return zones

    def _one_for_all(
        self, outsets: Sequence[Outset], zones: dict[str, tzinfo], *, local: bool
    ) -> dict[str, tzinfo]:
        """Crew of any base may fly a pairing that has none, so it must not be on one of several clocks."""
        unbased, table = [each for each in outsets if not each.base], self.table
        if not unbased:
            return zones
        if len(unbased) < len(outsets):
            if len(distinct := set(zones.values())) > 1:
                table.fault(
                    unbased[0].row, "base", "is empty, and the other pairings' bases are on different clocks"
                )
            return {"": next(iter(distinct)), **zones} if distinct else zones
        homes = {each.airport: home.zone for each in outsets if (home := self.get(each.airport))}
        if not zones and len(set(_merged(homes, None, outsets).values())) > 1:
            zones = {"": next(iter(homes.values()))} if local and not table.reading.zone else {}
            table.reading.notes.append(
                f"{table.name}: pairings begin in several zones and have no base, so all count their days "
                "on one clock. A column base gives each its own."
            )
        return zones


def _is_a_place(zone: tzinfo | None) -> bool:
    return zone is not None and zone.utcoffset(None) is None


def _merged(
    zones: Mapping[str, tzinfo], given: tzinfo | None, outsets: Sequence[Outset]
) -> dict[str, tzinfo]:
    """Zones that keep the same time around the period are taken as one, so that their bases share a clock."""
    distinct = [*([given] if given and _is_a_place(given) else []), *dict.fromkeys(zones.values())]
    if len(distinct) < 2:
        return dict(zones)
    departures = [each.departure for each in outsets]
    days = range(
        min(departures) - 400 * MINUTES_PER_DAY, max(departures) + 100 * MINUTES_PER_DAY, MINUTES_PER_DAY
    )
    first: dict[tuple[int, ...], tzinfo] = {}
    same = {
        zone_name(zone): first.setdefault(tuple(zone_offset_at(zone, day) for day in days), zone)
        for zone in distinct
    }
    return {base: same[zone_name(zone)] for base, zone in zones.items()}
