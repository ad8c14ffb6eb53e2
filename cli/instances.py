"""`rosterx instances`: lists the bundled instances, and copies one's files out."""

import os
import shlex
from pathlib import Path
from typing import Annotated, Any

import typer

import rosterx
from rosterx import BundledInstance, InputError
from rosterx._registry import registry
from rosterx._rulebook import PRESETS
from rosterx._text import csv_bytes
from rosterx.cli.inputs import LoadOption, load_plugin_files
from rosterx.cli.terminal import console, plain, print_json, table


def command(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="Only this one.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Copy its files here, as a template for your own.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the list as JSON.")] = False,
    load: LoadOption = None,
) -> None:
    """List the bundled instances, or copy one's files out."""
    load_plugin_files(load)
    offered = [entry.item for entry in registry().entries if entry.kind == "instance"]
    bundles = [registry().find("instance", name).item] if name else offered
    if out is None:
        _list(bundles, as_json)
    elif name is None:
        raise InputError(f"Name the instance to copy: rosterx instances NAME --out {out}")
    else:
        words = _copy(bundles[0], out)
        if as_json:
            print_json({"arguments": words})
        else:
            message = f"Copied {name} to {out}. To roster it:\n  rosterx run {shlex.join(words)}"
            console().print(plain(message), soft_wrap=True)


def _list(bundles: list[BundledInstance], as_json: bool) -> None:
    rows = [_summary(bundle) for bundle in bundles]
    if as_json:
        print_json(rows)
        return
    made = table("", "Name", "Pairings", "Crew", "Days", "Rules", "Description", text_columns=(0, 4, 5))
    made.columns[0].no_wrap = True
    names_by_credit: dict[str, list[str]] = {}
    for row in rows:
        names_by_credit.setdefault(row.pop("credit"), []).append(row["name"])
        made.add_row(*map(plain, row.values()))
    screen = console()
    screen.print(made)
    for credit, names in names_by_credit.items():
        screen.print(plain(f"\n{', '.join(names)}: {credit}"))


def _summary(bundle: BundledInstance) -> dict[str, Any]:
    instance = rosterx.load(bundle.name)
    return {
        "name": bundle.name,
        "pairings": len(instance.pairings),
        "crew": len(instance.crew),
        "days": instance.days,
        "rules": instance.rules_name,
        "description": bundle.description,
        "credit": bundle.credit,
    }


def _copy(bundle: BundledInstance, folder: Path) -> list[str]:
    """Write the files, never over others, and return the arguments of `run` that read them."""
    files = {"CREDIT.txt": f"{bundle.name}: {bundle.description}\n{bundle.credit}\n".encode()}
    words: list[str] = []
    for argument, value in bundle.arguments.items():
        if file := _as_file(argument, value):
            files[file[0]] = file[1]
            value = folder / file[0]
        values = [f"{key}={each}" for key, each in value.items()] if isinstance(value, dict) else [str(value)]
        for each in values:
            words = (
                [each, *words] if argument == "source" else [*words, f"--{argument.replace('_', '-')}", each]
            )
    try:
        if taken := [name for name in files if os.path.lexists(folder / name)]:
            raise InputError(f"{folder} already has {', '.join(taken)}. Choose another folder.")
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}.") from None
    return words


def _as_file(argument: str, value: Any) -> tuple[str, bytes] | None:
    """The name and content of the file that an argument is, or that its rows make."""
    if argument not in ("source", "crew", "rules", "history", "pins"):
        return None
    if isinstance(value, str | os.PathLike):
        path = Path(value)
        return (path.name, path.read_bytes()) if value not in PRESETS and path.is_file() else None
    if isinstance(value, int):
        return None
    if argument == "rules" or not all(isinstance(row, dict) for row in value):
        raise InputError(f"This instance's {argument} is neither a file nor rows, so it cannot be copied.")
    headers = list(dict.fromkeys(header for row in value for header in row))
    content = csv_bytes([headers, *([row.get(header) for header in headers] for row in value)])
    return f"{'pairings' if argument == 'source' else argument}.csv", content
