"""`rosterx reproduce`: the thesis's tables beside ours."""

from itertools import groupby
from typing import Annotated, Any

import typer
from rich.text import Text

from rosterx.cli.terminal import console, plain, print_json, table
from rosterx.instances import BUNDLED
from rosterx.instances.thesis import CAUSES, TOLERANCE, reproduce

_HEADERS = ("Technique", "Iter.", "Workload", "Thesis", "Per diem", "Thesis", "Total", "Agrees")


def command(
    as_json: Annotated[bool, typer.Option("--json", help="Print the rows as JSON.")] = False,
) -> None:
    """Rerun the thesis on TA84M, beside its published figures, and add hill climbing."""
    rows = reproduce()
    credit = next(each.credit for each in BUNDLED if each.name == "TA84M").rpartition(",")[0]
    if as_json:
        print_json({"format": 1, "instance": "TA84M", "credit": credit, "rows": rows})
        return
    screen = console()
    for (objective, bound), own in groupby(rows, lambda row: (row["objective"], row["bound"])):
        title = f"SDs with objective {objective}{'' if bound == 'none' else f', {bound} bound'}"
        made = table(title, *_HEADERS, text_columns=(0, 7))
        made.padding = 0
        for row in own:
            made.add_row(*_cells(row))
        screen.print(made, "")
    cells = [row for row in rows if row["agrees"] is not None and row["technique"] != "construction"]
    agreeing = sum(row["agrees"] for row in cells)
    screen.print(plain(f"{agreeing} of {len(cells)} cells agree within {TOLERANCE:.2%} on both SDs.", "bold"))
    for cause, meaning in CAUSES.items():
        if count := sum(row["cause"] == cause for row in cells):
            screen.print(plain(f"{cause} ({count}): {meaning}."))
    screen.print(plain(f"Hill climbing ran once, with seed 0. Published figures: {credit}."))


def _cells(row: dict[str, Any]) -> list[Text]:
    def figure(name: str) -> str:
        return "" if row[name] is None else f"{row[name]:.{2 if 'perdiem' in name else 4}f}"

    names = ("workload_sd", "published_workload_sd", "perdiem_sd", "published_perdiem_sd", "total_sd")
    verdicts = {None: plain(""), True: plain("yes", "green"), False: plain(f"no: {row['cause']}", "yellow")}
    iterations = "" if row["iterations"] is None else row["iterations"]
    return [*map(plain, (row["technique"], iterations, *map(figure, names))), verdicts[row["agrees"]]]
