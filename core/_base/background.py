"""Does long work in another thread, so that the calling one can answer Ctrl-C whatever that work is doing."""

import threading
from collections.abc import Callable

_TICK_SECONDS = 0.1
_GRACE_SECONDS = 0.25


def wait_for(
    work: Callable[[], None], stop: threading.Event, tick: Callable[[], None] = lambda: None
) -> None:
    """If the wait is cut short, `stop` is set and the work is given a moment to notice."""
    errors: list[BaseException] = []
    finished = threading.Event()

    def execute() -> None:
        try:
            work()
        except BaseException as error:
            errors.append(error)
        finally:
            finished.set()

    threading.Thread(target=execute, daemon=True).start()
    try:
        while not finished.wait(_TICK_SECONDS):
            tick()
    finally:
        stop.set()
        finished.wait(_GRACE_SECONDS)
    if errors:
        raise errors[0]
