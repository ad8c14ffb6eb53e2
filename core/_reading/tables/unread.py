"""Names every column and sheet that holds something and was not read."""

import difflib
import os
import re
from collections.abc import Collection, Iterator
from importlib import resources

from rosterx._reading.faults import quoted, some
from rosterx._reading.files.workbook import Workbook
from rosterx._reading.notation.cells import ERRORS, column_letters
from rosterx._reading.notation.headers import ROSTER, header_key, match_headers
from rosterx._reading.notation.titles import table_titled
from rosterx._reading.notation.topics import topic_of
from rosterx._reading.options import Reading
from rosterx._reading.tables.table import Table
from rosterx._reading.tables.timetable import ASSIGNMENTS, TIMETABLE

_MOST_NAMED = 100
# The outputs show these columns of the crew as a member's name.
_NAME = re.compile("name|ชื่อ|นามสกุล", re.IGNORECASE)
_OWN_COLUMNS = {"block_by_day", "duty_by_day"}
_LAST_OWN_SHEET = "About"
# Each is whole in one column, so a header that is nearly its name can safely be mapped to it.
_MISSPELLED = ("base", "rank", "fte", "workload", "perdiem", "prior_workload", "prior_perdiem")
_KNOWN_BY_VALUES = ("day", "days", "dates", "weekdays", "valid_from", "valid_to")
_OF_TIME = re.compile(r"departure|arrival|start|end|da(?:y|te)|printed|.*_hours")

Finding = tuple[str, str]
"""How a column or sheet is named, and advice if it may bear on the roster."""


def note_unread(reading: Reading, *, roster_alone: bool = False, told: Collection[str] = ()) -> None:
    """Call when all is read. `roster_alone` says that a workbook's other tables are read elsewhere.

    `told` are the paths of files that were read, and so noted, before.
    """
    tables = [each for each in reading.tables if os.path.abspath(each.name) not in told]
    books = [each for each in reading.books.values() if os.path.abspath(each.name) not in told]
    sources = [(each.name, "column", list(_columns(each))) for each in tables]
    sources += [(each.name, "sheet", list(_sheets(each, reading))) for each in books]
    listed = []
    for source, kind, findings in sources:
        if plain := [name for name, advice in findings if roster_alone or not advice]:
            listed.append(f"{kind}{'s' * (len(plain) > 1)} {some(plain, _MOST_NAMED)} of {source}")
        for advice in () if roster_alone else dict.fromkeys(advice for _, advice in findings if advice):
            names = [name for name, each in findings if each == advice]
            subject = (
                f"{kind} {names[0]} is" if len(names) == 1 else f"{kind}s {some(names, _MOST_NAMED)} are"
            )
            advice = advice if len(names) == 1 else advice.replace("If it ", "If one ", 1)
            reading.notes.append(f"{source}: {subject} not read. {advice}.")
    if listed:
        reading.notes.append(f"Not read{' for the roster' * roster_alone}: {'; '.join(listed)}.")


def refuse_telling_errors(reading: Reading) -> None:
    """Some columns are known by their values, so an error in one may be the very reason that it is unread."""
    for table in reading.tables:
        dating = {table.places[column] for column in _KNOWN_BY_VALUES if column in table.places}
        for place in table.untouched() if table.role.name in ("pairings", "crew") else ():
            topic = topic_of(table.headers[place], table.role.name)
            is_part = topic and topic.part_of and reading.columns.get(topic.part_of) != ""
            if (is_part or place in dating) and not ERRORS.isdisjoint(table.peek_at(place)):
                table.cells(table.adopt(place))


