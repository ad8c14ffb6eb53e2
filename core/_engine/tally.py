"""What the neighborhoods of one method did, over all its walks."""

from collections.abc import Iterable

import numpy as np

from rosterx._engine.machine import ACCEPTED, ASKED, PROPOSED, SAMPLED, SAMPLED_LEGAL, TICKS
from rosterx._engine.method import Method
from rosterx._engine.walk import Walk
from rosterx._model.result import Usage


class Tally:
    def __init__(self, method: Method) -> None:
        self.method, self.largest_drift = method, 0.0
        self._counts = np.zeros((len(method.neighborhoods), 6), dtype=np.int64)
        self._gains, self._seconds = np.zeros((2, len(method.neighborhoods)))

    def add(self, walks: Iterable[Walk]) -> None:
        for walk in walks:
            counts = walk.engine.counts
            self._counts += counts
            self._gains += walk.engine.gains
            self._seconds += walk.seconds * counts[:, TICKS] / max(counts[:, TICKS].sum(), 1)
            self.largest_drift = max(self.largest_drift, walk.engine.largest_drift)

    @property
    def usage(self) -> tuple[Usage, ...]:
        rows = zip(self.method.neighborhoods, self._counts.tolist(), self._gains, self._seconds, strict=True)
        return tuple(
            Usage(
                name=str(neighborhood),
                asked=counts[ASKED],
                proposed=counts[PROPOSED],
                legal=max(
                    round(counts[PROPOSED] * counts[SAMPLED_LEGAL] / max(counts[SAMPLED], 1)),
                    counts[ACCEPTED],
                ),
                accepted=counts[ACCEPTED],
                gain=float(gain),
                seconds=float(seconds),
            )
            for neighborhood, counts, gain, seconds in rows
        )
