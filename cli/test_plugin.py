"""`rosterx test-plugin`."""

from typing import Annotated

import typer

import rosterx
from rosterx._frontend import CASES_BY_DEFAULT, registry
from rosterx.cli.inputs import LoadOption, load_plugin_files
from rosterx.cli.terminal import Status, console, plain


def command(
    name: Annotated[str, typer.Argument(help="NAME, NAME:key=value,... or a file of plugins, FILE.py.")],
    seed: Annotated[int, typer.Option(metavar="N", help="Of the first case.")] = 0,
    cases: Annotated[
        int, typer.Option(metavar="N", help="How many instances to generate.")
    ] = CASES_BY_DEFAULT,
    load: LoadOption = None,
) -> None:
    """Try a plugin on generated instances, and report its faults."""
    load_plugin_files(load)
    names = [entry.name for entry in registry().load_file(name)] if name.endswith(".py") else [name]
    output, failed = console(), False
    for each in dict.fromkeys(names):
        faults = rosterx.plugin_faults(each, seed=seed, cases=cases)
        for fault in faults:
            output.print(plain(f"{fault}\n"), soft_wrap=True)
        found = f"{len(faults)} fault{'s' * (len(faults) > 1)}" if faults else "no faults"
        output.print(
            plain(f"{each}: {found} in {cases} case{'s' * (cases > 1)}.", "red" if faults else "green")
        )
        failed = failed or bool(faults)
    if failed:
        raise typer.Exit(Status.FAULTS)
