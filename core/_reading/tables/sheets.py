"""Chooses the sheet of a workbook that holds a table."""

from dataclasses import dataclass

from rosterx._base.errors import InputError, unknown_name
from rosterx._reading.files.delimited import HEADER_SEARCH_ROWS
from rosterx._reading.files.workbook import Workbook
from rosterx._reading.notation.headers import CREW, PAIRINGS, PINS, ROSTER, Role, header_key
from rosterx._reading.notation.titles import table_titled
from rosterx._reading.options import Reading
from rosterx._reading.tables.header import Header, find_header
from rosterx._reading.tables.timetable import ASSIGNMENTS, TIMETABLE

_AWARDS = "Awards"


@dataclass(frozen=True)
class Sheet:
    book: Workbook
    title: str

    def __str__(self) -> str:
        return f"{self.book.name}, sheet {self.title}"


def named_sheet(book: Workbook, role: Role, reading: Reading) -> str | None:
    """The sheet that the user named. A bare name is that of the pairings, and of any table that it fits."""
    wanted = reading.sheets.get(role.name) or None
    if wanted is None and (bare := reading.sheets.get("any")):
        title = book.titled(bare)
        of_a_roster = bare.title() in (TIMETABLE, ASSIGNMENTS)
        if role is not PAIRINGS or of_a_roster:
            fits = title and (
                _fits(book, title, role, reading) or (of_a_roster and role not in (PAIRINGS, CREW))
            )
            return title if fits else None
        wanted = bare
    if wanted is not None and not book.titled(wanted):
        raise InputError(f"{book.name}: {unknown_name('sheet', wanted, book.titles)}")
    return None if wanted is None else book.titled(wanted)


def choose_sheet(book: Workbook, role: Role, reading: Reading) -> str:
    """The one named, or else the one that has the columns, or else the one whose title says so."""
    if named := named_sheet(book, role, reading):
        return named
    titles = [title for title in book.visible_titles if book.height(title)]
    # Wishes name members and pairings, and what rosterx writes of them is no input.
    titles = [
        title
        for title in titles
        if len(titles) == 1
        or not (title == _AWARDS or (role in (ROSTER, PINS) and table_titled(title) == "requests"))
    ]
    if len(titles) > 1 and role not in (ROSTER, PINS):
        titles = [title for title in titles if not _is_anothers(book, title, role, reading)]
    fitting = [title for title in titles if _fits(book, title, role, reading)]
    option = "--sheet NAME" if role is PAIRINGS else f"--sheet {role.name}=NAME"
    if len(fitting) == 1:
        return fitting[0]
    for key in role.sheet_titles:
        for title in fitting:
            if header_key(title, True) == key:
                reading.notes.append(f"{book.name}: sheet {title} was read. {option} chooses another.")
                return title
    if len(usual := [title for title in fitting if table_titled(title) == role.name]) == 1:
        return usual[0]
    if fitting:
        raise InputError(
            f"{book.name}: the {role.name} could be on sheet {' or '.join(fitting)}. Choose with {option}."
        )
    headers = {title: header_of(book, title, role, reading) for title in titles}
    # With none that fits, the nearest is opened, so that the message says what it lacks.
    lacking = [title for title, header in headers.items() if header.cells and not header.shapes]
    if not lacking:
        raise InputError(f"{book.name} has no sheet of {role.name}. If it has, name it with {option}.")
    return max(lacking, key=lambda title: len(headers[title].places))


def header_of(book: Workbook, title: str, role: Role, reading: Reading) -> Header:
    return find_header(book.rows(title, HEADER_SEARCH_ROWS), role, reading)


def _is_anothers(book: Workbook, title: str, role: Role, reading: Reading) -> bool:
    """Leave, duties and history have a crew column, and may have all the columns of pairings."""
    table = table_titled(title)
    if table == "crew" and role is PAIRINGS:
        return not _fits_by_name(book, title, role, reading)
    return table not in (None, role.name) and bool(header_of(book, title, CREW, reading).shapes)


def _fits(book: Workbook, title: str, role: Role, reading: Reading) -> bool:
    # Rosters and history have a crew column too, and pairings may have an id.
    rivals = (ROSTER, PAIRINGS) if role is CREW else ()
    return bool(header_of(book, title, role, reading).shapes) and not any(
        _fits_by_name(book, title, rival, reading) for rival in rivals
    )


def _fits_by_name(book: Workbook, title: str, role: Role, reading: Reading) -> bool:
    """By position, any sheet that is wide enough would fit."""
    header = header_of(book, title, role, reading)
    return bool(header.shapes) and not header.positions
