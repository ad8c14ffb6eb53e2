"""`rosterx instances`: lists the bundled instances, and copies one's files out."""

import shlex
from pathlib import Path
from typing import Annotated, Any

import typer

import rosterx
from rosterx import BundledInstance, InputError
from rosterx._frontend import copy_bundle, registry
from rosterx.cli.inputs import LoadOption, load_plugin_files
from rosterx.cli.terminal import console, plain, print_json, table


def command(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="Only this one.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER|FILE.xlsx", help="Copy it here, as a template for your own."),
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
        words = copy_bundle(bundles[0], out)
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
