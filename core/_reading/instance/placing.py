"""Lends the options that placed an earlier result's times to the pairings that follow or replace it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import fields
from typing import Any

from rosterx._base.errors import InputError
from rosterx._model.instance import Instance
from rosterx._model.result import Result
from rosterx._reading.files.workbook import Workbook, is_workbook_file
from rosterx._reading.instance.about import about
from rosterx._reading.instance.history import name_of, several
from rosterx._reading.notation.headers import HISTORY
from rosterx._reading.options import Figures, Reading
from rosterx._reading.tables.sources import Source, is_path, is_saved_result, open_source
from rosterx._storing.result_json import read_json

Read = Callable[[Mapping[str, Any]], Instance]

LENT_AIRPORTS = "lent_airports"
"""Apart from `airports`, so that a sheet of airports is still read."""

_PLACING = ("timezone", "local_times", "airports")


def placing_of(source: Source) -> Mapping[str, Any]:
    """What is wrong with a file is said when it is read in earnest."""
    read_with: Any = {}
    with suppress(InputError):
        if isinstance(source, Result):
            read_with = source.instance.read_with
        elif is_saved_result(source):
            stored = read_json(source).get("input")
            read_with = stored.get("read_with") if isinstance(stored, dict) else {}
        elif is_path(source) and is_workbook_file(str(source)):
            book = open_source(source, HISTORY, Reading())
            read_with = about(book).read_with if isinstance(book, Workbook) else {}
    return read_with if isinstance(read_with, Mapping) else {}


def lent(read_with: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """Whoever names another zone, or asks for local times, has times of another kind."""
    options = {name: read_with[name] for name in _PLACING if read_with.get(name)}
    if "timezone" in given and str(given["timezone"]) != options.get("timezone"):
        options.pop("local_times", None)
    if given.get("local_times") and not options.get("local_times"):
        options.pop("timezone", None)
    return {name: value for name, value in options.items() if name not in given}


def lent_figures(read_with: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """To a replanning, which reads the same export again: without them it would see less work."""
    names = ("hours", *(each.name for each in fields(Figures)))
    return {name: read_with[name] for name in names if name in read_with and name not in given}


def lent_by_history(given: Mapping[str, Any]) -> tuple[dict[str, Any], str]:
    """The options, and the name of the history that they come from."""
    if "history" not in given:
        return {}, ""
    offers = [(lent(placing_of(each), given), name_of(each)) for each in several(given["history"])]
    offers = [offer for offer in offers if offer[0]]
    for options, name in offers:
        if any(options.get(key) != offers[0][0].get(key) for key in ("timezone", "local_times")):
            raise InputError(
                f"{offers[0][1]} and {name} were read on different clocks. "
                "Say how the pairings' times are meant: --timezone ZONE, or --local-times."
            )
    return offers[-1] if offers else ({}, "")


def flags(options: Mapping[str, Any]) -> str:
    shown = {name: f" {value}" * (name not in ("local_times", "airports")) for name, value in options.items()}
    return " ".join(f"--{name.replace('_', '-')}{value}" for name, value in shown.items())


def reading_with(options: Mapping[str, Any], lender: str, read: Read) -> Read:
    """A refusal must not blame an option that the user never gave without saying whose it is."""

    def with_options(given: Mapping[str, Any]) -> Instance:
        inherited = {LENT_AIRPORTS if name == "airports" else name: value for name, value in options.items()}
        try:
            return read({**inherited, **given})
        except InputError as error:
            if not any(flags({name: ""}).strip() in str(error) for name in options):
                raise
            raise InputError(
                f"{error}\n{flags(options)} is taken from {lender}, unless you give another."
            ) from None

    return with_options
