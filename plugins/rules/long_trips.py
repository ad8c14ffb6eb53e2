"""Rest at base after a trip far east or west."""

from collections.abc import Iterable

from rosterx import Instance, Pairing, parameter
from rosterx.plugins.rules.acclimatisation import greatest_difference, notes_on_airports
from rosterx.plugins.rules.base import CitedRule
from rosterx.plugins.rules.local_time import HOUR, after_local_nights, minutes
from rosterx.plugins.rules.shifts import notes_on_coarseness

# By the greatest time difference in hours: after under 48, 72 and 96 hours away, and after longer.
_LOCAL_NIGHTS = ((6, (2, 2, 3, 3)), (9, (2, 3, 3, 4)), (12, (2, 3, 4, 5)))


class FarTripRule(CitedRule):
    def notes(self, instance: Instance) -> Iterable[str]:
        return *notes_on_coarseness(self.name, instance), *notes_on_airports(instance)


class TimeZoneRest(FarTripRule):
    """Two to five local nights at base after a trip with 4 hours or more of time difference."""

    name = "time_zone_rest"
    extra_nights: int = parameter(0, help="beyond those of the table", low=0, high=30)

    def rest_minutes(self, pairing: Pairing) -> int:
        hours = abs(greatest_difference(pairing)) / HOUR
        if hours < 4:
            return 0
        row = next(nights for most, nights in _LOCAL_NIGHTS if hours <= most)
        nights = row[sum(pairing.end - pairing.start >= away * HOUR for away in (48, 72, 96))]
        return after_local_nights(pairing.clock, pairing.end, nights + self.extra_nights) - pairing.end


class LongTripRest(FarTripRule):
    """A long rest at base after a trip that is both far and long."""

    name = "long_trip_rest"
    degrees: float = parameter(60.0, help="it applies beyond this much longitude", low=0, high=180)
    away_hours: float = parameter(168.0, help="and beyond this long away", low=0, high=9999)
    hours: float = parameter(56.0, help="the rest", low=0, high=999)
    nights: int = parameter(3, help="how often it must cover 01:00 to 07:00", low=0, high=30)

    def rest_minutes(self, pairing: Pairing) -> int:
        places = [0.0, *(each.longitude_difference or 0.0 for each in pairing.duties)]
        if max(places) - min(places) <= self.degrees or pairing.end - pairing.start <= minutes(
            self.away_hours
        ):
            return 0
        clock = pairing.clock
        first = clock.day(pairing.end) + (pairing.end > clock.minute(clock.day(pairing.end), HOUR))
        slept = clock.minute(first + self.nights - 1, 7 * HOUR) if self.nights else pairing.end
        return max(minutes(self.hours), slept - pairing.end)
