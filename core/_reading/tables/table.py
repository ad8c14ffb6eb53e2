"""A table's columns by name, with faults that say where they are.

Values repeat (a month has only 44,640 minutes), so a column is parsed once for each distinct cell.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from copy import copy
from typing import TypeVar, cast

from rosterx._base.csv_text import unguard
from rosterx._reading.faults import quoted
from rosterx._reading.notation.cells import BLANKS, ERRORS, UNCALCULATED, Cell, Grid, clean
from rosterx._reading.notation.columns import Columns
from rosterx._reading.notation.headers import Role
from rosterx._reading.notation.sheet_cells import clean_column
from rosterx._reading.options import Reading

T = TypeVar("T")

_UNTIDY_ENDS = f"{BLANKS}'"
_NEVER_CALCULATED = "is a formula that was never calculated. Recalculate the workbook, and save it"


class Table:
    def __init__(
        self,
        grid: Grid,
        role: Role,
        headers: Sequence[str],
        places: dict[str, int],
        shape: str,
        row_numbers: Sequence[int],
        rows: Columns,
        reading: Reading,
    ) -> None:
        self.name, self.is_text, self.decimal = grid.name, grid.is_text, grid.decimal
        self.role, self.headers, self.places, self.shape = role, headers, places, shape
        self.row_numbers, self.reading = row_numbers, reading
        self.units: Sequence[str] = ()
        self.zone = reading.zone
        """Of the times that have no offset."""
        self.named: set[int] = set()
        """The places of the unread columns that need no note: one has named them, or wishes use them."""
        self.in_doubt: dict[str, dict[Cell, tuple[float, float]]] = {}
        """By column and cell, hours as they were taken and as h.mm, where nothing shows which is meant."""
        self._rows, self._is_sheet = rows, grid.is_sheet
        self._columns: dict[int, list[Cell]] = {}
        self._distinct: dict[int, dict[Cell, None]] = {}
        self._read: set[int] = set()
        self._carried: set[int] = set()
        self._errors_told: set[tuple[int, str]] = set()

    def __len__(self) -> int:
        return len(self._rows)

    def has(self, column: str) -> bool:
        """Whether the column is there and has any value."""
        return column in self.places and any(self._cells_at(self.places[column]))

    def heading(self, column: str) -> str:
        """Its header, with what a row of units says under that."""
        place = self.places[column]
        return " ".join([self.headers[place], *filter(None, self.units[place : place + 1])])

    def rename(self, column: str, to: str) -> None:
        """Read a column as another, unless that one is there too."""
        self.places.setdefault(to, self.places.pop(column))

    def spare(self) -> dict[int, str]:
        """By place, the headers that no column has taken. A reader may `adopt` them."""
        taken = set(self.places.values())
        return {place: header for place, header in enumerate(self.headers) if place not in taken}

    def adopt(self, place: int) -> str:
        """A name by which the column at this place can be read."""
        self.places[name := f"#{place}"] = place
        return name

    def peek_at(self, place: int) -> list[Cell]:
        return self._cells_at(place)

    def carry(self, column: str) -> None:
        """Have a column carried along to the output although it is read."""
        if column in self.places:
            self._carried.add(self.places[column])

    def fill(self, column: str, indexes: Sequence[int], source: str) -> None:
        """Read another column's cells as this one's, in some rows."""
        cells, others = self.peek(column), self.peek(source)
        for index in indexes:
            cells[index] = others[index]
        self._distinct.clear()

    def part(self, indexes: Sequence[int]) -> "Table":
        """Some of the rows. A column that is read from them is read from the whole."""
        part = copy(self)
        part.places, part._columns, part._distinct = dict(self.places), {}, {}
        part.row_numbers = [self.row_numbers[index] for index in indexes]
        part._rows = self._rows.take(indexes)
        return part

    def peek(self, column: str) -> list[Cell]:
        """The cells, all blank if the column is absent."""
        return self._cells_at(self.places[column]) if column in self.places else [""] * len(self)

    def distinct(self, column: str) -> Collection[Cell]:
        """Those of `peek`, in the order in which they first stand."""
        if column not in self.places:
            return [""] * bool(self._rows)
        cells, place = self.peek(column), self.places[column]
        if place not in self._distinct:
            self._distinct[place] = dict.fromkeys(cells)
        return self._distinct[place]

    def cells(self, column: str) -> list[Cell]:
        """The same, for a column that is being read and so is not to be carried along."""
        if column in self.places:
            self._read.add(self.places[column])
        cells = self.peek(column)
        for index, cell in enumerate(cells) if any(each in self.distinct(column) for each in ERRORS) else ():
            if cell in ERRORS:
                self.fault(index, column, "")
        return cells

    def parsed(self, column: str, parse: Callable[[Cell], T], *, required: bool = False) -> list[T | None]:
        """Each cell's value: None if it is blank, or if `parse` raises ValueError to say what is wrong."""
        if column not in self.places and not required:
            return [None] * len(self)
        cells = self.cells(column)
        values: dict[Cell, T | None] = {"": None}
        problems: dict[Cell, str] = {"": "is empty"} if required and "" in self.distinct(column) else {}
        for cell in filter(None, self.distinct(column)):
            try:
                values[cell] = None if cell in ERRORS else parse(cell)
            except ValueError as error:
                values[cell], problems[cell] = None, str(error)
        for index, cell in enumerate(cells if problems else ()):
            if cell in problems:
                self.fault(index, column, problems[cell])
        return list(map(values.__getitem__, cells))

    def texts(self, column: str, *, required: bool = False) -> list[str]:
        cells = self.cells(column)
        if self.is_text and not self._errors_told and not (required and "" in self.distinct(column)):
            return cast(list[str], cells)
        return [text or "" for text in self.parsed(column, str, required=required)]

    def labels(self, column: str) -> list[str]:
        """Texts in which case does not count."""
        texts = self.texts(column)
        labels = {text: text and self.reading.label(column, text) for text in dict.fromkeys(texts)}
        return list(map(labels.__getitem__, texts))

    def unread(self) -> Mapping[str, list[Cell]]:
        """The named columns that nothing has read, and those to `carry`, by header."""
        columns: dict[str, list[Cell]] = {}
        for place, header in enumerate(self.headers):
            cells = self._cells_at(place) if header and place not in self._read - self._carried else []
            if self._is_sheet and not ERRORS.isdisjoint(cells):
                cells = ["" if cell in ERRORS else cell for cell in cells]
            if any(cells):
                columns[f"{header} ({place + 1})" if header in columns else header] = cells
        return columns

    def read_places(self) -> dict[str, int]:
        return {column: place for column, place in self.places.items() if place in self._read}

    def untouched(self) -> list[int]:
        """The places of the columns, named or not, that hold something and that nothing has read."""
        places = (place for place in range(len(self.headers)) if place not in self._read)
        return [place for place in places if any(clean(cell) != "" for cell in self._rows.columns[place])]

    def fault(self, index: int, column: str, problem: str) -> None:
        """Record that a cell, given by its index among the data rows, has a problem."""
        cell, row = self.peek(column)[index], self.row_numbers[index]
        place = self.places.get(column)
        header = column if place is None else self.headers[place] or str(place + 1)
        subject = "the cell" if cell in ("", UNCALCULATED) else quoted(cell)
        if cell in ERRORS:
            # Whatever else seems wrong with the cell comes of this.
            if (row, header) in self._errors_told:
                return
            self._errors_told.add((row, header))
            problem = _NEVER_CALCULATED if cell == UNCALCULATED else "is a spreadsheet error"
        message = f"{self.name}, row {row}, column {header}: {subject} {problem}"
        message += "" if message.endswith((".", "?")) else "."
        self.reading.faults.add(message, file=self.name, row=row, column=column)

    def refuse_repeats(self, column: str, ids: Sequence[str]) -> None:
        first: dict[str, int] = {}
        for index, each in enumerate(ids):
            if each and first.setdefault(each, index) != index:
                self.fault(index, column, f"is a duplicate of row {self.row_numbers[first[each]]}")

    def _cells_at(self, place: int) -> list[Cell]:
        if place not in self._columns:
            raw = self._rows.columns[place]
            if self.is_text:
                cells = self._rows.vocabulary(place)
                suspects = [cell for cell in cells if cell[:1] in _UNTIDY_ENDS or cell[-1] in BLANKS]
                untidy = {cell: new for cell in suspects if (new := unguard(cell.strip(BLANKS))) != cell}
                self._columns[place] = list(map(untidy.get, raw, raw)) if untidy else raw.copy()
            else:
                self._columns[place] = clean_column(raw) if self._is_sheet else list(map(clean, raw))
        return self._columns[place]


def extra_of(unread: Mapping[str, Sequence[Cell]], indexes: Sequence[int]) -> dict[str, str]:
    """What some rows hold in the unread columns. Where they differ, each value is given once."""
    joined = {
        header: ", ".join(dict.fromkeys(str(cells[index]) for index in indexes if cells[index] != ""))
        for header, cells in unread.items()
    }
    return {header: text for header, text in joined.items() if text}
