"""`rosterx rules`: prints a preset."""

import sys
from typing import Annotated

import typer

from rosterx._frontend import PRESETS, preset_text


def command(
    name: Annotated[
        str | None, typer.Argument(metavar="NAME", help="Without it, list them.", show_default=False)
    ] = None,
) -> None:
    """Print a preset's rules file, to read or to copy and change."""
    if name is not None:
        sys.stdout.write(preset_text(name))
        return
    for each in PRESETS:
        print(f"{each:8} {preset_text(each).partition(chr(10))[0].removeprefix('# ')}")
    print("\nTo change one: rosterx rules NAME > ours.toml, and then run with --rules ours.toml")
