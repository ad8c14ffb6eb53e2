"""Shows on standard error how a long phase of a command is going. A short one shows nothing."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from rich.progress import BarColumn, Progress, TextColumn

from rosterx import Status
from rosterx.cli.terminal import console, plain, say

_TICK_SECONDS = 0.1
_SECONDS_TO_BAR = 0.5
_SECONDS_TO_LINE = 2.0
_SECONDS_BETWEEN_LINES = 10


class Phase:
    """A bar on a terminal, and elsewhere a line now and then."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._status: Status | None = None
        self._line_due = _SECONDS_TO_LINE
        columns = [TextColumn("{task.description}", markup=False), BarColumn(20)]
        self._bar = Progress(
            *columns,
            TextColumn("{task.fields[figures]}"),
            console=console(stderr=True),
            transient=True,
            redirect_stdout=False,
            auto_refresh=False,
        )

    def follow(self, status: Status) -> None:
        """As the `progress` of `solve`."""
        self._status = status

    def show(self, seconds: float) -> None:
        """As it is so long after its start."""
        status, bar = self._status, self._bar
        name = plain(status.stage.capitalize() if status else self._name).plain
        fraction = status.fraction if status and 0 < status.fraction < 0.995 else None
        figures = [f"{fraction:.0%}"] if fraction else []
        figures.append(f"{seconds:.0f} s")
        figures += [f"total_sd {status.total_sd:.4f}"] if status and status.total_sd is not None else []
        if not bar.console.is_interactive:
            if seconds >= self._line_due:
                self._line_due = seconds + _SECONDS_BETWEEN_LINES
                say(f"{name}: {', '.join(figures)}")
        elif seconds >= _SECONDS_TO_BAR:
            (task,) = bar.task_ids or [bar.add_task("", figures="")]
            # With no total, the bar pulses.
            bar.tasks[0].total = fraction and 1.0
            bar.update(task, description=name, completed=fraction or 0, figures=", ".join(figures))
            bar.start()
            bar.refresh()

    def close(self) -> None:
        if self._bar.live.is_started:
            self._bar.stop()


@contextmanager
def phase(name: str) -> Iterator[Phase]:
    """Print nothing on standard output meanwhile: on a terminal it would run into the bar."""
    shown, ended, began = Phase(name), threading.Event(), time.monotonic()

    def keep_showing() -> None:
        while not ended.wait(_TICK_SECONDS):
            shown.show(time.monotonic() - began)

    thread = threading.Thread(target=keep_showing, daemon=True)
    thread.start()
    try:
        yield shown
    finally:
        ended.set()
        thread.join()
        shown.close()
