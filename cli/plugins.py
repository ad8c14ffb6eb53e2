"""`rosterx plugins`."""

from collections import Counter
from pathlib import Path
from typing import Annotated, Any

import typer

from rosterx._frontend import (
    PLUGIN_KINDS,
    describe_plugin,
    registry,
)
from rosterx.cli.inputs import LoadOption, load_plugin_files
from rosterx.cli.terminal import console, plain, print_json, say, table


def command(
    name: Annotated[str | None, typer.Argument(help="Show this one in full.", show_default=False)] = None,
    load: LoadOption = None,
    json: Annotated[bool, typer.Option("--json", help="Print the list as JSON.")] = False,
) -> None:
    """List the plugins and their parameters."""
    load_plugin_files(load)
    kinds = registry().kinds_of(name, PLUGIN_KINDS) if name else PLUGIN_KINDS
    entries = [
        entry
        for kind in kinds
        for entry in registry().entries
        if entry.kind == kind and name in (None, entry.name)
    ]
    described = [describe_plugin(entry) for entry in entries]
    if json:
        print_json(described)
    elif name:
        _print_in_full(described)
    else:
        _print_list(described)
    for failure in registry().failures:
        say(failure, "yellow")
    for (kind, doubled), count in Counter((entry.kind, entry.name) for entry in entries).items():
        if count > 1:
            registry().find(kind, doubled)


def _origin(plugin: dict[str, Any]) -> str:
    return f"{plugin['package']} {plugin['version']}" if plugin["version"] else Path(plugin["package"]).name


def _print_list(described: list[dict[str, Any]]) -> None:
    made = table("", "Kind", "Name", "Package", "Compiled", "Parameters", text_columns=range(5))
    for plugin in described:
        settings = [
            each["name"] + ("" if each["default"] is None else f"={each['default']}")
            for each in plugin["parameters"]
        ]
        compiled = {True: "yes", False: "no", None: "-"}[plugin["compiled"]]
        made.add_row(
            *map(plain, (plugin["kind"], plugin["name"], _origin(plugin), compiled, " ".join(settings)))
        )
    console().print(made)
    console().print("\n`rosterx plugins NAME` explains one. Set parameters as NAME:key=value,...")


def _print_in_full(described: list[dict[str, Any]]) -> None:
    output = console()
    for plugin in described:
        compiled = ", compiled" if plugin["compiled"] else ""
        output.print(plain(f"{plugin['name']}: {plugin['kind']} from {_origin(plugin)}{compiled}", "bold"))
        output.print(plain(plugin["summary"]))
        if plugin["parameters"]:
            made = table("", "Parameter", "Default", "Allowed", "Meaning", text_columns=range(4))
            for each in plugin["parameters"]:
                made.add_row(*(plain(each[key] or "-") for key in ("name", "default", "allowed", "help")))
            output.print(made)
        output.print()
