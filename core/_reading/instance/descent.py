"""The lineage of a published roster, from whatever it was saved as."""

import os
from contextlib import suppress
from datetime import UTC, date, datetime, time

from rosterx._base.errors import InputError
from rosterx._model.instance import Assignment
from rosterx._model.lineage import Lineage, TracedRoster
from rosterx._model.result import Result
from rosterx._reading.files.workbook import Workbook
from rosterx._reading.instance.rosters import Roster
from rosterx._reading.options import Reading
from rosterx._reading.tables.sources import Source, is_path
from rosterx._storing.result_json import lineage_in

_ROWS_SEARCHED = 5_000


def traced(read: Roster, source: Source, reading: Reading) -> tuple[Assignment, ...]:
    """The assignments, which were just read from `source`, with its lineage for `solve` to go on from."""
    roster = TracedRoster(read.assignments)
    if isinstance(source, Result):
        roster.lineage, roster.objective = source.lineage, source.objective
    elif content := read.content:
        # Another program's JSON, or one that was edited, is a roster all the same.
        with suppress(InputError):
            roster.objective = str(content.get("objective", ""))
            roster.lineage = lineage_in(content, source)
    elif is_path(source) and (book := reading.books.get(os.path.realpath(source))):
        roster.lineage = _of_workbook(book)
    return roster


def _of_workbook(book: Workbook) -> Lineage | None:
    title = book.titled("About")
    rows = [(row[0], str(row[1])) for row in book.rows(title, _ROWS_SEARCHED) if row[1:]] if title else []
    if found := Lineage.from_text("".join(text for label, text in rows if label == "Lineage")):
        return found
    # The first release wrote only the period.
    with suppress(ValueError):
        first, last = map(date.fromisoformat, dict(rows).get("Period", "").split(" to "))
        reports = datetime.combine(first, time.min, UTC), datetime.combine(last, time.max, UTC)
        return Lineage(made=datetime.min.replace(tzinfo=UTC), revision=0, day_one=first, reports=reports)
    return None
