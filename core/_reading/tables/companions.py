"""Finds an optional input that was not given, as a sheet in the workbook of pairings or of crew."""

import os
from contextlib import suppress

from rosterx._base.errors import InputError, unknown_name
from rosterx._reading.files.workbook import Workbook, is_workbook_file
from rosterx._reading.notation.headers import CREW, IDS, Role, header_key
from rosterx._reading.notation.titles import table_titled
from rosterx._reading.options import Reading
from rosterx._reading.tables.sheets import Sheet, header_of
from rosterx._reading.tables.sources import Source, is_path, open_source


def sources_of(role: Role, given: Source | None, reading: Reading) -> list[Source]:
    """What the user gave, or else the sheets that hold this table, each fit for `read_table`.

    There may be several, such as Vacation and Sick leave. `--sheet TABLE=` asks for none.
    """
    if given is not None:
        return [given]
    wanted, books = reading.sheets.get(role.name), _hosts(role, reading)
    if wanted is not None:
        return [_named(wanted, books, role)] if wanted else []
    sheets = [Sheet(book, title) for book in books for title in book.visible_titles]
    held = [sheet for sheet in sheets if _holds(sheet, role, reading)]
    return [sheet for sheet in held if table_titled(sheet.title, plainly=True)] or [*held]


def source_of(role: Role, given: Source | None, reading: Reading) -> Source | None:
    """The same, for an input that is one table."""
    found = sources_of(role, given, reading)
    if len(found) < 2:
        return found[0] if found else None
    exact = [sheet for sheet in found if header_key(sheet.title, True) == role.name]
    if len(exact) == 1:
        return exact[0]
    raise InputError(
        f"The {role.name} could be on {' or '.join(map(str, found))}. Choose with --sheet {role.name}=NAME."
    )


def _hosts(role: Role, reading: Reading) -> list[Workbook]:
    books = []
    for source in reading.hosts:
        # What is wrong with the file is said when its own table is read.
        with suppress(InputError):
            if is_path(source) and is_workbook_file(os.fspath(source)):
                books.append(open_source(source, role, reading))
    return [book for book in {id(book): book for book in books}.values() if isinstance(book, Workbook)]


def _named(wanted: str, books: list[Workbook], role: Role) -> Sheet:
    for book in books:
        if title := book.titled(wanted):
            return Sheet(book, title)
    if not books:
        raise InputError(f"--sheet names a sheet of {role.name}, but no workbook was given to hold it.")
    titles = [title for book in books for title in book.titles]
    raise InputError(f"{' and '.join(book.name for book in books)}: {unknown_name('sheet', wanted, titles)}")


def _holds(sheet: Sheet, role: Role, reading: Reading) -> bool:
    """A title may mislead: Holidays can list public ones. The table's own name is trusted further."""
    if table_titled(sheet.title) != role.name or sheet.title in sheet.book.used:
        return False
    header = header_of(sheet.book, sheet.title, role, reading)
    if role is CREW:
        return bool(header.shapes) or header_key(sheet.title) == role.name
    ids = [header.cells[place] for column in IDS for place in header.places.get(column, ())]
    if ids and sheet.book.height(sheet.title) == header.index + 1:
        sheet.book.used.add(sheet.title)  # A bare header leaves nothing unread.
        return False
    if header_key(sheet.title) == role.name:
        return bool(ids)
    is_vague = [header_key(each) for each in ids] == ["name"] and len(header.places) < 3
    return bool(header.shapes) and not is_vague
