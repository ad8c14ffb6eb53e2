"""Standard output and error that never raise, so that a command ends its work whatever becomes of them."""

import errno
import io
import os
import sys
import time
from typing import Any

# Nobody is reading, as after `| head`, which is no fault. Windows reports a closed pipe as EINVAL.
_CLOSED = {errno.EPIPE, errno.ECONNRESET, errno.EBADF, errno.EINVAL}
_SECONDS_FOR_A_SLOW_READER = 0.01


class _Outlet(io.RawIOBase):
    """Passes bytes on until that fails, and from then on drops them."""

    def __init__(self, raw: Any, name: str, faults: list[str]) -> None:
        self._raw, self.name, self._faults = raw, name, faults

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return int(self._raw.fileno())

    def isatty(self) -> bool:
        return bool(self._raw.isatty())

    def write(self, data: Any) -> int:
        try:
            while (written := self._raw.write(data)) is None:
                time.sleep(_SECONDS_FOR_A_SLOW_READER)
            return int(written)
        except OSError as error:
            if error.errno not in _CLOSED:
                self._faults.append(f"Cannot write {self.name}: {error.strerror}.")
            _lead_nowhere(self.fileno())
            return len(data)


def _lead_nowhere(descriptor: int) -> None:
    nowhere = os.open(os.devnull, os.O_WRONLY)
    if nowhere != descriptor:
        os.dup2(nowhere, descriptor)
        os.close(nowhere)
    os.set_inheritable(descriptor, True)


def _guarded(stream: Any, descriptor: int, name: str, faults: list[str]) -> Any:
    if stream is None:
        # Closed from the start. Left free, its number would go to the next file that is opened.
        _lead_nowhere(descriptor)
        return open(descriptor, "w", encoding="utf-8", closefd=False)
    outlet = _Outlet(getattr(stream.buffer, "raw", stream.buffer), name, faults)
    promptly = stream.line_buffering or stream.write_through
    return io.TextIOWrapper(
        io.BufferedWriter(outlet), stream.encoding, stream.errors, line_buffering=promptly
    )


def guard_streams() -> list[str]:
    """Gives the list that will hold a message for each stream whose output is lost, as on a full disk."""
    faults: list[str] = []
    # A program that has put in streams of its own looks after them.
    if sys.stdout is sys.__stdout__:
        sys.stdout = _guarded(sys.stdout, 1, "standard output", faults)
    if sys.stderr is sys.__stderr__:
        sys.stderr = _guarded(sys.stderr, 2, "standard error", faults)
    return faults
