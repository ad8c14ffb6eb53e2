"""The options that say what to read and how, shared by every command that loads an instance."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

import rosterx
from rosterx import Assignment, InputError, Instance
from rosterx.cli.progress import phase
from rosterx.cli.terminal import say

LoadOption = Annotated[
    list[Path] | None,
    typer.Option("--load", metavar="FILE.py", help="Use the plugins in this Python file. Repeatable."),
]


def _option(kind: Any, metavar: str, help: str) -> Any:
    return Annotated[kind | None, typer.Option(metavar=metavar, help=help, show_default=False)]


def _switch(flag: str, help: str) -> Any:
    return Annotated[bool | None, typer.Option(flag, help=help, show_default=False)]


# Each is the argument of `rosterx.load` of the same name.
_OPTIONS = {
    "crew": _option(str, "N|FILE", "How many crew, or a crew table."),
    "days": _option(int, "N", "The period's length. Flying past it counts for legality, not fairness."),
    "rules": _option(
        str, "easa|faa-117|thai|thesis|FILE.toml", "The rules to obey. For a file of pairings: thai."
    ),
    "trust_pairings": _switch(
        "--trust-pairings", "Waive the checks inside a pairing: FDP, flying, layovers."
    ),
    "history": _option(list[str], "FILE", "Earlier flying, such as the last roster. Repeatable."),
    "leave": _option(str, "FILE", "A table of absences: crew, from, to."),
    "duties": _option(str, "FILE", "Training and office days: crew, activity, start, end."),
    "requests": _option(str, "FILE", "What crew ask for: crew, wish, points, and conditions."),
    "pins": _option(str, "FILE", "A table of pairing and crew that must stay together."),
    "start": _option(str, "YYYY-MM-DD", "The date of day 1. Default: that of the first report."),
    "sheet": _option(
        list[str], "[TABLE=]NAME", "A workbook's sheet of pairings, or of crew, leave and so on."
    ),
    "columns": _option(list[str], "COLUMN=HEADER", "What your file calls a column. Repeatable."),
    "date_order": _option(str, "dmy|mdy|ymd", "How to read a date such as 03/04/2026."),
    "decimal": _option(str, "point|comma", "The decimal mark, for a number such as 1,234."),
    "encoding": _option(str, "NAME", "Of text files that are not Unicode, such as cp874."),
    "timezone": _option(str, "ZONE", "Of times without an offset, such as Europe/Paris."),
    "local_times": _switch("--local-times/--no-local-times", "Each time is local to its airport."),
    "airports": _option(str, "FILE", "A table of airport and zone, beyond those known."),
    "hours": _option(str, "decimal|h.mm|hhmm|minutes", "How durations are written."),
    "report_minutes": _option(int, "N", "From report to a duty's first departure. Default: 60."),
    "release_minutes": _option(int, "N", "From a duty's last arrival to release. Default: 30."),
    "duty_gap_hours": _option(float, "HOURS", "The gap between flights that starts a new duty. Default: 8."),
    "perdiem_rate": _option(float, "RATE", "Per diem for an hour away, where not given. Default: 1."),
}


def load_plugin_files(files: list[Path] | None) -> None:
    """Act on `LoadOption`."""
    for file in files or ():
        rosterx.load_plugins(file)


@dataclass
class Inputs:
    """The input options of one command line."""

    arguments: Mapping[str, Any]
    """The keyword arguments for `rosterx.load` that the user gave."""
    _said: set[str] = field(default_factory=set)

    def load(self, source: str, published: Path | None = None) -> Instance:
        with phase(f"Reading {Path(source).name}"):
            instance = rosterx.load(source, published=published, **self.arguments)
        self.say_notes(instance)
        return instance

    def read_roster(self, path: str | Path, instance: Instance) -> tuple[Assignment, ...]:
        options = {name: self.arguments.get(name) for name in ("sheet", "columns", "encoding", "date_order")}
        with phase(f"Reading {Path(path).name}"), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            assignments = rosterx.read_roster(path, instance=instance, **options)
        self._say_once(str(each.message) for each in caught if each.category is UserWarning)
        return assignments

    def say_notes(self, instance: Instance) -> None:
        self._say_once(instance.notes)

    def _say_once(self, notes: Iterable[str]) -> None:
        for note in notes:
            if note not in self._said:
                self._said.add(note)
                say(f"Note: {note}", "yellow")


def with_inputs(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the input options and `--load`, in place of its parameter `inputs: Inputs`."""

    @wraps(command)
    def extended(*, load: list[Path] | None = None, **given: Any) -> None:
        load_plugin_files(load)
        options = {name: given.pop(name, None) for name in _OPTIONS}
        arguments = {name: value for name, value in options.items() if value not in (None, [])}
        if "sheet" in arguments:
            arguments["sheet"] = dict(map(_table_and_sheet, arguments["sheet"]))
        if "columns" in arguments:
            arguments["columns"] = dict(map(_column_and_header, arguments["columns"]))
        command(inputs=Inputs(arguments), **given)

    keyword = inspect.Parameter.KEYWORD_ONLY
    own = inspect.signature(command, eval_str=True).parameters
    parameters = [each.replace(kind=keyword) for name, each in own.items() if name != "inputs"] + [
        inspect.Parameter(name, keyword, default=None, annotation=annotation)
        for name, annotation in (_OPTIONS | {"load": LoadOption}).items()
    ]
    # Typer reads a command's options from these two.
    vars(extended)["__signature__"] = inspect.Signature(parameters)
    extended.__annotations__ = {each.name: each.annotation for each in parameters}
    return extended


def _table_and_sheet(text: str) -> tuple[str, str]:
    table, equals, name = text.partition("=")
    return (table, name) if equals else ("any", text)


def _column_and_header(text: str) -> tuple[str, str]:
    column, equals, header = text.partition("=")
    if not equals:
        raise InputError(f"--columns takes COLUMN=HEADER, such as pairing='Trip No', not '{text}'.")
    return column.strip(), header
