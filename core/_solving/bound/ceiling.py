"""A ceiling on the points that any roster can earn: the sum of one for each part of the crew."""

import heapq
import math
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from rosterx._engine.parts import divide
from rosterx._model.result import Ceiling, Result
from rosterx._solving.bound.descent import Descent
from rosterx._solving.bound.market import Market, OutOfTimeError, compile_pricing

_TURN_SECONDS = 0.05


class Markets:
    def __init__(self, result: Result, time_limit: float, stop: threading.Event) -> None:
        self.result, self.time_limit, self.stop = result, time_limit, stop
        self.markets: list[Market] = []
        self._descents: list[Descent] = []
        self._lock = threading.Lock()
        self._waiting: list[tuple[float, int, Iterator[None]]] = []

    def _stopped(self) -> bool:
        compiling = max((each.compiling_seconds for each in self.markets), default=0.0)
        return self.stop.is_set() or time.perf_counter() > self._deadline + compiling

    def tighten(self) -> None:
        compile_pricing()
        audit, self._deadline = self.result.audit, time.perf_counter() + self.time_limit
        self.markets = [Market(audit, part, self._stopped) for part in divide(self.result.instance)]
        self._descents = [Descent(each) for each in self.markets]
        self._waiting = [(0.0, number, each.run()) for number, each in enumerate(self._descents)]
        lanes = max(min(self.result.workers, len(self.markets)), 1)
        with ThreadPoolExecutor(lanes) as threads:
            for lane in [threads.submit(self._work) for _ in range(lanes)]:
                lane.result()

    def _work(self) -> None:
        """Parts take turns, and each has time in proportion to its crew."""
        try:
            while not self._stopped():
                with self._lock:
                    if not self._waiting:
                        return
                    had, number, steps = heapq.heappop(self._waiting)
                began = time.perf_counter()
                for _ in steps:
                    if (seconds := time.perf_counter() - began) > _TURN_SECONDS:
                        had += seconds / len(self.markets[number].part.members)
                        with self._lock:
                            heapq.heappush(self._waiting, (had, number, steps))
                        break
        except OutOfTimeError:
            pass
        except BaseException:
            self.stop.set()
            raise

    @property
    def closed(self) -> bool:
        return all(each.closed for each in self.markets)

    @property
    def ceiling(self) -> Ceiling:
        earned = self.result.audit.awards.points
        value = earned if self.closed else math.fsum(max(each.ceiling, each.earned) for each in self.markets)
        gap = (value - earned) / max(abs(value), abs(earned), value - earned) if value > earned else 0.0
        return Ceiling(value=value, gap=gap, method=self._method)

    @property
    def _method(self) -> str:
        unsettled = [each for each in self._descents if not (each.settled or each.market.closed)]
        method = "From a price on each seat, and each member's best line at those prices."
        if any(each.weak for each in unsettled):
            method += " It is weak, as the time ran out long before the prices settled."
        elif unsettled:
            method += " More time may lower it."
        if self.result.objective != "points" or self.result.tolerance is not None:
            method += " It is for a roster that cares for points alone, so expect a gap."
        if self.result.unassigned:
            method += " It holds for rosters that fill at least as many seats in each pool."
        return method
