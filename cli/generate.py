"""`rosterx generate`: makes up a table of pairings."""

import os
import shlex
import sys
from pathlib import Path
from typing import Annotated

import typer

from rosterx import InputError, csv_bytes
from rosterx._frontend import write_whole
from rosterx.cli.terminal import say
from rosterx.instances.generator import RULES, generate, pairing_rows


def command(
    pairings: Annotated[int, typer.Option(metavar="N", help="How many pairings.")] = 84,
    haul: Annotated[str, typer.Option(metavar="short|mixed|long", help="The kind of flying.")] = "mixed",
    crew: Annotated[
        int | None, typer.Option(metavar="N", help="How many crew. Default: enough to cover all.")
    ] = None,
    days: Annotated[int, typer.Option(metavar="N", help="The period's length.")] = 14,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same table.")] = 0,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Where to write. Default: standard output.")
    ] = None,
) -> None:
    """Make up a short, mixed or long-haul instance of any size."""
    if out and out.suffix.lower() != ".csv":
        raise InputError(f"Cannot write {out}: the table is CSV, so the name must end in .csv.")
    rows = pairing_rows(pairings, haul=haul, days=days, seed=seed)
    content = csv_bytes([rows[0].keys(), *(row.values() for row in rows)])
    if out and os.path.lexists(out) and not _holds(out, content):
        raise InputError(f"{out} exists, and may be real data. Remove it, or choose another name.")
    instance = generate(pairings, crew=crew, haul=haul, days=days, seed=seed)
    if out:
        write_whole(out, content)
    else:
        sys.stdout.write(content.decode().replace("\r\n", "\n"))
    for note in instance.notes:
        say(f"Note: {note}", "yellow")
    arguments = f"{shlex.quote(str(out or 'FILE.csv'))} --crew {len(instance.crew)} --days {days}"
    say(f"{f'Wrote {out}. ' if out else ''}To roster it:\n  rosterx run {arguments} --rules {RULES}")


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and os.access(path, os.R_OK) and path.read_bytes() == content
