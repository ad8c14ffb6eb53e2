"""The user's own table of airports, which adds to those known or overrides them."""

from datetime import tzinfo

from rosterx._base.errors import InputError
from rosterx._reading.notation.airports import Airport, known_airport
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import plain_lower
from rosterx._reading.options import zone_of
from rosterx._reading.tables.table import Table


def read_airports(table: Table) -> dict[str, Airport]:
    codes = [code.upper() for code in table.texts("airport", required=True)]
    table.refuse_repeats("airport", codes)
    rows = zip(
        codes, table.parsed("zone", _zone, required=True), table.parsed("longitude", _longitude), strict=True
    )
    airports = {}
    for code, zone, longitude in rows:
        if code and zone:
            # Under another zone, the code may well stand for another place.
            known = known_airport(code) if longitude is None else None
            airports[code] = known if known and known.zone is zone else Airport(zone, longitude)
    return airports


def _zone(cell: Cell) -> tzinfo | None:
    try:
        return zone_of(str(cell))
    except InputError:
        raise ValueError(
            "is no zone. Write a name such as Asia/Bangkok, or an offset such as +07:00"
        ) from None


def _longitude(cell: Cell) -> float:
    try:
        if -180 <= (degrees := float(plain_lower(str(cell)).replace(",", ".").replace("\u2212", "-"))) <= 180:
            return degrees
    except ValueError:
        pass
    raise ValueError("is not a number of degrees east, from -180 to 180")
