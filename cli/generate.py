"""`rosterx generate`: makes up a table of pairings, or a whole airline."""

import os
import re
import shlex
import sys
import tempfile
from pathlib import Path
from typing import Annotated, Any

import typer

from rosterx import BundledInstance, InputError, csv_bytes
from rosterx._frontend import copy_bundle, write_whole
from rosterx.cli.terminal import say
from rosterx.instances.airline.period import Airline
from rosterx.instances.airline.tables import make_airline
from rosterx.instances.generator import RULES, generate, pairing_rows


def command(
    pairings: Annotated[int | None, typer.Option(metavar="N", help="How many pairings. Default: 84.")] = None,
    haul: Annotated[str, typer.Option(metavar="short|mixed|long", help="The kind of flying.")] = "mixed",
    crew: Annotated[
        int | None,
        typer.Option(metavar="N", help="How many crew. Default: enough to cover all, or 60 in an airline."),
    ] = None,
    days: Annotated[
        int | None, typer.Option(metavar="N", help="The period's length. Default: 14, or 30 in an airline.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same table.")] = 0,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE.csv",
            help="Where to write. Default: standard output. An airline needs a folder or FILE.xlsx.",
        ),
    ] = None,
    airline: Annotated[
        bool, typer.Option("--airline", help="Make legs with clock times and a crew table, not a day table.")
    ] = False,
    bases: Annotated[
        int | None, typer.Option(metavar="N", help="An airline's bases, up to 8. Default: 1.")
    ] = None,
    ranks: Annotated[
        str | None,
        typer.Option(metavar="RANK:N,...", help="Its seats on each pairing. Default: CA:1,FO:1."),
    ] = None,
    block_hours: Annotated[
        int | None,
        typer.Option(metavar="N", help="Its most flying for each full-time member in 30 days. Default: 85."),
    ] = None,
    start: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="Its day 1. Default: 2027-06-01."),
    ] = None,
    training: Annotated[
        int | None, typer.Option(metavar="DAYS", help="Training days for each of its crew, up to 3.")
    ] = None,
    standby: Annotated[
        int | None, typer.Option(metavar="PERCENT", help="Of its crew, on standby each day.")
    ] = None,
    languages: Annotated[
        int | None, typer.Option(metavar="N", help="Languages that some of its trips need on board, up to 4.")
    ] = None,
    wishes: Annotated[
        int | None, typer.Option(metavar="N", help="Requests by each of its crew, who then have a seniority.")
    ] = None,
    previous_month: Annotated[
        bool, typer.Option("--previous-month", help="Make the month before too, to be its history.")
    ] = False,
) -> None:
    """Make up a day table or a whole airline, of any size."""
    own: dict[str, Any] = {"bases": bases, "ranks": ranks, "block_hours": block_hours, "start": start}
    own |= {"training": training, "standby": standby, "languages": languages, "wishes": wishes}
    own["previous_month"] = previous_month or None
    if airline:
        if pairings is not None:
            raise InputError("An airline's size is its --crew, so leave out --pairings.")
        given = {"crew": 60 if crew is None else crew, "haul": haul, "days": days, "seed": seed} | own
        _write_airline({name: value for name, value in given.items() if value is not None}, out)
    elif name := next((name for name, value in own.items() if value is not None), None):
        raise InputError(f"{_flag(name)} needs --airline.")
    else:
        _write_day_table(
            84 if pairings is None else pairings, haul, crew, 14 if days is None else days, seed, out
        )


def _write_airline(given: dict[str, Any], out: Path | None) -> None:
    if out is None or out.suffix.lower() == ".csv":
        raise InputError("An airline is several tables, so give --out FOLDER or --out FILE.xlsx.")
    if out.suffix.lower() == ".xlsx" and (given.get("languages") or given.get("previous_month")):
        raise InputError("A rules file, or a second month, does not fit in a workbook. Give --out FOLDER.")
    seats: dict[str, Any] = {"ranks": _seats(given["ranks"])} if "ranks" in given else {}
    made = make_airline(**given | seats)
    words = ([_flag(name)] if value is True else [_flag(name), str(value)] for name, value in given.items())
    credit = f"Made by rosterx generate --airline {shlex.join(word for each in words for word in each)}"
    if made.previous and os.path.lexists(out / "previous"):
        raise InputError(f"There is already a {out / 'previous'}. Choose another name.")
    runs = [_copy(made, credit, out)]
    if made.previous:
        result = str(out / "previous.json")
        runs = [
            [*_copy(made.previous, credit, out / "previous"), "--out", result],
            [*runs[0], "--history", result],
        ]
    say(f"Wrote {out}. To roster it:" + "".join(f"\n  rosterx run {shlex.join(each)}" for each in runs))


def _copy(made: Airline, credit: str, out: Path) -> list[str]:
    """Write one period, and return the arguments of `run` that read it."""
    with tempfile.TemporaryDirectory() as folder:
        arguments = made.arguments
        if made.rules_file:
            arguments["rules"] = Path(folder, "rules.toml")
            arguments["rules"].write_text(made.rules_file, "utf-8")
        bundle = BundledInstance(
            name=out.stem, description="Made up, and no airline's data", credit=credit, arguments=arguments
        )
        return copy_bundle(bundle, out)


def _seats(text: str) -> dict[str, int]:
    parts = [re.fullmatch(r"(.+):([0-9]{1,9})", each) for each in text.replace(",", " ").split()]
    seats = {part[1]: int(part[2]) for part in parts if part}
    if not seats or len(seats) < len(parts):
        raise InputError(f"--ranks must name each rank once with its seats, such as PU:1,FA:4, not {text!r}.")
    return seats


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _write_day_table(
    pairings: int, haul: str, crew: int | None, days: int, seed: int, out: Path | None
) -> None:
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
