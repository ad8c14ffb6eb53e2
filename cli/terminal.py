"""What every command shares: consoles, exit statuses, tables and the handling of errors."""

import json
import logging
import re
import sys
from collections.abc import Callable, Iterable
from enum import IntEnum
from functools import wraps
from typing import Any, ParamSpec

import typer
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from rosterx import RosterxError

P = ParamSpec("P")

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


class Status(IntEnum):
    FAULTS = 1
    BAD_INPUT = 2
    UNASSIGNED = 3
    INTERRUPTED = 130


def console(*, stderr: bool = False) -> Console:
    """A console that takes no text for markup."""
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def plain(value: object, style: str = "") -> Text:
    """Users' text, with the characters that a terminal would obey spelled out."""
    return Text(_CONTROL.sub(lambda match: ascii(match[0])[1:-1], str(value)), style=style)


def say(message: object, style: str = "") -> None:
    """A line for the user that is not part of the result."""
    console(stderr=True).print(plain(message, style), soft_wrap=True)


def table(title: str, *headers: str, text_columns: Iterable[int] = (0,)) -> Table:
    """An empty table in the house style. Columns hold numbers unless listed in `text_columns`."""
    made = Table(
        title=plain(title, "bold") if title else None,
        title_justify="left",
        min_width=min(len(title), 72),
        box=box.SIMPLE_HEAD,
        show_edge=False,
        pad_edge=False,
        collapse_padding=True,
    )
    texts = set(text_columns)
    for index, header in enumerate(headers):
        made.add_column(plain(header), justify="left" if index in texts else "right", overflow="fold")
    return made


def announce_compiling() -> None:
    """Pass on the library's word that compiling keeps the user waiting."""

    class Say(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            say(record.getMessage(), "dim")

    log = logging.getLogger("rosterx")
    log.setLevel(logging.INFO)
    log.addHandler(Say())


def as_json(content: Any) -> str:
    return json.dumps(content, allow_nan=False)


def print_json(content: Any) -> None:
    sys.stdout.write(as_json(content) + "\n")


def reports_errors(command: Callable[P, None]) -> Callable[P, None]:
    """Turn the errors meant for users into a message and an exit status."""

    @wraps(command)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> None:
        try:
            command(*args, **kwargs)
        except RosterxError as error:
            say(f"Error: {error}", "red")
            raise typer.Exit(Status.BAD_INPUT) from None
        except KeyboardInterrupt:
            say("Interrupted.")
            raise typer.Exit(Status.INTERRUPTED) from None

    return guarded
