"""Writes commands.md from the commands' own help: `make docs`."""

import inspect
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import typer

from rosterx.cli.app import app

PAGE = Path(__file__).with_suffix(".md")
READERS = ("run", "compare", "check")


def row(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        name = parameter.name.upper() + "..." * (parameter.nargs == -1)
    else:
        value = "" if parameter.is_flag else f" {parameter.metavar or parameter.type.name.upper()}"
        name = ", ".join([*parameter.opts, *parameter.secondary_opts]) + value
    shown = parameter.show_default and parameter.default not in (None, False, "")
    meaning = f"{parameter.help or ''} {f'Default: {parameter.default}.' if shown else ''}".strip()
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in (f"`{name}`", meaning)) + " |"


def table(rows: Iterable[str]) -> Iterator[str]:
    if listed := list(rows):
        yield "\n".join(["| Option | Meaning |", "| --- | --- |", *listed])


def page() -> str:
    root: Any = typer.main.get_command(app)
    rows = {name: list(map(row, command.params)) for name, command in root.commands.items()}
    counts = Counter(each for name in READERS for each in rows[name])
    shared = [each for each in rows["run"] if counts[each] == len(READERS)]
    blocks = [
        "# Commands",
        "`make docs` writes this page from the commands' own help. [The search](search.md#budgets) lists the "
        "exit statuses.\nThese two options go before the command:",
        *table(map(row, root.params)),
    ]
    for name, command in root.commands.items():
        reads = name in READERS
        also = " It takes the [input options](#input-options) too." * reads
        blocks += [f"## rosterx {name}", inspect.cleandoc(command.help) + also]
        blocks += table(each for each in rows[name] if not (reads and each in shared))
    return (
        "\n\n".join([*blocks, "## Input options", "[Input](input.md) explains them.", *table(shared)]) + "\n"
    )


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
