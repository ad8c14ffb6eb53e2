"""`rosterx new-plugin`."""

from pathlib import Path
from typing import Annotated

import typer

from rosterx._frontend import write_package


def command(
    name: Annotated[str, typer.Argument(help="Such as zigzag or night-swap.")],
    kind: Annotated[
        str,
        typer.Option(
            "--kind",
            metavar="KIND",
            help="neighborhood, acceptance, selection, construction, objective, line-objective, rule "
            "or crew-rule.",
        ),
    ] = "neighborhood",
) -> None:
    """Start a plugin package in a new folder."""
    folder, try_it = write_package(name, kind, Path())
    print(f"Made {folder}, with a working {kind.replace('-', ' ')}, a test and a README. Next:\n")
    print(f"    pip install --editable ./{folder}\n    rosterx test-plugin {name}\n    {try_it}")
