"""Columns of hours, which may be written 5.5, 5.30, 0530 or 330."""

import re
from collections.abc import Mapping, Sequence

from rosterx._base.hours import in_form
from rosterx._reading.notation.headers import header_key
from rosterx._reading.notation.units import HOUR_FORMS, form_named
from rosterx._reading.tables.table import Table
from rosterx._reading.values.numbers import is_spelled_out, numbers

Hours = list[float | None]

# Hours that were rounded for print may pass what they must add up to by this much.
ROUNDING_HOURS = 0.02
# So many hundredths, none of them from 60 up, would be chance once in twenty tables of decimals.
_TELLING_FRACTIONS = 6
# A spreadsheet drops the zero of 6.30, so that only in text does one digit speak for decimals.
_SHORT = re.compile(r"[.,][1-9](?!\d)")


class Durations:
    """One column, under each form in which it may have been written."""

    def __init__(self, table: Table, column: str) -> None:
        self.table, self.column = table, column
        self._values = numbers(table, column)
        cells = zip(table.peek(column), self._values, strict=True)
        self.plain = {
            cell: value for cell, value in dict(cells).items() if value and not is_spelled_out(cell)
        }
        """The cells whose meaning depends on the form."""
        named = form_named(table.heading(column)) if column in table.places else None
        if named == "clock":
            named = "hhmm" if self._are_hundreds() else "h.mm"
        # A roster that rosterx wrote is in decimals, whatever the airline's own files are in.
        self.stated = named or ("decimal" if "block_by_day" in table.places else table.reading.hours)
        self.forms = [
            form
            for form in HOUR_FORMS
            if all(in_form(value, form) is not None for value in self.plain.values())
        ]
        """Those in which every cell is valid."""

    def read(self, form: str) -> Hours:
        """None where the cell is not of that form."""
        hours = {cell: in_form(value, form) for cell, value in self.plain.items()}
        return [
            hours.get(cell, value)
            for cell, value in zip(self.table.peek(self.column), self._values, strict=True)
        ]

    def settle(self, form: str) -> Hours:
        """The same, where such a cell is a fault."""
        hours = self.read(form)
        for row, cell in enumerate(self.table.peek(self.column) if form not in self.forms else ()):
            if cell in self.plain and hours[row] is None:
                self.table.fault(row, self.column, f"is not written as {form}; see --hours")
        if self.plain and form != (self.stated or "decimal"):
            row = next(row for row, cell in enumerate(self.table.peek(self.column)) if cell in self.plain)
            whole, minutes = divmod(round((hours[row] or 0) * 60), 60)
            self.table.reading.notes.append(
                f"{self.table.name}: {self.table.heading(self.column)} is read as {form}, so that "
                f"{self.table.peek(self.column)[row]} is {whole} h {minutes:02} min. --hours gives "
                "another form."
            )
        return hours

    def _are_hundreds(self) -> bool:
        whole = all(value.is_integer() for value in self.plain.values())
        return whole and any(re.fullmatch(r"\d{3,}", str(cell)) for cell in self.plain)


def durations(
    table: Table, columns: Sequence[str], room: Sequence[float | None] = (), likely: str | None = None
) -> tuple[dict[str, Hours], str | None]:
    """Columns that are written alike unless their headers differ, and the first one's form if it has one.

    `room` is the hours that each row lasts, if that is known, and `likely` the form of another column.
    """
    read = [Durations(table, column) for column in columns]
    unsaid = [each for each in read if each.plain and not each.stated]
    known = [likely, *(each.stated for each in read if each.plain and each.stated in ("decimal", "h.mm"))]
    form = next((form for form in known if form and all(form in each.forms for each in unsaid)), None)
    if form == likely == "decimal" and not _block_shows_decimal(table):
        _keep_in_doubt(table, unsaid)
    form = form or (_shown_form(table, unsaid, room) if unsaid else "decimal")
    hours: dict[str, Hours] = {
        each.column: each.settle(each.stated or form) if each.stated or form else [None] * len(table)
        for each in read
    }
    return hours, (read[0].stated or form or "decimal") if read[0].plain else None


def doubts_of(table: Table, rows: Sequence[int]) -> tuple[tuple[str, float], ...]:
    """For `Pairing.doubtful_hours`, of the rows that it was read from."""
    doubts = []
    for column, readings in table.in_doubt.items():
        cells = table.peek(column)
        pairs = [readings[cells[row]] for row in rows if cells[row] in readings]
        if any(taken != other for taken, other in pairs):
            doubts.append((column, sum(other for _, other in pairs) / sum(taken for taken, _ in pairs)))
    return tuple(doubts)


