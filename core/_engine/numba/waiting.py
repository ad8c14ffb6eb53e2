"""Tells the user of compiling, once it has lasted long enough to be wondered at."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

log = logging.getLogger("rosterx")

# Longer than one more technique takes, and far shorter than the whole search.
_QUIET_SECONDS = 5.0
# It promises nothing of later runs: another technique or other rules need other code.
_ANNOUNCEMENT = "Compiling the parts of the search that are not in the cache yet. It can take a minute or so."


class Wait:
    """The time that a process has spent compiling, which comes in many short stretches."""

    def __init__(self, quiet_seconds: float = _QUIET_SECONDS) -> None:
        self._quiet_seconds_left = quiet_seconds
        self._announced = self._explained = False

    @contextmanager
    def counting(self) -> Iterator[None]:
        timer, began = threading.Timer(self._quiet_seconds_left, self._announce), time.monotonic()
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
            self._quiet_seconds_left -= time.monotonic() - began

    def explain(self, message: str) -> None:
        """Add a word, once, and only to a wait that was announced."""
        if self._announced and not self._explained:
            self._explained = True
            log.info(message)

    def _announce(self) -> None:
        if not self._announced:
            self._announced = True
            log.info(_ANNOUNCEMENT)
