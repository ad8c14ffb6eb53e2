"""A clock that compiled code can read without the interpreter's lock."""

import ctypes
import sys
import time

from rosterx._plugins.views.struct import Ints

# Each writes its reading to the address given: one word on Windows, else seconds and nanoseconds.
if sys.platform == "win32":
    READER, CLOCK_ID = ctypes.windll.kernel32.QueryPerformanceCounter, -1
else:
    READER, CLOCK_ID = ctypes.CDLL(None).clock_gettime, time.CLOCK_MONOTONIC
ADDRESS = ctypes.cast(READER, ctypes.c_void_p).value or 0


def read_clock(address: int, clock_id: int, into: Ints) -> None:
    raise NotImplementedError("only compiled code reads this clock")


def ticks(address: int, into: Ints) -> int:
    """In units that only matter against each other."""
    read_clock(address, CLOCK_ID, into)
    return int(into[0] if CLOCK_ID < 0 else into[0] * 1_000_000_000 + into[1])
