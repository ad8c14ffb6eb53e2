"""`load`, `read_roster` and `read_result`, and their arguments."""

import os
import warnings
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, tzinfo
from functools import partial
from pathlib import Path
from typing import Any

from rosterx._base.garbage import without_garbage_collection
from rosterx._checking.rulebook import RulesSource, notes_of
from rosterx._model.instance import Assignment, Instance
from rosterx._model.result import Result
from rosterx._plugins.registry import registry
from rosterx._reading.crew.duties import refuse_unbroken_days
from rosterx._reading.instance.assembly import assemble
from rosterx._reading.instance.dating import dated_result
from rosterx._reading.instance.descent import traced
from rosterx._reading.instance.first_release import cut_notes
from rosterx._reading.instance.placing import (
    flags,
    lent,
    lent_by_history,
    lent_figures,
    placing_of,
    reading_with,
)
from rosterx._reading.instance.published import earlier_instance, read_like
from rosterx._reading.instance.rosters import read_assignments
from rosterx._reading.notation.headers import ROSTER
from rosterx._reading.options import reading_of
from rosterx._reading.tables.sources import is_path, is_saved_result
from rosterx._reading.tables.unread import note_unread
from rosterx._storing.result_json import open_result


def load(
    source: Any = "TA84M",
    *,
    crew: Any = None,
    days: int | None = None,
    rules: RulesSource | None = None,
    history: Any = None,
    pins: Any = None,
    published: Any = None,
    start: date | str | None = None,
    sheet: str | Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    timezone: str | tzinfo | None = None,
    report_minutes: int | None = None,
    release_minutes: int | None = None,
    duty_gap_hours: float | None = None,
    perdiem_rate: float | None = None,
    local_times: bool | None = None,
    airports: Any = None,
    hours: str | None = None,
    leave: Any = None,
    duties: Any = None,
    trust_pairings: bool | None = None,
    requests: Any = None,
) -> Instance:
    """Read an instance, or raise `InputError` with every fault found.

    A table is a path (CSV, TSV, xlsx, xls, ods), rows (mappings) or a data frame.

    Args:
        source: A table of pairings, a saved result, or the name of a bundled instance.
            Arguments that are given override what the last two bring.
        crew: How many, or a table.
        days: The period's length. What lies past it counts for legality, but not for fairness.
        rules: A preset (`thai` by default), a TOML file, its tables as a mapping, or rule objects.
        history: Earlier flying: pairings with a `crew` column, a result, or a list of these.
            A result lends its `timezone`, `local_times` and `airports`.
        pins: A roster or (pairing, crew) pairs that must stay.
        published: The roster that is to be replanned. If it is a result, its rules, history, period,
            clock, table of leave, ground duties, requests, `hours` and the figures from `report_minutes` on
            hold wherever no others are given.
        start: The date of day 1. By default that of the first report.
        sheet: The sheet of pairings, or sheets by table: `{"pairings": "May", "crew": "BKK"}`.
        columns: Headers by the column that they stand for: `{"pairing": "Trip"}`.
        date_order: `dmy`, `mdy` or `ymd`, for dates that do not show it.
        decimal: `point` or `comma`, for numbers that do not show it.
        encoding: Of text files that are not Unicode.
        timezone: Of times that have no offset, such as `Asia/Bangkok`.
        report_minutes: From report to a duty's first departure; 60 by default.
        release_minutes: From a duty's last arrival to release; 30 by default.
        duty_gap_hours: The gap between flights that starts a new duty; 8 by default.
        perdiem_rate: Per diem for an hour away, where the table gives none; 1 by default.
        local_times: Whether each time is local to its airport.
        airports: A table of `airport` and `zone`, which adds to or overrides those known.
        hours: `decimal`, `h.mm`, `hhmm` or `minutes`, for durations that do not show it.
        leave: A table of `crew`, `from` and `to`.
        duties: A table of `crew`, `activity`, `start` and `end`: work that members have been given already.
        trust_pairings: Whether to waive the checks inside a pairing, and only count those that fail them.
        requests: A table of `crew`, `wish`, `points` and conditions: what members ask for.
    """
    given = {name: value for name, value in locals().items() if value is not None and name != "source"}
    instance = _read_inheriting(source, given.pop("published", None), given)
    notes = notes_of(instance)
    refuse_unbroken_days(instance)
    return replace(instance, notes=tuple(dict.fromkeys([*instance.notes, *notes])))


