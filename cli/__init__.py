"""The command line. It parses, calls the library and prints."""

import gc
import os
import sys

from rosterx.cli.streams import guard_streams
from rosterx.cli.terminal import Status, announce_compiling, say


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
        if leaving.code == Status.INTERRUPTED:
            # A thread may still be compiling, and would not survive the interpreter's orderly end.
            os._exit(Status.INTERRUPTED)
        if lost_output:
            sys.exit(Status.BAD_INPUT)
        raise
