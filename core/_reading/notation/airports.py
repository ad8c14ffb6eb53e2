"""Where an airport lies, by its IATA or ICAO code."""

import csv
import math
import re
import zoneinfo
from contextlib import suppress
from datetime import tzinfo
from functools import cache
from importlib.resources import files
from typing import NamedTuple

_CODE = re.compile(r"[A-Z]{3,4}")
_EARTH_RADIUS_KM = 6371


class Airport(NamedTuple):
    zone: tzinfo
    longitude: float | None = None
    latitude: float | None = None


def known_airport(code: str) -> Airport | None:
    if not _CODE.fullmatch(code) or code not in (lines := _lines()):
        return None
    record = dict(zip(*csv.reader([lines["icao"], lines[code]]), strict=True))
    with suppress(zoneinfo.ZoneInfoNotFoundError, ValueError):
        return Airport(zoneinfo.ZoneInfo(record["tz"]), float(record["lon"]), float(record["lat"]))
    return None


def kilometres(one: Airport | None, other: Airport | None) -> float | None:
    """Along the great circle, if it is known where both are."""
    points = []
    for each in (one, other):
        if each is None or each.latitude is None or each.longitude is None:
            return None
        north, east = math.radians(each.latitude), math.radians(each.longitude)
        points.append((math.cos(north) * math.cos(east), math.cos(north) * math.sin(east), math.sin(north)))
    return 2 * _EARTH_RADIUS_KM * math.asin(min(math.dist(*points) / 2, 1))


@cache
def _lines() -> dict[str, str]:
    """By both codes, which come first. `airportsdata.load` would parse 28,000 lines for the few needed."""
    lines = {}
    for line in files("airportsdata").joinpath("airports.csv").read_text("utf-8").splitlines():
        icao, iata, _ = line.split(",", 2)
        lines[icao[1:-1]] = lines[iata[1:-1]] = line
    return lines
