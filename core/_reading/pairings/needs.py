"""Whom a pairing needs: its seats of each rank, and the qualifications of all who fill them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rosterx._reading.faults import quoted
from rosterx._reading.limits import MAX_SEATS
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.headers import header_key
from rosterx._reading.notation.ranks import parse_seats, usual_kind
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.per_pairing import of_each
from rosterx._reading.tables.table import Table
from rosterx._reading.values.names import fleets, qualifications

Needs = tuple[tuple[str, int], ...]

_WHOLE = re.compile(r"\d{1,9}(\.0*)?")
_AROUND_A_RANK = re.compile(
    r"(?:needs?|seats?|required|req|numberof|noof|num|no|min)?(.+?)s?(?:seats?|needed|required|req|count|qty)?"
)


class CrewOutline(NamedTuple):
    """What must be known of the crew before the pairings are read."""

    ranks: tuple[str, ...] = ()
    qualifications: frozenset[str] = frozenset()
    has_fleets: bool = False
    has_bases: bool = False


def read_needs(table: Table, flown: Sequence[Flying], crew: CrewOutline) -> list[Needs]:
    """From `needs`, from a column for each rank, or from both if they agree."""
    listed = of_each(table, "needs", table.parsed("needs", lambda cell: _needs(table, cell, crew)), flown)
    columns = _seat_columns(table, crew)
    if not columns:
        return [needs or (("", 1),) for needs in listed]
    counts = {
        rank: of_each(table, column, table.parsed(column, _count), flown) for rank, column in columns.items()
    }
    found = []
    for index, (flying, needs) in enumerate(zip(flown, listed, strict=True)):
        seats = {rank: count for rank in counts if (count := counts[rank][index]) is not None}
        try:
            found.append(_joined(seats, dict(needs or ())))
        except ValueError as error:
            table.fault(flying.rows[0], "needs" if needs else next(iter(columns.values())), str(error))
            found.append((("", 1),))
    return found


def read_required(table: Table, flown: Sequence[Flying], crew: CrewOutline) -> list[frozenset[str]]:
    required = [
        each or frozenset() for each in of_each(table, "qualifications", qualifications(table), flown)
    ]
    if not table.has("fleet"):
        return required
    types = fleets(table)
    held = {name.casefold() for name in crew.qualifications}
    # A name with a digit in it is taken for a type, so that a crew who all hold another are not let through.
    if not crew.has_fleets and not (
        any(re.search(r"\d\d", name) for name in held)
        or any(name.casefold() in held for each in set(types) for name in each)
    ):
        table.reading.notes.append(
            f"{table.name}: column {quoted(table.headers[table.places['fleet']])} is not checked, as the "
            "crew have no fleet, so anyone may fly any type. Give the crew a fleet column."
        )
        return required
    return [
        each.union(*(types[row] for row in _operated(flying)))
        for each, flying in zip(required, flown, strict=True)
    ]


def _operated(flying: Flying) -> Sequence[int]:
    """Its rows but for deadheads, as a passenger needs no rating."""
    if len(flying.legs) != len(flying.rows):
        return flying.rows
    return [row for row, leg in zip(flying.rows, flying.legs, strict=True) if not leg.deadhead]


def _needs(table: Table, cell: Cell, crew: CrewOutline) -> Needs:
    """A number alone is for seats of any rank."""
    if _WHOLE.fullmatch(text := str(cell)):
        seats = [("", int(float(text)))]
    else:
        seats = [(table.reading.label("rank", rank), count) for rank, count in parse_seats(text, crew.ranks)]
    if len(dict(seats)) < len(seats):
        raise ValueError("names a rank twice")
    return _within_limits(dict(seats))


def _within_limits(seats: dict[str, int]) -> Needs:
    if not 1 <= sum(seats.values()) <= MAX_SEATS:
        raise ValueError(f"must ask for 1 to {MAX_SEATS} seats")
    return tuple((rank, count) for rank, count in seats.items() if count)


def _joined(seats: dict[str, int], listed: dict[str, int]) -> Needs:
    if "" in listed and seats:
        if listed[""] != sum(seats.values()):
            raise ValueError(f"differs from the {sum(seats.values())} seats in the columns of ranks")
        return _within_limits(seats)
    for rank, count in seats.items():
        if listed and listed.get(rank, 0) != count:
            raise ValueError(f"differs from the column for {rank}, which has {count}")
    if not listed and not any(seats.values()):
        raise ValueError("gives the pairing no seat, and no other rank's column does")
    return _within_limits(seats | listed)


def _count(cell: Cell) -> int:
    if cell != "-" and not _WHOLE.fullmatch(str(cell)):
        raise ValueError("is not a number of seats")
    return 0 if cell == "-" else int(float(cell))


def _seat_columns(table: Table, crew: CrewOutline) -> dict[str, str]:
    """By rank, the columns that are headed by one and hold counts. Others may hold the names of crew."""
    columns: dict[str, str] = {}
    for place, header in table.spare().items() if table.reading.columns.get("needs") != "" else ():
        if not (rank := _rank_of(header, crew.ranks)):
            continue
        cells = [str(cell) for cell in table.peek_at(place) if cell not in ("", "-")]
        counts = [cell for cell in cells if _WHOLE.fullmatch(cell) and float(cell) <= MAX_SEATS]
        if not counts or len(counts) < len(cells) / 2:
            continue
        rank = table.reading.label("rank", rank)
        if rank in columns:
            both = f"{quoted(table.headers[table.places[columns[rank]]])} and {quoted(header)}"
            table.reading.faults.add(f"{table.name}: {both} could each be the seats of {rank}. Rename one.")
        columns[rank] = table.adopt(place)
    if columns:
        read = [f"{quoted(table.headers[table.places[name]])} for {rank}" for rank, name in columns.items()]
        if any(header_key(table.headers[table.places[name]]) != header_key(r) for r, name in columns.items()):
            table.reading.notes.append(f"{table.name}: seats are read from column {', '.join(read)}.")
    return columns


def _rank_of(header: str, ranks: Sequence[str]) -> str | None:
    """The crew's rank that a header names, in any of its usual names; or a usual one that they lack."""
    key = header_key(header)
    around = _AROUND_A_RANK.fullmatch(key)
    keys = [key, around[1]] if around else []
    for each in keys:
        if named := [rank for rank in ranks if header_key(rank) == each]:
            return named[0]
    for each in keys:
        if (kind := usual_kind(each)) is not None:
            alike = [rank for rank in ranks if usual_kind(rank) == kind]
            return alike[0] if len(alike) == 1 else header if each == key else each.upper()
    return None
