"""Has a copy of the process work on another core, which a thread of plain Python cannot."""

import gc
import os
import pickle
import select
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import NoReturn, TypeVar

T = TypeVar("T")

_PATIENCE_SECONDS = 10.0
"""A copy is given up when it has taken twice as long as the original's own work, and this much more."""

_allowed = ContextVar("allowed", default=False)


@contextmanager
def copies_allowed() -> Iterator[None]:
    """Only a program that knows all its threads may say so. On other systems a fork is unsafe even then."""
    token = _allowed.set(sys.platform == "linux")
    try:
        yield
    finally:
        _allowed.reset(token)


@contextmanager
def aside(work: Callable[[], T], wanted: bool) -> Iterator[Callable[[], T]]:
    """Gives a function that waits for the answer. If no copy has given one, that does the work itself."""
    copy = _start(work) if wanted and _allowed.get() else None
    if copy is None:
        yield work
        return
    (process, pipe), began = copy, time.monotonic()

    def answer() -> T:
        if select.select([pipe], [], [], time.monotonic() - began + _PATIENCE_SECONDS)[0]:
            with open(pipe, "rb", closefd=False) as file, suppress(EOFError, pickle.UnpicklingError):
                given: T = pickle.loads(file.read())
                return given
        return work()

    try:
        yield answer
    finally:
        os.close(pipe)
        with suppress(OSError):
            os.kill(process, signal.SIGKILL)
            os.waitpid(process, 0)


def _start(work: Callable[[], object]) -> tuple[int, int] | None:
    """The copy's id, and the pipe by which it answers. None if the system has no room for it."""
    ends: tuple[int, ...] = ()
    try:
        ends = reading, writing = os.pipe()
        # Python warns of other threads. Those of the command line hold nothing that the work needs.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            process = os.fork()
    except OSError:
        for each in ends:
            os.close(each)
        return None
    if not process:
        _work_and_end(work, reading, writing)
    os.close(writing)
    return process, reading


def _work_and_end(work: Callable[[], object], reading: int, writing: int) -> NoReturn:
    """In silence, as the original meets any error again when it does the work."""
    try:
        os.close(reading)
        # Looking for garbage would touch, and so copy, all the memory.
        gc.disable()
        with open(writing, "wb") as file:
            file.write(pickle.dumps(work(), pickle.HIGHEST_PROTOCOL))
    finally:
        os._exit(0)