def _read_inheriting(source: Any, published: Any, given: Mapping[str, Any]) -> Instance:
    earlier, notes = earlier_instance(published), []
    options = lent(earlier.read_with if earlier else placing_of(published), given)
    lender = str(published) if is_path(published) else "the published result"
    figures = lent_figures(earlier.read_with, given) if earlier and not is_saved_result(source) else {}
    if figures:
        notes.append(f"The pairings are read as those of {lender} were: {flags(figures)}.")
    if not (options or is_saved_result(source) or (earlier and earlier.utc_offset_minutes is not None)):
        options, history = lent_by_history(given)
        lender = " and ".join(filter(None, [lender * bool(figures), history]))
    read = reading_with(options | figures, lender, partial(_read, source))
    instance = read_like(earlier, given, read) if earlier else read(given)
    if options and not earlier:
        notes.append(f"The times are read as those of {lender} were: {flags(options)}.")
    if is_path(published) and not earlier:
        notes.append(
            f"{published} is not a saved result, so it brings no rules, history, leave or ground duties"
            f"{'' if options else ', and no zone'}. Only those given now apply."
        )
    return replace(instance, notes=(*instance.notes, *notes))


def _read(source: Any, given: Mapping[str, Any]) -> Instance:
    if _is_bundled(source):
        arguments = {**registry().find("instance", source).item.arguments, **given}
        return replace(_read(arguments.pop("source"), arguments), name=source)
    reading = reading_of(given, "any")
    with without_garbage_collection():
        instance = assemble(source, given, reading)
    notes = (*reading.notes, *(cut_notes(instance, str(source)) if is_saved_result(source) else ()))
    return replace(instance, notes=notes, sources=tuple(dict.fromkeys(reading.files)))


def read_roster(
    source: Any,
    *,
    sheet: str | Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    date_order: str | None = None,
    instance: Instance | None = None,
) -> tuple[Assignment, ...]:
    """Who flies what, legal or not, from a table with `pairing` and `crew`, or from a saved result.

    Open seats are left out and doubles are kept. The options are those of `load`, and what it would
    put in `Instance.notes` comes as warnings. `check` and `solve` find each trip by the date beside it.
    In a table with a column for each rank, `instance` tells those ranks that are not the usual ones.
    """
    options = {"sheet": sheet, "columns": columns, "encoding": encoding, "date_order": date_order}
    reading = reading_of(options, "roster")
    roster = read_assignments(source, ROSTER, reading, instance)
    reading.faults.raise_any()
    # Of a file that holds the pairings too, `load` has said what is not read.
    note_unread(reading, roster_alone=True, told=instance.sources if instance else ())
    for note in reading.notes:
        warnings.warn(note, stacklevel=2)
    return traced(roster, source, reading)


def read_result(
    path: str | os.PathLike[str], *, start: date | str | None = None, timezone: str | tzinfo | None = None
) -> Result:
    """Open a result that was saved as JSON. It needs none of the files that it was made from.

    `start` gives a day table the date of its day 1, and `timezone` places times that had no zone.
    """
    result = open_result(path)
    if start is None and timezone is None:
        return result
    return dated_result(result, start, timezone)


def _is_bundled(source: Any) -> bool:
    """A bundled name wins over a file of that name; a bare word that is neither is a mistyped name."""
    if not isinstance(source, str):
        return False
    return source in registry().names("instance") or not (
        Path(source).suffix or Path(source).name != source or os.path.exists(source)
    )
