"""Shows how a long run is going, on standard error."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.progress import BarColumn, Progress, TextColumn

from rosterx import Status
from rosterx.cli.terminal import console, say

_QUIET_SECONDS = 0.5
_SECONDS_BETWEEN_LINES = 10


def _figures(status: Status) -> str:
    return f"{status.seconds:.0f} s" + (
        "" if status.total_sd is None else f", total_sd {status.total_sd:.4f}"
    )


@contextmanager
def showing_progress() -> Iterator[Callable[[Status], None]]:
    """A bar on a terminal, and elsewhere a line now and then."""
    output = console(stderr=True)
    columns = TextColumn("{task.description}"), BarColumn(), TextColumn("{task.fields[figures]}")
    bar = Progress(*columns, console=output, transient=True, redirect_stdout=False, auto_refresh=False)
    task = bar.add_task("", total=1.0, figures="")
    lines = 0

    def show(status: Status) -> None:
        nonlocal lines
        if output.is_terminal and status.seconds > _QUIET_SECONDS:
            bar.update(
                task,
                description=status.stage.capitalize(),
                completed=status.fraction,
                figures=_figures(status),
            )
            bar.start()
            bar.refresh()
        elif status.seconds > (lines + 1) * _SECONDS_BETWEEN_LINES:
            lines += 1
            say(f"{status.stage.capitalize()}: {status.fraction:.0%}, {_figures(status)}")

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()