def _block_shows_decimal(table: Table) -> bool:
    """Whole hours are the same in both forms."""
    has_fraction = any(re.search(r"[.,]\d*[1-9]", str(cell)) for cell in set(table.peek("block_hours")))
    return has_fraction and "block_hours" not in table.in_doubt


def _keep_in_doubt(table: Table, columns: Sequence[Durations]) -> None:
    is_short = any(_SHORT.search(str(cell)) for each in columns for cell in each.plain)
    if all("h.mm" in each.forms for each in columns) and not (is_short and table.is_text):
        for each in columns:
            table.in_doubt.setdefault(each.column, {}).update(
                (cell, (value, in_form(value, "h.mm") or value)) for cell, value in each.plain.items()
            )


def _shown_form(table: Table, columns: Sequence[Durations], room: Sequence[float | None]) -> str:
    """Empty if it is in doubt, which is then a fault."""
    forms = [form for form in HOUR_FORMS if all(form in each.forms for each in columns)]
    cells = {str(cell): value for each in columns for cell, value in each.plain.items()}

    def spare_hours(form: str, among: Sequence[Durations] = columns) -> list[float]:
        pairs = (pair for each in among for pair in zip(each.read(form), room, strict=False))
        return [most - hours for hours, most in pairs if hours and most]

    if all(value.is_integer() for value in cells.values()):
        if "hhmm" in forms and any(re.fullmatch(r"0\d{3}", cell) for cell in cells):
            return "hhmm"
        # One figure that is too high is a slip, but most of them are another unit.
        spare = spare_hours("decimal")
        if max(cells.values()) < 100 or 2 * sum(each < 0 for each in spare) <= len(spare):
            return "decimal"
        fitting = [f for f in forms if f in HOUR_FORMS[2:] and min(spare_hours(f)) >= -ROUNDING_HOURS]
        return _ask(columns[0], fitting) if len(fitting) > 1 else (*fitting, "decimal")[0]
    if "h.mm" not in forms:
        return "decimal"
    of_duty = [each for each in columns if "duty" in each.column]
    exact = {f: sum(abs(each) < 0.01 for each in spare_hours(f, of_duty)) for f in ("decimal", "h.mm")}
    if exact["decimal"] != exact["h.mm"]:
        return max(exact, key=exact.__getitem__)
    if min(spare_hours("h.mm"), default=0) < -ROUNDING_HOURS:
        return "decimal"
    return _decimal_in_doubt(table, columns, cells)


def _decimal_in_doubt(table: Table, columns: Sequence[Durations], cells: Mapping[str, float]) -> str:
    """No fraction reaches .60. Read as decimals, hours and minutes would come out too few."""
    fractions = {round(value * 100) % 100 for value in cells.values()} - {0}
    first, telling = columns[0], fractions - {25, 50}
    short = any(map(_SHORT.search, cells))
    if table.heading(first.column) == first.column:
        suspect = bool(telling) and not short
    else:
        suspect = bool(telling) or not short
        like_minutes = all(each % 5 == 0 for each in fractions) or len(fractions) >= _TELLING_FRACTIONS
        says_hours = header_key(table.heading(first.column), True).endswith("h")
        if (
            telling
            and like_minutes
            and not says_hours
            and not (short and (table.is_text or all(each % 10 == 0 for each in telling)))
        ):
            return _ask(first, ["decimal", "h.mm"])
    _keep_in_doubt(table, columns)
    if suspect:
        example = next(cell for cell, value in cells.items() if not value.is_integer())
        table.reading.notes.append(
            f"{table.name}: {example} is read as decimal hours, though no fraction in the table reaches .60. "
            "If they are hours and minutes, these hours are too few: give --hours h.mm."
        )
    return "decimal"


def _ask(durations: Durations, forms: Sequence[str]) -> str:
    one, other = (durations.read(form) for form in forms)
    row = next((row for row, hours in enumerate(one) if hours != other[row]), 0)
    problem = (
        f"could be {one[row] or 0:.2f} or {other[row] or 0:.2f} hours. Give --hours {forms[0]} or --hours "
        f"{forms[1]}"
    )
    durations.table.fault(row, durations.column, problem)
    return ""