def _columns(table: Table) -> Iterator[Finding]:
    role, given = table.role, table.reading.columns
    is_own = role.name in ("roster", "pins", "history") and _OWN_COLUMNS.issubset(table.headers)
    if is_own or _is_bundled(table.name):
        return
    usual = match_headers(table.headers, role, {column: text for column, text in given.items() if text})
    aside = {place for column, places in usual.items() if given.get(column) == "" for place in places}
    for place in (place for place in table.untouched() if place not in aside | table.named):
        header = table.headers[place]
        if not header:
            # It may be the second half of what the header before it names, such as the end of leave.
            before = table.headers[place - 1] if place else ""
            advice = f"If it belongs with {quoted(before)}, give it a header" * bool(
                topic_of(before, role.name)
            )
            yield f"{column_letters(place)} (no header)" if any(table.headers) else str(place + 1), advice
        elif (advice := _advice(table, place)) or not (role.name == "crew" and _NAME.search(header)):
            yield quoted(header), advice


def _is_bundled(name: str) -> bool:
    return os.path.realpath(name).startswith(os.path.realpath(str(resources.files("rosterx.instances"))))


def _advice(table: Table, place: int) -> str:
    header = table.headers[place]
    if topic := topic_of(header, table.role.name):
        read = sorted({at for column, at in table.read_places().items() if _OF_TIME.match(column)})
        times = ", ".join(quoted(table.headers[at] or column_letters(at)) for at in read)
        return topic.advice.format(mapping=_mapping(table, topic.column, place), times=times)
    key = header_key(header)
    for column in _MISSPELLED if table.role.name in ("pairings", "crew") else ():
        name = header_key(column)
        is_near = (
            key.startswith(name) or key.endswith(name) or difflib.get_close_matches(key, [name], 1, 0.75)
        )
        if is_near and column in table.role.columns and column not in table.places:
            return f"If it is {column}, {_mapping(table, column, place)}"
    return ""


def _mapping(table: Table, column: str, place: int) -> str:
    """An option would put it in the stead of a column that is read, here or in another table."""
    if column in table.read_places():
        return (
            f"put its values in column {quoted(table.headers[table.places[column]])}, which is the one read"
        )
    header = table.headers[place]
    if column in table.reading.columns or table.headers.count(header) > 1 or quoted(header) != f"'{header}'":
        return f"head it {column}"
    return f"give --columns {column}={quoted(header)}"


def _sheets(book: Workbook, reading: Reading) -> Iterator[Finding]:
    is_own = book.titled(TIMETABLE) in book.used or _headers_of(book, ASSIGNMENTS, reading) >= _OWN_COLUMNS
    last_own = book.titles.index(_LAST_OWN_SHEET) if is_own and _LAST_OWN_SHEET in book.titles else -1
    for index, title in enumerate(book.titles):
        table = table_titled(title)
        if title in book.used or (index <= last_own and not table) or reading.sheets.get(table or "") == "":
            continue
        if title != book.titled(reading.sheets.get("roster", "")) and not book.is_empty(title):
            name = quoted(title) + " (hidden)" * (title not in book.visible_titles)
            topic = topic_of(title, "sheet")
            if header_key(title) in ROSTER.sheet_titles and reading.hosts:
                name += " (unless it is the roster given)"
            yield name, _sheet_advice(book, title, table, reading) if table else topic.advice if topic else ""


def _headers_of(book: Workbook, title: str, reading: Reading) -> set[str]:
    name = f"{book.name}, sheet {title}"
    return {header for table in reading.tables if table.name == name for header in table.headers}


def _sheet_advice(book: Workbook, title: str, table: str, reading: Reading) -> str:
    """Naming it would unseat a table of its kind that is read now."""
    if read := [each.name for each in reading.tables if each.role.name == table]:
        return f"If it holds {table} too, add its rows to {read[0]}"
    if table in reading.given_apart:
        return f"If it holds {table} too, add that to what --{table} gives"
    option = f"--sheet {table}={quoted(title)}"
    hosts = {os.path.realpath(each) for each in reading.hosts if isinstance(each, str | os.PathLike)}
    is_host = os.path.realpath(book.name) in hosts
    return f"If it holds {table}, give {option if is_host else f'--{table} {book.name} {option}'}"
