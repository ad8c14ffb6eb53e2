"""`hours_by_day` for all the trips of a table at once."""

from collections.abc import Sequence

import numpy as np

from rosterx._model.clock import MINUTES_PER_DAY, Clock, hours_by_day
from rosterx._reading.pairings.pieces import edges_of, owners_of, parted
from rosterx._reading.values.stamps import Ints


def _steady_shift(clock: Clock, start: int, end: int) -> int | None:
    """None if the clocks may change meanwhile. No summer time is as short as 20 days."""
    shift = clock.shift(start)
    return shift if shift == clock.shift(end) and end - start < 20 * MINUTES_PER_DAY else None


class TripDays:
    def __init__(self, starts: Ints, ends: Ints, clocks: Sequence[Clock]) -> None:
        self.starts, self.ends, self.clocks = starts, ends, clocks
        shifts = [
            _steady_shift(clock, start, end) if clock.shifts else 0
            for clock, start, end in zip(clocks, starts.tolist(), ends.tolist(), strict=True)
        ]
        self.unsteady = [trip for trip, shift in enumerate(shifts) if shift is None]
        self.ahead = np.array([shift or 0 for shift in shifts], dtype=np.int64)
        self.first_days = (starts + self.ahead) // MINUTES_PER_DAY
        self.edges = edges_of((ends - 1 + self.ahead) // MINUTES_PER_DAY - self.first_days + 1)

    def hours(self, begins: Ints, ends: Ints, edges: Ints) -> list[tuple[float, ...]]:
        """Of spans that `edges` part by trip."""
        trips, minutes = owners_of(edges), np.zeros(self.edges[-1])
        since, until = begins + self.ahead[trips], ends + self.ahead[trips]
        day_zero = (self.edges[:-1] - self.first_days)[trips]
        while len(since):
            days = since // MINUTES_PER_DAY
            stops = np.minimum(until, (days + 1) * MINUTES_PER_DAY)
            minutes += np.bincount(day_zero + days, stops - since, len(minutes))
            goes_on = stops < until
            since, until, day_zero = stops[goes_on], until[goes_on], day_zero[goes_on]
        found = list(parted((minutes / 60).tolist(), self.edges))
        for trip in self.unsteady:
            own = slice(edges[trip], edges[trip + 1])
            spans = zip(begins[own].tolist(), ends[own].tolist(), strict=True)
            found[trip] = hours_by_day(
                spans, self.starts.item(trip), self.ends.item(trip), 1, self.clocks[trip]
            )
        return found
