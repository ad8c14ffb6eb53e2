"""`rosterx export`: a saved result in other formats, without solving again."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from rosterx import InputError, read_result
from rosterx._frontend import check_targets
from rosterx.cli.awards import point_to_private_pages
from rosterx.cli.inputs import LoadOption, load_plugin_files
from rosterx.cli.progress import phase
from rosterx.cli.terminal import say


def command(
    saved: Annotated[Path, typer.Argument(metavar="RESULT.json", help="A result that `run` saved.")],
    out: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Write .xlsx, .html, .pages, .ics, .csv or .json. Repeatable."),
    ] = None,
    changes: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Write the changes that a replanning made.")
    ] = None,
    start: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="The date of day 1, for a day table.")
    ] = None,
    timezone: Annotated[
        str | None, typer.Option(metavar="ZONE", help="Of times that had none, such as Asia/Bangkok.")
    ] = None,
    load: LoadOption = None,
) -> None:
    """Write a saved result in other formats, without solving again."""
    if not out and changes is None:
        raise InputError("Say what to write, such as --out roster.xlsx.")
    load_plugin_files(load)
    with phase(f"Reading {saved.name}"):
        result = read_result(saved, start=start, timezone=timezone)
    for note in result.instance.notes:
        say(f"Note: {note}", "yellow")
    check_targets(out or [], [saved], result.instance, changes=changes)
    if changes is not None:
        result.save_changes(changes)
        say(f"Wrote {changes}")
    for path in out or []:
        with saying_warnings():
            with phase(f"Saving {path.name}"):
                result.save(path)
            say(f"Wrote {path}")
    point_to_private_pages(result, out or [])


@contextmanager
def saying_warnings() -> Iterator[None]:
    """What formats warn of comes last, where it is seen."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            yield
        finally:
            for each in caught:
                if each.category is UserWarning:
                    say(f"Warning: {each.message}", "yellow")
