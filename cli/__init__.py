"""The command line. It parses, calls the library and prints."""

import gc
import os
import sys
import threading

from rosterx.cli.streams import guard_streams
from rosterx.cli.terminal import Status, announce_compiling, say


def _is_searching() -> bool:
    return any(thread.name.endswith(("(run_lane)", "(execute)")) for thread in threading.enumerate())


def main() -> None:
    # A large airline is a million small objects that live to the end: look for garbage seldom.
    gc.set_threshold(200_000)
    lost_output = guard_streams()
    from rosterx.cli.app import app

    announce_compiling()
    try:
        app(prog_name="rosterx")
    except SystemExit as leaving:
        # Spares the interpreter a last look through them all.
        gc.freeze()
        sys.stdout.flush()
        sys.stderr.flush()
        if lost_output:
            say(f"Error: {lost_output[0]}", "red")
        if leaving.code == Status.INTERRUPTED or (leaving.code and _is_searching()):
            # A thread may still be compiling or in a plugin, and would not survive an orderly end.
            os._exit(int(leaving.code))
        if lost_output:
            sys.exit(Status.BAD_INPUT)
        raise
