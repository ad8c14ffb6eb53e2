"""The `rosterx` command and its subcommands."""

import io
import os
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Annotated

import typer

from rosterx import __version__
from rosterx._frontend import SWITCH_OFF_VARIABLE
from rosterx.cli.terminal import reports_errors

# Each is the function `command` in the module of its name.
COMMANDS: list[str] = [
    "run",
    "compare",
    "reproduce",
    "generate",
    "export",
    "check",
    "rules",
    "instances",
    "plugins",
    "new-plugin",
    "test-plugin",
]

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"rosterx {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
    no_plugins: Annotated[
        bool, typer.Option("--no-plugins", help="Leave installed outside plugins unloaded.")
    ] = False,
) -> None:
    """Fair and legal airline crew rosters."""
    if no_plugins:
        # Through the environment, so that worker processes follow suit.
        os.environ[SWITCH_OFF_VARIABLE] = "1"
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Thai name must not crash a terminal whose code page lacks it.
            stream.reconfigure(errors="backslashreplace")


for _name in COMMANDS:
    _command: Callable[..., None] = import_module(f"rosterx.cli.{_name.replace('-', '_')}").command
    app.command(_name)(reports_errors(_command))
